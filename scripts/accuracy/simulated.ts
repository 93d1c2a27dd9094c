/** Accuracy against simulated truth. */
import { ACCURACY_CASES, filesToOpen, shortfalls } from '../../src/simulator/accuracyCases';
import { type Accuracy, type EventRow, scoreAccuracy } from '../../src/simulator/score';
import { simulate, type TrueRun, type TrueStop } from '../../src/simulator/simulate';
import { openFiles } from '../../src/testing/engine';
import { tableHead, tableRow } from './markdown';

const EXAMPLES = 8;

function figures(accuracy: Accuracy): string[] {
  const { found, invented, onePiece, windowsOverlapping, medianArrivalError, withinMargin } = accuracy;
  const show = (value: number, text: string): string => (Number.isFinite(value) ? text : 'none');
  return [
    ...[found, invented, onePiece, windowsOverlapping].map((share) =>
      show(share, `${(100 * share).toFixed(2)}%`),
    ),
    show(medianArrivalError, `${medianArrivalError} s`),
    `${(100 * withinMargin).toFixed(0)}%`,
  ];
}

function describeRun(run: TrueRun): string {
  const id = run.tripIds.join('>') || run.scheduledTripId;
  return [id, `route ${run.routeId}`, ...run.faults].join(', ');
}

function describeStop(run: TrueRun, stop: TrueStop): string {
  const place = `${run.stops.indexOf(stop) + 1}/${run.stops.length}`;
  return `${describeRun(run)}: stop ${place} ${stop.stopId}, there ${stop.arrival}..${stop.departure}`;
}

function describeRow(row: EventRow): string {
  const window = `${row.minimum_time}..${row.maximum_time}`;
  return `${row.unique_trip_id} #${row.stop_order} ${row.stop_id} ${row.action} window ${window} arrival ${row.arrival_time} ${row.basis}`;
}

/** Examples are spread over the whole list, as its start is all one route. */
function examples<T>(title: string, items: T[], describe: (item: T) => string): string[] {
  if (items.length === 0) return [];
  const step = Math.ceil(items.length / EXAMPLES);
  const shown = items.filter((_, i) => i % step === 0);
  return [`- ${title}: ${items.length}`, ...shown.map((item) => `  - ${describe(item)}`)];
}

function describeMisses({ misses }: Accuracy): string[] {
  const first = misses.notFound.filter(({ run, stop }) => stop === run.stops[0]).length;
  const last = misses.notFound.filter(({ run, stop }) => stop === run.stops.at(-1)).length;
  return [
    ...examples(`Not found (${first} first stops, ${last} last)`, misses.notFound, ({ run, stop }) =>
      describeStop(run, stop),
    ),
    ...examples('Invented', misses.invented, ({ run, row }) => {
      const stop = run?.stops.find(({ stopId }) => stopId === row.stop_id);
      return `${describeRow(row)}; ${run && stop ? `${describeStop(run, stop)}, ${stop.outcome}` : 'no such stop'}`;
    }),
    ...examples(
      'Not in one piece',
      misses.notInOnePiece,
      ({ run, uniqueTripIds }) => `${describeRun(run)}: ${uniqueTripIds.join(' ') || 'no trip'}`,
    ),
    ...examples(
      'Windows off',
      misses.windowsOff,
      ({ run, stop, row }) => `${describeStop(run, stop)}; ${describeRow(row)}`,
    ),
  ];
}

/** Of these styles, or of all. Tells whether every target is met. */
export async function printSimulated(styles: string[], withMisses: boolean): Promise<boolean> {
  const columns = [
    'Simulated feed',
    'Stops found',
    'Invented',
    'Runs in one piece',
    'Windows overlapping',
    'Median arrival error',
    'Within the margin',
  ];
  console.log(tableHead(columns));
  let isMet = true;
  const notes: string[] = [];
  for (const accuracyCase of ACCURACY_CASES) {
    const { name, options, withSchedule } = accuracyCase;
    if (styles.length > 0 && !styles.includes(options.style)) continue;
    const simulation = simulate(options);
    const { csv } = await openFiles(filesToOpen(simulation, withSchedule), { settings: { validate: false } });
    const accuracy = scoreAccuracy(simulation, await csv('stop_events.csv'));
    console.log(tableRow([name, ...figures(accuracy)]));
    const lines = shortfalls(accuracy, accuracyCase).map((text) => `- Below target: ${text}`);
    if (lines.length > 0) isMet = false;
    if (withMisses) lines.push(...describeMisses(accuracy));
    const { from, to } = simulation.span;
    if (lines.length > 0) notes.push('', `${name} (${options.style}, recorded ${from}..${to}):`, ...lines);
  }
  for (const line of notes) console.log(line);
  return isMet;
}

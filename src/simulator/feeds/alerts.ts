/** Service alerts: a standing notice, and one for each run that is cancelled, rerouted or skips stops. */
import { clockTime } from '../clock';
import { AGENCY } from '../schedule';
import type { Run } from '../world/operation';
import { writePlainHeader } from './entities';
import type { Feed, FeedStyle } from './style';
import { ENTITY, MESSAGE, TIME_RANGE, TRIP, type Wire } from './wire';

const ALERT = { period: 1, informed: 5, cause: 6, effect: 7, header: 10, description: 11 };
const SELECTOR = { agency: 1, trip: 4 };
const TRANSLATION = { item: 1, text: 1, language: 2 };
const CAUSE = { other: 2, technicalProblem: 3, accident: 6, construction: 10 };
const EFFECT = { noService: 1, detour: 4, modifiedService: 6, other: 7 };

interface Notice {
  /** `null` for the whole agency. */
  run: Run | null;
  from: number;
  until: number;
  cause: number;
  effect: number;
  header: string;
  description: string;
}

function noticeFor(run: Run): Notice[] {
  const { pattern, start, end } = run.trip;
  const trip = `The ${clockTime(start % 86_400).slice(0, 5)} from ${pattern.calls[0].stop.station.name}`;
  const route = `Route ${pattern.route.id}`;
  if (run.fate === 'cancelled') {
    return [
      {
        run,
        from: run.end,
        until: run.dayStart + end,
        cause: CAUSE.technicalProblem,
        effect: EFFECT.noService,
        header: `${route}: trip cancelled`,
        description: `${trip} will not run because of a fault with the vehicle.`,
      },
    ];
  }
  if (!run.change) return [];
  const unserved = pattern.calls
    .filter(
      (call) =>
        !run.visits.some(
          (v) => v.stop === call.stop && v.sequence === call.sequence && v.outcome !== 'skipped',
        ),
    )
    .map((call) => call.stop.station.name);
  const rerouted = run.change.kind === 'rerouted';
  return [
    {
      run,
      from: run.change.announced,
      until: run.end,
      cause: rerouted ? CAUSE.accident : CAUSE.construction,
      effect: rerouted ? EFFECT.detour : EFFECT.modifiedService,
      header: `${route}: ${rerouted ? 'detour' : 'stops not served'}`,
      description: `${trip} will not call at ${unserved.join(' or ') || 'all of its stops'}.`,
    },
  ];
}

function writeNotice(wire: Wire, notice: Notice, style: FeedStyle): void {
  const { run } = notice;
  const writeText = (field: number, text: string): void => {
    wire
      .open(field)
      .open(TRANSLATION.item)
      .text(TRANSLATION.text, text)
      .text(TRANSLATION.language, 'en')
      .close()
      .close();
  };
  wire
    .open(MESSAGE.entity)
    .text(ENTITY.id, `alert-${run?.key ?? 'notice'}`)
    .open(ENTITY.alert);
  wire.open(ALERT.period).uint(TIME_RANGE.start, notice.from).uint(TIME_RANGE.end, notice.until).close();
  wire.open(ALERT.informed);
  if (run) {
    wire.open(SELECTOR.trip).text(TRIP.id, style.tripId({ from: 0, owner: run, shift: 0 }));
    wire.text(TRIP.startDate, run.serviceDate).close();
  } else wire.text(SELECTOR.agency, AGENCY.id);
  wire.close().uint(ALERT.cause, notice.cause).uint(ALERT.effect, notice.effect);
  writeText(ALERT.header, notice.header);
  writeText(ALERT.description, notice.description);
  wire.close().close();
}

export function alertFeed(runs: Run[], style: FeedStyle, from: number, to: number): Feed {
  const standing: Notice = {
    run: null,
    from: from - 86_400,
    until: to + 86_400,
    cause: CAUSE.other,
    effect: EFFECT.other,
    header: 'This service is simulated',
    description: 'Wrenmouth, its stops and its vehicles are invented.',
  };
  const notices = [standing, ...runs.flatMap(noticeFor)];
  return {
    name: 'alerts',
    version: '2.0',
    writeHeader: writePlainHeader,
    writeEntities(wire, _reports, { time }) {
      for (const notice of notices) {
        if (notice.from <= time && time < notice.until) writeNotice(wire, notice, style);
      }
    },
  };
}

import { DAY, formatClock, HOUR, MINUTE, parseClock } from '../base/time';
import { simulate, type Simulation, type SimulationOptions, type SnapshotFile } from './simulate';
import { zipSchedule, zipSnapshots } from './zip';

/** An hour of the morning peak, with enough going wrong to give every view something to show. */
const MORNING = {
  seed: 7,
  // A Wednesday.
  date: '20250312',
  startTime: 7.5 * HOUR,
  duration: HOUR,
  interval: 60,
  routes: 4,
  stopsPerArm: 6,
  headway: 480,
  lookahead: 180,
  alerts: true,
  faults: {
    renamed: 0.02,
    missing: 0.03,
    vanishing: 0.02,
    cancelled: 0.02,
    skippedStops: 0.03,
    rerouted: 0.01,
  },
} satisfies SimulationOptions;

/** How heavy each day's traffic is. The weekend's is light. */
const TRAFFIC = [1, 1.02, 0.99, 0.97, 0.98, 1, 1.03, 1.01];
/** Road works slow one route over the later half of the days, for Compare to find. */
const WORKS = { routeId: 'C', from: TRAFFIC.length / 2, pace: 1.25 };
/** The recorder fails early on one day, and saves some damaged files on another. */
const MISHAPS: Record<number, SimulationOptions> = {
  6: { duration: 20 * MINUTE },
  1: { faults: { ...MORNING.faults, corrupt: 0.08 } },
};

function morningOf(traffic: number, day: number): Simulation {
  const paces = Object.fromEntries([...'ABCD'].map((routeId) => [routeId, traffic]));
  if (day >= WORKS.from) paces[WORKS.routeId] *= WORKS.pace;
  return simulate({ ...MORNING, startTime: day * DAY + MORNING.startTime, paces, ...MISHAPS[day] });
}

/** About 300 m. */
const MISPLACEMENT = 0.0027;

/** Slips that real schedules have: a stop left over, one far from its station, and a trip that nobody runs. */
function withSlips(schedule: Record<string, string>): Record<string, string> {
  const rowsOf = (file: string): string[][] =>
    schedule[file]
      .trim()
      .split('\r\n')
      .slice(1)
      .map((line) => line.split(','));
  const plus = (file: string, rows: (string | number)[][]): string =>
    schedule[file] + rows.map((cells) => `${cells.join(',')}\r\n`).join('');

  const [station, name, latitude, longitude] = rowsOf('stops.txt')[3];
  const stops = [
    ['OLD1', `${name} (closed)`, (Number(latitude) + MISPLACEMENT).toFixed(6), longitude, 0, '', 1],
    ['OLD2', name, (Number(latitude) - 5 * MISPLACEMENT).toFixed(6), longitude, 0, station, 1],
  ];

  const calls = rowsOf('stop_times.txt');
  const model = calls.find(
    ([, arrival, , , sequence]) => arrival.startsWith('08:') && sequence === calls[0][4],
  )![0];
  const extra = `${model}-extra`;
  const later = (clock: string): string => formatClock(parseClock(clock) + MORNING.headway / 2);
  // The third column is the trip's ID, and the sixth its block.
  const trip = rowsOf('trips.txt')
    .find((cells) => cells[2] === model)!
    .with(2, extra)
    .with(5, '');
  const times = calls
    .filter(([id]) => id === model)
    .map(([, arrival, departure, ...rest]) => [extra, later(arrival), later(departure), ...rest]);
  return {
    ...schedule,
    'stops.txt': plus('stops.txt', stops),
    'trips.txt': plus('trips.txt', [trip]),
    'stop_times.txt': plus('stop_times.txt', times),
  };
}

export function sampleFiles(): { path: string; blob: Blob }[] {
  const mornings = TRAFFIC.map(morningOf);
  const snapshots = (): SnapshotFile[] => mornings.flatMap((morning) => [...morning.snapshots()]);
  return [
    // Not compressed, which would take as long as all the rest.
    { path: 'simulated-realtime.zip', blob: zipSnapshots({ snapshots }, 0) },
    { path: 'simulated-schedule.zip', blob: zipSchedule({ schedule: withSlips(mornings[0].schedule) }) },
  ];
}

/** Small simulated feeds, which the engine opens while the page is idle so that its code is compiled before a drop. */
import { HOUR } from '../base/time';
import type { FeedStyleName } from './options';
import { simulate, type Simulation } from './simulate';
import { zipFiles, zipSchedule } from './zip';

/** Between them they take the paths of most real feeds. */
export const PRACTICE_STYLES: readonly FeedStyleName[] = ['plain', 'nyct', 'gps', 'delays'];
const SMALL = {
  startTime: 8 * HOUR,
  duration: 1800,
  interval: 60,
  routes: 3,
  stopsPerArm: 8,
  headway: 450,
  lookahead: 300,
  passing: 0.35,
  faults: { renamed: 0.1, missing: 0.1, vanishing: 0.1, cancelled: 0.1, skippedStops: 0.1, rerouted: 0.1 },
};

/** A zip of snapshots, with their schedule inside. */
export async function practiceFile(style: FeedStyleName): Promise<Blob> {
  const simulation = simulate({ ...SMALL, style });
  const schedule = zipSchedule({ schedule: trimmed(simulation.schedule) });
  const bytes = new Uint8Array(await schedule.arrayBuffer());
  return zipFiles([...simulation.snapshots(), { name: 'schedule.zip', bytes }], 9);
}

/** The other hours' trips would be most of the download. */
function trimmed(schedule: Simulation['schedule']): Simulation['schedule'] {
  const rowsOf = (name: string): string[][] => schedule[name].split('\r\n').map((line) => line.split(','));
  const calls = rowsOf('stop_times.txt').filter(([, time = '']) => parseInt(time) * HOUR === SMALL.startTime);
  const trips = new Set(calls.map(([trip]) => trip));
  const kept = (name: string): string =>
    rowsOf(name)
      .filter((cells, at) => at === 0 || cells.some((cell) => trips.has(cell)))
      .map((cells) => `${cells.join(',')}\r\n`)
      .join('');
  return { ...schedule, 'trips.txt': kept('trips.txt'), 'stop_times.txt': kept('stop_times.txt') };
}

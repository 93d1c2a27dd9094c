/** Small simulated feeds, which the engine opens while the page is idle so that its code is compiled before a drop. */
import type { FeedStyleName } from './options';
import { simulate } from './simulate';
import { zipSchedule, zipSnapshots } from './zip';

/** Between them they take the paths of most real feeds. */
const STYLES: readonly FeedStyleName[] = ['plain', 'gps', 'nyct', 'delays'];

export function practiceFiles(round: number): { path: string; blob: Blob }[] {
  const style = STYLES[round % STYLES.length];
  const simulation = simulate({
    style,
    startTime: 8 * 3600,
    duration: 1800,
    routes: 3,
    stopsPerArm: 6,
    headway: 420,
    lookahead: 300,
    passing: 0.35,
  });
  return [
    { path: 'realtime.zip', blob: zipSnapshots(simulation) },
    { path: 'schedule.zip', blob: zipSchedule(simulation) },
  ];
}

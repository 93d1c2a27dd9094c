/** Small simulated feeds, which the engine opens while the page is idle so that its code is compiled before a drop. */
import { filesToOpen } from './accuracyCases';
import type { FeedStyleName } from './options';
import { simulate } from './simulate';

/** Between them they take the paths of most real feeds. */
const STYLES: readonly FeedStyleName[] = ['plain', 'gps', 'nyct', 'delays'];
const SMALL = {
  startTime: 8 * 3600,
  duration: 2400,
  routes: 3,
  stopsPerArm: 8,
  headway: 900,
  lookahead: 300,
  passing: 0.35,
};

export function practiceFiles(round: number): { path: string; blob: Blob }[] {
  const style = STYLES[round % STYLES.length];
  return filesToOpen(simulate({ ...SMALL, style }), true);
}

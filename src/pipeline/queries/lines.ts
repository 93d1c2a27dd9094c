import { Lines } from '../../analysis/lines';
import type { Results } from '../results/results';
import { chooseSchedules } from '../results/scheduleChoice';

const known = new WeakMap<Results, Lines>();

/** Worked out once for each set of results, so that every view names directions alike. */
export function linesOf(results: Results): Lines {
  let lines = known.get(results);
  if (!lines) known.set(results, (lines = new Lines(results.logbook, chooseSchedules(results))));
  return lines;
}

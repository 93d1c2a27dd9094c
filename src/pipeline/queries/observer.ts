import { Observer } from '../../analysis/observations';
import type { Results } from '../results/results';
import { unseenTrips } from '../results/unseenTrips';

const known = new WeakMap<Results, Observer>();

/** One for each set of results, so that the map and the measures share its headways. */
export function observerOf(results: Results): Observer {
  let observer = known.get(results);
  if (!observer) {
    const around = { streams: results.streams, unseen: unseenTrips(results).runs };
    known.set(results, (observer = new Observer(results.logbook, around)));
  }
  return observer;
}

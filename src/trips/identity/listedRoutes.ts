/** What a day's own lists say about their routes, for want of a schedule. */
import { getOrAdd } from '../../base/collections';
import type { Timeline } from '../../realtime/timeline';
import type { ListedRun } from './runs';

export class ListedRoutes {
  /** By route, then stop: the stops listed just before it. */
  private readonly predecessors = new Map<string, Map<string, Set<string>>>();
  private readonly origins = new Set<string>();

  constructor(trips: readonly ListedRun[][], timeline: Timeline) {
    const seen = new Set<string>();
    for (const [{ opening, first, trail }] of trips) {
      const { routeId } = trail.subject;
      if (!timeline.opensAt(first)) this.origins.add(`${routeId} ${opening[0]}`);
      const pattern = `${routeId} ${opening.join()}`;
      if (seen.has(pattern)) continue;
      seen.add(pattern);
      const stops = getOrAdd(this.predecessors, routeId, () => new Map());
      for (let at = 1; at < opening.length; at++)
        getOrAdd(stops, opening[at], () => new Set()).add(opening[at - 1]);
    }
  }

  leadsTo(routeId: string, from: string, to: string): boolean {
    return this.predecessors.get(routeId)?.get(to)?.has(from) ?? false;
  }

  /** Whether trips were seen to begin at this stop, and none to come to it from another. */
  isOrigin(routeId: string, stop: string): boolean {
    return this.origins.has(`${routeId} ${stop}`) && !this.predecessors.get(routeId)?.has(stop);
  }
}

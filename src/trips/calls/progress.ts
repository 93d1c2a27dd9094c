/** How far along its itinerary one source of evidence put a vehicle, snapshot by snapshot. */
import { firstIndexWhere } from '../../base/collections';
import type { Timeline } from '../../realtime/timeline';
import type { Span } from '../../trails/trail';

/** Places count half steps: on the way to a visit, then standing at it. */
export const headingTo = (visit: number): number => 2 * visit;
export const standingAt = (visit: number): number => 2 * visit + 1;

export interface Sighting extends Span {
  place: number;
}

/** All answers are header times, and infinite where there is none, so that they combine by min and max. */
export class Progress {
  /** The furthest place up to each sighting, and the least from each on. They differ where it steps back. */
  private readonly furthest: number[] = [];
  private readonly least: number[];

  /** The sightings must be in order and must not overlap. */
  constructor(
    private readonly sightings: readonly Sighting[],
    private readonly timeline: Timeline,
  ) {
    this.least = sightings.map(({ place }) => place);
    for (let at = 0; at < sightings.length; at++)
      this.furthest.push(Math.max(this.furthest[at - 1] ?? 0, this.least[at]));
    for (let at = sightings.length - 2; at >= 0; at--)
      this.least[at] = Math.min(this.least[at], this.least[at + 1]);
  }

  firstReached(place: number): number {
    return this.startOf(firstIndexWhere(this.furthest.length, (at) => this.furthest[at] >= place));
  }

  reachedForGood(place: number): number {
    return this.startOf(firstIndexWhere(this.least.length, (at) => this.least[at] >= place));
  }

  /** In the last sighting up to a time, else the first; 0 with none at all. */
  placeAt(time: number): number {
    const { sightings, timeline } = this;
    const after = firstIndexWhere(sightings.length, (at) => timeline.times[sightings[at].first] > time);
    return sightings[Math.max(0, after - 1)]?.place ?? 0;
  }

  seenBefore(time: number): number {
    const { sightings, timeline } = this;
    const { times } = timeline;
    const sighting =
      sightings[firstIndexWhere(sightings.length, (at) => times[sightings[at].first] >= time) - 1];
    if (!sighting) return -Infinity;
    return times[times[sighting.last] < time ? sighting.last : timeline.indexFrom(time) - 1];
  }

  seenAfter(time: number): number {
    const { sightings, timeline } = this;
    const { times } = timeline;
    const sighting = sightings[firstIndexWhere(sightings.length, (at) => times[sightings[at].last] > time)];
    if (!sighting) return Infinity;
    return times[times[sighting.first] > time ? sighting.first : timeline.indexFrom(time + 1)];
  }

  private startOf(sighting: number): number {
    return sighting < this.sightings.length ? this.timeline.times[this.sightings[sighting].first] : Infinity;
  }
}

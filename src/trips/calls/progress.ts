/** How far along its itinerary one source of evidence put a vehicle, snapshot by snapshot. */
import { firstIndexAfter, firstIndexFrom } from '../../base/collections';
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
  private readonly least: number[] = [];
  /** The header times of each sighting's first and last snapshots. */
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];

  /** The sightings must be in order and must not overlap. */
  constructor(
    private readonly sightings: readonly Sighting[],
    private readonly timeline: Timeline,
  ) {
    let furthest = 0;
    for (const { first, last, place } of sightings) {
      this.furthest.push((furthest = Math.max(furthest, place)));
      this.least.push(place);
      this.starts.push(timeline.times[first]);
      this.ends.push(timeline.times[last]);
    }
    for (let at = sightings.length - 2; at >= 0; at--)
      this.least[at] = Math.min(this.least[at], this.least[at + 1]);
  }

  firstReached(place: number): number {
    return this.startOf(firstIndexFrom(this.furthest, place));
  }

  reachedForGood(place: number): number {
    return this.startOf(firstIndexFrom(this.least, place));
  }

  /** In the last sighting up to a time, else the first; 0 with none at all. */
  placeAt(time: number): number {
    const { sightings } = this;
    return sightings.length === 0 ? 0 : sightings[Math.max(0, firstIndexAfter(this.starts, time) - 1)].place;
  }

  seenBefore(time: number): number {
    const at = firstIndexFrom(this.starts, time) - 1;
    if (at < 0) return -Infinity;
    return this.ends[at] < time ? this.ends[at] : this.timeline.times[this.timeline.indexFrom(time) - 1];
  }

  seenAfter(time: number): number {
    const at = firstIndexAfter(this.ends, time);
    if (at === this.ends.length) return Infinity;
    return this.starts[at] > time ? this.starts[at] : this.timeline.times[this.timeline.indexFrom(time + 1)];
  }

  private startOf(sighting: number): number {
    return sighting < this.sightings.length ? this.starts[sighting] : Infinity;
  }
}

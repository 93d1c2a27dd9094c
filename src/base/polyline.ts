/** A line on the Earth, indexed for many nearest-point queries. */
import { EARTH_RADIUS, metresBetween, RADIANS } from './geo';

const METRES_PER_DEGREE = EARTH_RADIUS * RADIANS;
const SEGMENTS_PER_LEAF = 8;

export interface NearestPoint {
  latitude: number;
  longitude: number;
  /** Metres from the start of the line, and from the place that was asked about. */
  along: number;
  off: number;
  /** It lies between this point of the line and the next. */
  segment: number;
}

export type Approach = Pick<NearestPoint, 'along' | 'off' | 'segment'>;

/** The same meridian, within half a turn of `near`, so that lines may cross the date line. */
const unwrap = (longitude: number, near: number): number =>
  Math.abs(longitude - near) <= 180 ? longitude : longitude - 360 * Math.round((longitude - near) / 360);

/** How far a value lies outside a range. */
const beyond = (value: number, least: number, most: number): number =>
  value < least ? least - value : value > most ? value - most : 0;

/** Each query projects the line around its own place, so lines across a continent are as exact as short ones. */
export class Polyline {
  /** Metres from the start to each point. */
  readonly distances: Float64Array;
  private readonly latitudes: Float64Array;
  private readonly longitudes: Float64Array;
  /** West, south, east and north of each node of a binary tree whose leaves are runs of segments. */
  private readonly boxes: Float64Array;
  private readonly leaves: number;
  private lastNear = 0;

  /** It needs at least one point. */
  constructor(latitudes: ArrayLike<number>, longitudes: ArrayLike<number>) {
    const count = latitudes.length;
    this.latitudes = latitudes instanceof Float64Array ? latitudes : new Float64Array(latitudes);
    const xs = (this.longitudes = new Float64Array(longitudes));
    const distances = (this.distances = new Float64Array(count));
    for (let at = 1; at < count; at++) {
      xs[at] = unwrap(xs[at], xs[at - 1]);
      distances[at] = distances[at - 1] + metresBetween(latitudes[at - 1], xs[at - 1], latitudes[at], xs[at]);
    }
    this.leaves = 2 ** Math.ceil(Math.log2(Math.max(1, (count - 1) / SEGMENTS_PER_LEAF)));
    this.boxes = new Float64Array(8 * this.leaves);
    this.fillBoxes();
  }

  nearest(latitude: number, longitude: number): NearestPoint {
    const { latitudes: ys, longitudes: xs, boxes, leaves, distances } = this;
    const x = unwrap(longitude, (boxes[4] + boxes[6]) / 2);
    const scale = Math.cos(latitude * RADIANS);
    const last = xs.length - 1;
    let best = Infinity;
    let segment = 0;
    let fraction = 0;
    const pending = [1];
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (this.squaredGap(node, x, latitude, scale) >= best) continue;
      while (node < leaves) {
        const left: number = 2 * node;
        node =
          left +
          Number(this.squaredGap(left + 1, x, latitude, scale) < this.squaredGap(left, x, latitude, scale));
        pending.push(node ^ 1);
      }
      const first = (node - leaves) * SEGMENTS_PER_LEAF;
      const end = Math.min(first + SEGMENTS_PER_LEAF, Math.max(last, 1));
      for (let at = first; at < end; at++) {
        const next = Math.min(at + 1, last);
        const east = (x - xs[at]) * scale;
        const north = latitude - ys[at];
        const dx = (xs[next] - xs[at]) * scale;
        const dy = ys[next] - ys[at];
        const share = Math.min(1, Math.max(0, (east * dx + north * dy) / (dx * dx + dy * dy) || 0));
        const squared = (east - share * dx) ** 2 + (north - share * dy) ** 2;
        if (squared >= best) continue;
        best = squared;
        segment = at;
        fraction = share;
      }
    }
    const between = (values: ArrayLike<number>): number =>
      values[segment] + fraction * (values[Math.min(segment + 1, last)] - values[segment]);
    return {
      latitude: between(ys),
      longitude: unwrap(between(xs), 0),
      along: between(distances),
      off: Math.sqrt(best) * METRES_PER_DEGREE,
      segment,
    };
  }

  /** Quick for places in order along the line, as the points around the last one found are tried first. */
  isWithin(latitude: number, longitude: number, metres: number): boolean {
    const { latitudes: ys, longitudes: xs } = this;
    const limit = (metres / METRES_PER_DEGREE) ** 2;
    const scale = Math.cos(latitude * RADIANS);
    for (let at = this.lastNear; at < xs.length && at < this.lastNear + 2 * SEGMENTS_PER_LEAF; at++) {
      if (((longitude - xs[at]) * scale) ** 2 + (latitude - ys[at]) ** 2 > limit) continue;
      this.lastNear = at;
      return true;
    }
    const { off, segment } = this.nearest(latitude, longitude);
    this.lastNear = segment;
    return off <= metres;
  }

  /** Each point at which the line, having drawn within `radius` metres of a place, turns away again. In order. */
  approaches(latitude: number, longitude: number, radius: number): Approach[] {
    const { latitudes: ys, longitudes: xs, boxes, leaves, distances } = this;
    const x = unwrap(longitude, (boxes[4] + boxes[6]) / 2);
    const scale = Math.cos(latitude * RADIANS);
    const limit = (radius / METRES_PER_DEGREE) ** 2;
    const segments = xs.length - 1;
    let found: Approach[] | undefined;
    // The segment that the line enters while still drawing nearer.
    let nearing = 0;
    const tall = radius / METRES_PER_DEGREE;
    const wide = tall / Math.abs(scale);
    for (let node = 1; node > 0;) {
      const box = 4 * node;
      if (
        x + wide >= boxes[box] &&
        x - wide <= boxes[box + 2] &&
        latitude + tall >= boxes[box + 1] &&
        latitude - tall <= boxes[box + 3]
      ) {
        if (node < leaves) {
          node *= 2;
          continue;
        }
        const first = (node - leaves) * SEGMENTS_PER_LEAF;
        const end = Math.min(first + SEGMENTS_PER_LEAF, segments);
        for (let at = first; at < end; at++) {
          const east = (x - xs[at]) * scale;
          const north = latitude - ys[at];
          const dx = (xs[at + 1] - xs[at]) * scale;
          const dy = ys[at + 1] - ys[at];
          const reach = (east * dx + north * dy) / (dx * dx + dy * dy);
          // A repeated point has no reach, and changes nothing.
          const goesOn = reach >= 1 || (Number.isNaN(reach) && nearing === at);
          if (goesOn && at + 1 < segments) {
            nearing = at + 1;
          } else if (reach > 0 || nearing === at) {
            const share = reach > 0 ? Math.min(reach, 1) : 0;
            const squared = (east - share * dx) ** 2 + (north - share * dy) ** 2;
            if (squared > limit) continue;
            const along = distances[at] + share * (distances[at + 1] - distances[at]);
            const approach = { along, off: Math.sqrt(squared) * METRES_PER_DEGREE, segment: at };
            // There is seldom a second, and an empty array that is pushed to takes room for 17.
            if (found) found.push(approach);
            else found = [approach];
          }
        }
      }
      // On to the next subtree to the right.
      while (node & 1) node >>= 1;
      if (node > 0) node++;
    }
    return found ?? [];
  }

  private squaredGap(node: number, x: number, y: number, scale: number): number {
    const { boxes } = this;
    const dx = beyond(x, boxes[4 * node], boxes[4 * node + 2]) * scale;
    const dy = beyond(y, boxes[4 * node + 1], boxes[4 * node + 3]);
    return dx * dx + dy * dy;
  }

  private fillBoxes(): void {
    const { latitudes: ys, longitudes: xs, boxes, leaves } = this;
    for (let leaf = 0; leaf < leaves; leaf++) {
      const box = 4 * (leaves + leaf);
      boxes[box] = boxes[box + 1] = Infinity;
      boxes[box + 2] = boxes[box + 3] = -Infinity;
      const end = Math.min((leaf + 1) * SEGMENTS_PER_LEAF + 1, xs.length);
      for (let at = leaf * SEGMENTS_PER_LEAF; at < end; at++) {
        boxes[box] = Math.min(boxes[box], xs[at]);
        boxes[box + 1] = Math.min(boxes[box + 1], ys[at]);
        boxes[box + 2] = Math.max(boxes[box + 2], xs[at]);
        boxes[box + 3] = Math.max(boxes[box + 3], ys[at]);
      }
    }
    for (let node = leaves - 1; node >= 1; node--) {
      for (let side = 0; side < 4; side++) {
        const left = boxes[8 * node + side];
        const right = boxes[8 * node + 4 + side];
        boxes[4 * node + side] = side < 2 ? Math.min(left, right) : Math.max(left, right);
      }
    }
  }
}

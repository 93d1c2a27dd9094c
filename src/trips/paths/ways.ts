/** The ways that vehicles take from one stop to another, drawn to within a few metres. */
import { getOrAdd } from '../../base/collections';
import { EARTH_RADIUS, type LonLat, metresBetween, RADIANS } from '../../base/geo';
import type { Stop } from '../../schedule/network';
import type { Schedule } from '../../schedule/schedule';
import { lineOf, type Shape } from '../../schedule/shapes';

const TOLERANCE_METRES = 3;
/** A stop farther than this from a shape is not on it. */
const REACH_METRES = 150;
const MOST_SHAPES_TRIED = 4;
/** A metre between a stop and the shape counts as this many along it, when choosing among passes. */
const OFF_WEIGHT = 5;

export interface Way {
  places: LonLat[];
  /** From the start to each place. */
  metres: number[];
  /** Whether it follows a shape, and is not just a straight line. */
  isShaped: boolean;
}

export const placeOf = (stop: Stop): LonLat => [stop.longitude, stop.latitude];

/** Douglas and Peucker's method. */
export function simplify(places: readonly LonLat[], metres = TOLERANCE_METRES): LonLat[] {
  if (places.length < 3) return [...places];
  const scale = Math.cos(places[0][1] * RADIANS);
  const limit = (metres / (EARTH_RADIUS * RADIANS)) ** 2;
  const kept = new Uint8Array(places.length);
  const pending = [[0, places.length - 1]];
  for (let range = pending.pop(); range; range = pending.pop()) {
    const [first, last] = range;
    kept[first] = kept[last] = 1;
    const [x, y] = places[first];
    const [dx, dy] = [(places[last][0] - x) * scale, places[last][1] - y];
    let [worst, farthest] = [limit, 0];
    for (let at = first + 1; at < last; at++) {
      const east = (places[at][0] - x) * scale;
      const north = places[at][1] - y;
      const share = Math.min(1, Math.max(0, (east * dx + north * dy) / (dx * dx + dy * dy) || 0));
      const squared = (east - share * dx) ** 2 + (north - share * dy) ** 2;
      if (squared > worst) [worst, farthest] = [squared, at];
    }
    if (farthest) pending.push([first, farthest], [farthest, last]);
  }
  return places.filter((_, at) => kept[at]);
}

const pointsOf = ({ latitudes, longitudes }: Shape, from = 0, to = latitudes.length): LonLat[] =>
  Array.from(latitudes.subarray(from, to), (latitude, at) => [longitudes[from + at], latitude]);

const outlines = new WeakMap<Shape, LonLat[]>();

export function outlineOf(shape: Shape): LonLat[] {
  if (!outlines.has(shape)) outlines.set(shape, simplify(pointsOf(shape)));
  return outlines.get(shape)!;
}

function measure(places: LonLat[], isShaped: boolean): Way {
  const metres = [0];
  for (let at = 1; at < places.length; at++) {
    const [[x, y], [nextX, nextY]] = [places[at - 1], places[at]];
    metres.push(metres[at - 1] + metresBetween(y, x, nextY, nextX));
  }
  return { places, metres, isShaped };
}

export const straightWay = (from: Stop, to: Stop): Way => measure([placeOf(from), placeOf(to)], false);

function placeAlong(shape: Shape, { along, segment }: { along: number; segment: number }): LonLat {
  const { distances } = lineOf(shape)!;
  const [[x, y], [nextX, nextY] = [x, y]] = pointsOf(shape, segment, segment + 2);
  const share = (along - distances[segment]) / (distances[segment + 1] - distances[segment]) || 0;
  return [x + share * (nextX - x), y + share * (nextY - y)];
}

class Ways {
  private readonly shapesAt = new Map<Stop, Set<Shape>>();
  private readonly known = new Map<Shape | null, Map<string, Way>>();

  /** Those that feeds published, which no scheduled trip follows. */
  private readonly published: Shape[];

  constructor({ patterns, shapes }: Schedule) {
    this.published = [...shapes.values()].filter((shape) => shape.isPublished);
    for (const { stops, trips } of patterns) {
      for (const shape of new Set(trips.map((trip) => trip.shape))) {
        if (!shape || shape.rows.length < 2) continue;
        for (const stop of stops) if (stop) getOrAdd(this.shapesAt, stop, () => new Set()).add(shape);
      }
    }
  }

  between(from: Stop, to: Stop, preferred: Shape | null): Way {
    const known = getOrAdd(this.known, preferred, () => new Map());
    return getOrAdd(known, `${from.row} ${to.row}`, () => {
      const shared = [...(this.shapesAt.get(from) ?? [])].filter((shape) =>
        this.shapesAt.get(to)?.has(shape),
      );
      const shaped =
        this.along(preferred ? [preferred] : [], from, to) ??
        this.along(shared.slice(0, MOST_SHAPES_TRIED), from, to) ??
        this.along(this.published, from, to);
      return shaped ? measure(shaped, true) : straightWay(from, to);
    });
  }

  private along(shapes: readonly Shape[], from: Stop, to: Stop): LonLat[] | null {
    const passes = shapes.flatMap((shape) => {
      const [starts, ends] = [from, to].map(
        (stop) => lineOf(shape)?.approaches(stop.latitude, stop.longitude, REACH_METRES) ?? [],
      );
      return starts.flatMap((start) =>
        ends
          .filter((end) => end.along > start.along)
          .map((end) => ({
            shape,
            start,
            end,
            cost: end.along - start.along + OFF_WEIGHT * (start.off + end.off),
          })),
      );
    });
    if (passes.length === 0) return null;
    const { shape, start, end } = passes.reduce((best, pass) => (pass.cost < best.cost ? pass : best));
    const inner = pointsOf(shape, start.segment + 1, end.segment + 1);
    return simplify([placeAlong(shape, start), ...inner, placeAlong(shape, end)]);
  }
}

const ways = new WeakMap<Schedule, Ways>();

/** Along a shape that serves both stops, the `preferred` one if it does, or else straight. */
export function pathBetween(schedule: Schedule, from: Stop, to: Stop, preferred: Shape | null = null): Way {
  if (!ways.has(schedule)) ways.set(schedule, new Ways(schedule));
  return ways.get(schedule)!.between(from, to, preferred);
}

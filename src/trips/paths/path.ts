/** The line that a trip follows, with its stops placed on it. */
import { firstIndexFrom, getOrAdd } from '../../base/collections';
import { metresBetween } from '../../base/geo';
import { type Approach, Polyline } from '../../base/polyline';
import type { Stop } from '../../schedule/network';
import { lineOf, type Shape } from '../../schedule/shapes';
import type { Pattern, ScheduledTrip } from '../../schedule/trips';
import { bestChain, type Link } from './chain';
import { straightWay, type Way } from './ways';

/** Metres. A fix may lie this far from a shape, and a stop this far. */
const FIX_TOLERANCE = 75;
const STOP_TOLERANCE = 200;
/** Streets stray from the straight line between two stops by up to this share of its length, within limits. */
const STRAY = { share: 0.5, least: 150, most: 3000 };
/** Neighbouring stops may be drawn this many metres out of order. */
const STOP_DISORDER = 30;
/** A shape that misses more of the stops than this is another trip's, or is drawn backwards. */
const MOST_STOPS_MISSED = 0.25;

/** A line, with how far a fix may lie from each of its segments where that is not the usual. */
interface Corridor {
  line: Polyline;
  tolerances?: readonly number[];
}

export class Path {
  /** Metres in a straight line to each stop from the one before; `NaN` where either has no place. */
  readonly gaps: readonly number[];
  private corridor?: Corridor & { radius: number };

  /** `draw` is called only if there are fixes to place. */
  constructor(
    places: readonly (Stop | null)[],
    /** Metres along the line to each stop. They never decrease. */
    readonly stops: readonly number[],
    private readonly draw: () => Corridor,
  ) {
    this.gaps = places.map((to, at) => {
      const from = places[at - 1];
      return from?.located && to?.located
        ? metresBetween(from.latitude, from.longitude, to.latitude, to.longitude)
        : NaN;
    });
  }

  get start(): number {
    return this.stops[0];
  }

  get end(): number {
    return this.stops[this.stops.length - 1];
  }

  /** The places on the line where a vehicle with this fix could be. */
  candidates(latitude: number, longitude: number): Approach[] {
    if (!this.corridor) {
      const drawn = this.draw();
      this.corridor = {
        ...drawn,
        radius: (drawn.tolerances ?? []).reduce((a, b) => Math.max(a, b), FIX_TOLERANCE),
      };
    }
    const { line, radius, tolerances } = this.corridor;
    const found = line.approaches(latitude, longitude, radius);
    return tolerances ? found.filter((approach) => this.misfit(approach) <= 1) : found;
  }

  /** From 0 on the line to 1 at the furthest that a fix may lie. */
  misfit({ off, segment }: Approach): number {
    return off / (this.corridor?.tolerances?.[segment] ?? FIX_TOLERANCE);
  }

  /** The first stop at or beyond a place; the number of stops where there is none. */
  stopFrom(along: number): number {
    return firstIndexFrom(this.stops, along);
  }
}

const isLocated = (stop: Stop | null): stop is Stop => stop?.located === true;

const paths = new WeakMap<Pattern, Map<Shape | null, Path | null>>();

/** `null` where fewer than two of the trip's stops have a place. `wayOf` joins them where no shape does. */
export function pathOf(
  { pattern, shape }: Pick<ScheduledTrip, 'pattern' | 'shape'>,
  wayOf = straightWay,
): Path | null {
  if (!paths.has(pattern)) paths.set(pattern, new Map());
  return getOrAdd(paths.get(pattern)!, shape, () => {
    const located = pattern.stops.filter(isLocated);
    if (located.length < 2) return null;
    return (shape && alongShape(shape, pattern, located)) ?? pathThrough(pattern.stops, wayOf);
  });
}

type Place = Pick<Stop, 'latitude' | 'longitude'>;

function lineThrough(places: readonly Place[]): Polyline {
  return new Polyline(
    places.map((place) => place.latitude),
    places.map((place) => place.longitude),
  );
}

function alongShape(shape: Shape, pattern: Pattern, located: readonly Stop[]): Path | null {
  let line = lineOf(shape);
  if (!line) return null;
  let chain = placeStops(line, located);
  if (chain.length < Math.max(2, Math.floor((1 - MOST_STOPS_MISSED) * located.length))) return null;
  if (chain.length === 2 && located.length > 2 && chain[1].along <= chain[0].along) return null;
  const [before, after] = [
    located.slice(0, chain[0].point),
    located.slice(chain[chain.length - 1].point + 1),
  ];
  if (before.length + after.length > 0) {
    // A shape that falls short of either end is drawn on through the stops that it lacks.
    const points = Array.from(shape.latitudes, (latitude, at) => ({
      latitude,
      longitude: shape.longitudes[at],
    }));
    line = lineThrough([...before, ...points, ...after]);
    chain = placeStops(line, located);
  }
  const alongs = located.map(() => NaN);
  for (const { point, along } of chain) alongs[point] = along;
  const corridor = { line };
  const path = new Path(pattern.stops, forEveryStop(pattern.stops, alongs), () => corridor);
  return path.end > path.start ? path : null;
}

function placeStops(line: Polyline, stops: readonly Stop[]): Link[] {
  return bestChain(stops.length, {
    candidates: (stop) => line.approaches(stops[stop].latitude, stops[stop].longitude, STOP_TOLERANCE),
    gain: ({ off }) => 1 - (0.9 * off) / STOP_TOLERANCE,
    // Two stops seldom share a place, so that loses a tie.
    stepCost: (from, _, along) =>
      along > from.along ? 0 : along >= from.along - STOP_DISORDER ? 0.05 : Infinity,
    openingCost: (from) => (from ? Infinity : 0),
  });
}

/** Joins up the way from each stop to the next. `null` where fewer than two of the stops have a place. */
export function pathThrough(
  stops: readonly (Stop | null)[],
  wayOf: (from: Stop, to: Stop) => Way,
): Path | null {
  const located = stops.filter(isLocated);
  if (located.length < 2) return null;
  const ways = located.slice(1).map((to, at) => wayOf(located[at], to));
  const alongs = [0];
  ways.forEach(({ places, metres }, at) => {
    // Each way starts where its own shape passes the stop, which may be beside the end of the last.
    const [[x, y], [lastX, lastY]] = [places[0], ways[at - 1]?.places.at(-1) ?? places[0]];
    alongs.push(alongs[at] + metresBetween(lastY, lastX, y, x) + metres[metres.length - 1]);
  });
  return new Path(stops, forEveryStop(stops, alongs), () => {
    const places = ways.flatMap((way) => way.places);
    const line = lineThrough(places.map(([longitude, latitude]) => ({ latitude, longitude })));
    return { line, tolerances: ways.flatMap((way) => way.places.map(() => toleranceOf(way))) };
  });
}

const toleranceOf = ({ isShaped, metres }: Way): number =>
  isShaped ? FIX_TOLERANCE : Math.min(Math.max(STRAY.share * metres[1], STRAY.least), STRAY.most);

/** From the places of the located stops, `NaN` where unknown. The rest are spaced evenly between them. */
function forEveryStop(stops: readonly (Stop | null)[], ofLocated: readonly number[]): number[] {
  let next = 0;
  const alongs = stops.map((stop) => (stop?.located ? ofLocated[next++] : NaN));
  let before = -1;
  alongs.forEach((along, at) => {
    if (Number.isNaN(along)) return;
    const from = before < 0 ? along : alongs[before];
    const to = Math.max(along, from);
    for (let between = before + 1; between < at; between++)
      alongs[between] = from + ((to - from) * (between - before)) / (at - before);
    alongs[at] = to;
    before = at;
  });
  return alongs.fill(alongs[before], before);
}

/** The line that a trip follows, with its stops placed on it. */
import { firstIndexWhere, getOrAdd } from '../../base/collections';
import { type Approach, Polyline } from '../../base/polyline';
import type { Stop } from '../../schedule/network';
import { lineOf, type Shape } from '../../schedule/shapes';
import type { Pattern, ScheduledTrip } from '../../schedule/trips';
import { bestChain, type Link } from './chain';

/** Metres. A fix may lie this far from a shape, and a stop this far. */
const FIX_TOLERANCE = 75;
const STOP_TOLERANCE = 200;
/** Streets stray from the straight line between two stops by up to this share of its length, within limits. */
const STRAY = { share: 0.5, least: 150, most: 3000 };
/** Neighbouring stops may be drawn this many metres out of order. */
const STOP_DISORDER = 30;
/** A shape that misses more of the stops than this is another trip's, or is drawn backwards. */
const MOST_STOPS_MISSED = 0.25;

export class Path {
  private readonly radius: number;

  constructor(
    private readonly line: Polyline,
    /** Metres along the line to each stop of the pattern. They never decrease. */
    readonly stops: readonly number[],
    /** By segment, for a line that only joins the stops. */
    private readonly tolerances?: readonly number[],
  ) {
    this.radius = Math.max(FIX_TOLERANCE, ...(tolerances ?? []));
  }

  get start(): number {
    return this.stops[0];
  }

  get end(): number {
    return this.stops[this.stops.length - 1];
  }

  /** The places on the line where a vehicle with this fix could be. */
  candidates(latitude: number, longitude: number): Approach[] {
    const found = this.line.approaches(latitude, longitude, this.radius);
    return this.tolerances ? found.filter((approach) => this.misfit(approach) <= 1) : found;
  }

  /** From 0 on the line to 1 at the furthest that a fix may lie. */
  misfit({ off, segment }: Approach): number {
    return off / (this.tolerances?.[segment] ?? FIX_TOLERANCE);
  }

  /** The first stop at or beyond a place; the number of stops where there is none. */
  stopFrom(along: number): number {
    return firstIndexWhere(this.stops.length, (stop) => this.stops[stop] >= along);
  }
}

const paths = new WeakMap<Pattern, Map<Shape | null, Path | null>>();

/** `null` where fewer than two of the trip's stops have a place. */
export function pathOf({ pattern, shape }: ScheduledTrip): Path | null {
  if (!paths.has(pattern)) paths.set(pattern, new Map());
  return getOrAdd(paths.get(pattern)!, shape, () => {
    const located = pattern.stops.filter((stop): stop is Stop => stop?.located === true);
    if (located.length < 2) return null;
    return (shape && alongShape(shape, pattern, located)) ?? alongStops(pattern, located);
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
  const path = new Path(line, forEveryStop(pattern, alongs));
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

function alongStops(pattern: Pattern, located: readonly Stop[]): Path {
  const line = lineThrough(located);
  const alongs = [...line.distances];
  const tolerances = alongs
    .slice(1)
    .map((along, at) => Math.min(Math.max(STRAY.share * (along - alongs[at]), STRAY.least), STRAY.most));
  return new Path(line, forEveryStop(pattern, alongs), tolerances);
}

/** From the places of the located stops, `NaN` where unknown. The rest are spaced evenly between them. */
function forEveryStop({ stops }: Pattern, ofLocated: readonly number[]): number[] {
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

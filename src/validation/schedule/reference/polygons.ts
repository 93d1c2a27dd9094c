/** Crossings and overlaps of zones, found by sweeping from south to north. */
import type { LonLat } from '../../../base/geo';
import { polygonsOf, type ZoneGeometry } from '../../../schedule/locations';

/** In degrees, about 10 cm: the most that rounding moves a shared border. */
const TOLERANCE = 1e-6;

interface Edge {
  south: LonLat;
  north: LonLat;
  /** Which of the geometries it belongs to. */
  owner: number;
}

function edgesOf(...geometries: ZoneGeometry[]): Edge[] {
  const edgesOfRing = (ring: LonLat[], owner: number): Edge[] =>
    ring
      .slice(1)
      .map((point, at) =>
        point[1] < ring[at][1]
          ? { south: point, north: ring[at], owner }
          : { south: ring[at], north: point, owner },
      );
  return geometries
    .flatMap((geometry, owner) =>
      polygonsOf(geometry)
        .flat()
        .flatMap((ring) => edgesOfRing(ring, owner)),
    )
    .sort((a, b) => a.south[1] - b.south[1]);
}

/** Whether the ends of `other` lie clearly on opposite sides of the line through `edge`. */
function parts({ south, north }: Edge, other: Edge, tolerance: number): boolean {
  const [dx, dy] = [north[0] - south[0], north[1] - south[1]];
  const side = ([x, y]: LonLat): number => dx * (y - south[1]) - dy * (x - south[0]);
  const [one, two] = [side(other.south), side(other.north)];
  return one * two < 0 && Math.min(Math.abs(one), Math.abs(two)) > tolerance * Math.hypot(dx, dy);
}

function findCrossing(edges: Edge[], counts: (a: Edge, b: Edge) => boolean): LonLat | null {
  let active: Edge[] = [];
  for (const edge of edges) {
    active = active.filter(({ north }) => north[1] > edge.south[1]);
    if (active.some((other) => counts(edge, other))) return edge.south;
    active.push(edge);
  }
  return null;
}

/** An end of an edge that crosses another, if there is one. */
export function selfCrossing(geometry: ZoneGeometry): LonLat | null {
  const exact = 1e-12;
  return findCrossing(edgesOf(geometry), (a, b) => parts(a, b, exact) && parts(b, a, exact));
}

/** Whether they have an area in common. A common border is not enough. */
export const overlap = (a: ZoneGeometry, b: ZoneGeometry): boolean => hasArea(a, b, true, true);

/** Whether each also has an area of its own. */
export const overlapPartly = (a: ZoneGeometry, b: ZoneGeometry): boolean =>
  overlap(a, b) && hasArea(a, b, true, false) && hasArea(a, b, false, true);

/** Whether some area is inside, or else outside, each of the two. Where borders cross there is every kind. */
function hasArea(a: ZoneGeometry, b: ZoneGeometry, inA: boolean, inB: boolean): boolean {
  const edges = edgesOf(a, b);
  if (
    findCrossing(
      edges,
      (one, two) => one.owner !== two.owner && parts(one, two, TOLERANCE) && parts(two, one, TOLERANCE),
    )
  )
    return true;
  // With no crossings, one line through each band between corners tells what is inside which.
  const levels = Float64Array.from(edges.flatMap(({ south, north }) => [south[1], north[1]])).sort();
  let active: Edge[] = [];
  for (let band = 1, next = 0; band < levels.length; band++) {
    if (levels[band] - levels[band - 1] <= TOLERANCE) continue;
    const y = (levels[band] + levels[band - 1]) / 2;
    while (next < edges.length && edges[next].south[1] < y) active.push(edges[next++]);
    active = active.filter(({ north }) => north[1] > y);
    const borders = active
      .map(({ south, north, owner }) => ({
        owner,
        x: south[0] + ((north[0] - south[0]) * (y - south[1])) / (north[1] - south[1]),
      }))
      .sort((one, two) => one.x - two.x);
    const inside = [false, false];
    for (let at = 0; at < borders.length - 1; at++) {
      inside[borders[at].owner] = !inside[borders[at].owner];
      if (inside[0] === inA && inside[1] === inB && borders[at + 1].x - borders[at].x > TOLERANCE)
        return true;
    }
  }
  return false;
}

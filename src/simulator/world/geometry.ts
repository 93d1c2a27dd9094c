/** Metres east and north of the city's centre. */
export interface Point {
  x: number;
  y: number;
}

/** A point on a street, which runs along `heading`: radians anticlockwise from east. */
export interface StreetPoint extends Point {
  heading: number;
}

const CENTRE = { latitude: 40.42, longitude: -83.62 };
const METRES_PER_DEGREE = 111_195;
const POINTS_PER_STREET = 8;

export function toDegrees({ x, y }: Point): { latitude: number; longitude: number } {
  return {
    latitude: CENTRE.latitude + y / METRES_PER_DEGREE,
    longitude: CENTRE.longitude + x / (METRES_PER_DEGREE * Math.cos((CENTRE.latitude * Math.PI) / 180)),
  };
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(b.x - a.x, b.y - a.y);
}

export function move(from: Point, heading: number, metres: number): StreetPoint {
  return { x: from.x + metres * Math.cos(heading), y: from.y + metres * Math.sin(heading), heading };
}

export function pathLength(path: Point[]): number {
  let metres = 0;
  for (let i = 1; i < path.length; i++) metres += distance(path[i - 1], path[i]);
  return metres;
}

/** The point that lies `share` of the way along a path, heading the way the path does. */
export function pointAlong(path: Point[], share: number): StreetPoint {
  let left = share * pathLength(path);
  let i = 1;
  for (; i < path.length - 1 && left > distance(path[i - 1], path[i]); i++) {
    left -= distance(path[i - 1], path[i]);
  }
  return move(path[i - 1], Math.atan2(path[i].y - path[i - 1].y, path[i].x - path[i - 1].x), left);
}

/** Follows the street where that leads roughly towards the other end, and else turns off it. */
function controlPoint(end: StreetPoint, other: Point): Point {
  const direct = Math.atan2(other.y - end.y, other.x - end.x);
  const alignment = Math.cos(direct - end.heading);
  const reach = distance(end, other) / 3;
  return Math.abs(alignment) < 0.6
    ? move(end, direct, reach)
    : move(end, end.heading, Math.sign(alignment) * reach);
}

/** A Bézier curve, ends included. It is the same both ways, so routes that share a street overlap. */
export function street(from: StreetPoint, to: StreetPoint): Point[] {
  const [b, c] = [controlPoint(from, to), controlPoint(to, from)];
  return Array.from({ length: POINTS_PER_STREET + 1 }, (_, i) => {
    const t = i / POINTS_PER_STREET;
    const s = 1 - t;
    const blend = (axis: 'x' | 'y'): number =>
      s ** 3 * from[axis] + 3 * s * s * t * b[axis] + 3 * s * t * t * c[axis] + t ** 3 * to[axis];
    return { x: blend('x'), y: blend('y') };
  });
}

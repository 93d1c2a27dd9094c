import type { Scenario } from '../options';
import { Random } from '../random';
import { distance, move, pathLength, type Point, street, type StreetPoint } from './geometry';
import { placeNamer } from './names';

export interface Station extends StreetPoint {
  id: string;
  name: string;
}

/** One side of the street at a station. */
export interface Stop extends Point {
  id: string;
  station: Station;
}

export interface Route {
  id: string;
  name: string;
  color: string;
}

/** One stop of a pattern, and the way to it. */
export interface Call {
  stop: Stop;
  sequence: number;
  /** From the stop before; empty at the first. */
  path: Point[];
  /** Planned seconds from the stop before. */
  runTime: number;
  /** Planned seconds from the trip's start; `null` at a stop that is not in the timetable. */
  offsets: { arrival: number; departure: number } | null;
}

export interface Pattern {
  id: string;
  route: Route;
  direction: 0 | 1;
  calls: Call[];
}

export interface Network {
  stops: Stop[];
  routes: Route[];
  patterns: Pattern[];
}

export const PLANNED_DWELL = 20;
const CRUISING_SPEED = 9.5;
const SECONDS_TO_START_AND_STOP = 15;
const KERB_OFFSET = 6;
const TRUNK_STATIONS = 5;
const LOOP_STATIONS = 14;
/** Told apart with any colour vision, and all dark enough for white text. */
const COLORS = ['B8420F', '0066A8', '007A5A', '9C3D7C', '8A6500', '4B3F9E', '55606B', '8C1D2F'];

export function plannedRunTime(path: Point[]): number {
  return Math.round(pathLength(path) / CRUISING_SPEED) + SECONDS_TO_START_AND_STOP;
}

/** Lays out stations, each route as a list of them. */
class Surveyor {
  private readonly nextName: () => string;
  private readonly counts = new Map<string, number>();
  private readonly trunk: Station[];

  constructor(
    private readonly random: Random,
    private readonly armLength: number,
  ) {
    this.nextName = placeNamer(random);
    this.trunk = this.arm('A', { x: -1700, y: 0 }, 0, TRUNK_STATIONS);
  }

  /** The route's station lists in direction 0: two if it has a branch. */
  lines(index: number, id: string): Station[][] {
    const { trunk, armLength } = this;
    if (index === 3) return [this.loop(id, trunk[0])];
    if (index < 2) {
      const tilt = index === 0 ? 0.35 : -0.5;
      const inner = [...this.arm(id, trunk[0], Math.PI + tilt, armLength).reverse(), ...trunk];
      const outer = this.arm(id, trunk[TRUNK_STATIONS - 1], tilt, armLength);
      if (index === 1) return [[...inner, ...outer]];
      const fork = Math.floor(armLength / 2);
      const branch = this.arm(id, outer[fork - 1], tilt + 0.8, armLength - fork);
      return [
        [...inner, ...outer],
        [...inner, ...outer.slice(0, fork), ...branch],
      ];
    }
    // Steps of the golden ratio spread any number of crosstown routes evenly.
    const heading = 0.9 + 1.4 * (((index - 2) * 0.382 + 0.45) % 1);
    const hub = trunk[index === 2 ? 2 : 1 + ((index + 1) % 3)];
    const south = this.arm(id, hub, heading + Math.PI, armLength).reverse();
    const north = this.arm(id, hub, heading, armLength);
    if (index === 2) {
      const junction = north[armLength - 3];
      const [middle, end] = this.arm(id, junction, heading + Math.PI / 2, 2);
      north.splice(armLength - 2, 0, middle, end, middle, junction);
    }
    return [[...south, hub, ...north]];
  }

  private station(prefix: string, point: StreetPoint): Station {
    const number = (this.counts.get(prefix) ?? 0) + 1;
    this.counts.set(prefix, number);
    return { ...point, id: prefix + String(number).padStart(2, '0'), name: this.nextName() };
  }

  private arm(prefix: string, from: Point, heading: number, length: number): Station[] {
    const phase = this.random.between(0, 2 * Math.PI);
    const stations: Station[] = [];
    for (let i = 0; i < length; i++) {
      const bend = 0.3 * Math.sin(phase + i * 0.9) + this.random.normal(0.08);
      stations.push(
        this.station(prefix, move(stations.at(-1) ?? from, heading + bend, this.random.between(420, 800))),
      );
    }
    return stations;
  }

  private loop(prefix: string, terminal: Station): Station[] {
    const radius = 1500;
    const centre = move(terminal, 0, radius);
    const ring = Array.from({ length: LOOP_STATIONS - 1 }, (_, i) => {
      const angle = Math.PI + (2 * Math.PI * (i + 1)) / LOOP_STATIONS;
      const point = move(centre, angle, radius * this.random.between(0.92, 1.08));
      return this.station(prefix, { ...point, heading: angle + Math.PI / 2 });
    });
    return [terminal, ...ring, terminal];
  }
}

function planCalls(line: Station[], direction: 0 | 1, stops: Map<string, Stop>, random: Random): Call[] {
  let sequence = 0;
  let departure = 0;
  return line.map((station, i) => {
    const comingBack = line[i - 2] === station;
    const northbound = (direction === 0) !== comingBack;
    const id = station.id + (northbound ? 'N' : 'S');
    const kerb = move(station, station.heading - Math.PI / 2, northbound ? KERB_OFFSET : -KERB_OFFSET);
    const stop = stops.get(id) ?? { id, station, x: kerb.x, y: kerb.y };
    stops.set(id, stop);

    const path = i === 0 ? [] : street(line[i - 1], station);
    const runTime = i === 0 ? 0 : plannedRunTime(path);
    const arrival = departure + runTime;
    departure = arrival + (i === 0 || i === line.length - 1 ? 0 : PLANNED_DWELL);
    sequence += i > 0 && random.chance(0.2) ? random.integer(2, 5) : 1;
    return { stop, sequence, path, runTime, offsets: { arrival, departure } };
  });
}

export function buildNetwork(scenario: Scenario): Network {
  const random = new Random(scenario.seed, 'network');
  const surveyor = new Surveyor(random, scenario.stopsPerArm);
  const stops = new Map<string, Stop>();
  const routes: Route[] = [];
  const patterns: Pattern[] = [];
  for (let index = 0; index < scenario.routes; index++) {
    const id = String.fromCharCode(65 + index);
    const lines = surveyor.lines(index, id);
    const origin = lines[0][0];
    const ends = lines.map((line) => line[line.length - 1].name).join(' / ');
    const name = ends === origin.name ? `${ends} Loop` : `${origin.name} - ${ends}`;
    const route = { id, name, color: COLORS[index % COLORS.length] };
    routes.push(route);
    for (const direction of [0, 1] as const) {
      lines.forEach((line, variant) => {
        const calls = planCalls(direction === 0 ? line : line.toReversed(), direction, stops, random);
        patterns.push({ id: `${id}-${direction}-${variant + 1}`, route, direction, calls });
      });
    }
  }
  return { stops: [...stops.values()], routes, patterns };
}

/** The shortest way to serve another route's stop in place of the two calls from `index` on. */
export function findDetour(network: Network, { calls }: Pattern): { index: number; stop: Stop } {
  const own = new Set(calls.map((call) => call.stop.station));
  const others = network.stops.filter((stop) => !own.has(stop.station));
  let best = { index: 0, stop: others[0], metres: Infinity };
  for (let index = 3; index < calls.length - 3; index++) {
    for (const stop of others) {
      const metres = distance(calls[index - 1].stop, stop) + distance(stop, calls[index + 2].stop);
      if (metres < best.metres) best = { index, stop, metres };
    }
  }
  return best;
}

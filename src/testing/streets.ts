/** A trip along made-up streets, and a vehicle that drives them. */
import { feedFiles } from './schedules';
import { openFiles } from './engine';
import { recording, T0 } from './feeds';

/** Metres east and north. */
export type Point = [number, number];
/** Seconds from the scheduled start, and a point. */
export type Ping = [number, number, number];

export const degrees = ([x, y]: Point) => ({ latitude: 1 + y / 111_195, longitude: 7 + x / 111_178 });
const cells = (point: Point) => Object.values(degrees(point)).join();
const table = (header: string, rows: string[]) => [header, ...rows, ''].join('\n');

/** The tables for a trip T1 that is due at a stop every two minutes from T0. */
export function tripAlong(stops: Point[], shape: Point[] = []) {
  const clock = (at: number) => `12:${String(2 * at).padStart(2, '0')}:00`;
  return {
    'stops.txt': table(
      'stop_id,stop_name,stop_lat,stop_lon',
      stops.map((stop, at) => `S${at},Stop,${cells(stop)}`),
    ),
    'trips.txt': 'route_id,service_id,trip_id,shape_id\nR,S,T1,P\n',
    'stop_times.txt': table(
      'trip_id,arrival_time,departure_time,stop_id,stop_sequence',
      stops.map((_, at) => `T1,${clock(at)},${clock(at)},S${at},${at}`),
    ),
    'shapes.txt': table(
      'shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence',
      shape.map((point, at) => `P,${cells(point)},${at}`),
    ),
  };
}

/** A ping every 30 s from a vehicle that goes straight from each waypoint to the next. */
export function drive(...waypoints: Ping[]) {
  const pings: Ping[] = [];
  for (let time = waypoints[0][0]; time <= waypoints.at(-1)![0]; time += 30) {
    const next = Math.max(
      1,
      waypoints.findIndex(([when]) => when >= time),
    );
    const [[from, x, y], [to, toX, toY]] = [waypoints[next - 1], waypoints[next]];
    const share = (time - from) / (to - from);
    pings.push([time, x + share * (toX - x), y + share * (toY - y)]);
  }
  return pings;
}

export const STREET: Point[] = [
  [0, 0],
  [1000, 0],
  [2000, 0],
  [3000, 0],
];
export const BLOCK: Point[] = [
  [0, 0],
  [900, 0],
  [900, 900],
  [0, 900],
  [0, 0],
];
/** At 10 m/s, with 20 s at each stop. */
export const RUN: Ping[] = [
  [0, 0, 0],
  [100, 1000, 0],
  [120, 1000, 0],
  [220, 2000, 0],
  [240, 2000, 0],
  [340, 3000, 0],
  [360, 3000, 0],
];
export const round = (start: number) => BLOCK.map(([x, y], at): Ping => [start + 90 * at, x, y]);

export const fixAt = ([time, x, y]: Ping, rest: object = {}) => ({
  vehicle: {
    trip: { tripId: 'T1' },
    vehicle: { id: 'bus' },
    timestamp: T0 + time,
    position: degrees([x, y]),
    ...rest,
  },
});

/** The stop events of snapshots taken every 30 s, with times counted from T0. Those not given are blank, unless `isDown`. */
export async function eventsOf(
  snapshots: Record<number, object[]>,
  tables: Record<string, string>,
  isDown = (time: number) => time < -Infinity,
) {
  const times = Object.keys(snapshots).map(Number);
  const [from, to] = [Math.min(...times) - 180, Math.max(...times) + 60];
  const all = Array.from({ length: (to - from) / 30 + 1 }, (_, at) => from + 30 * at).filter(
    (time) => !isDown(time),
  );
  const { csv } = await openFiles([
    ...recording(Object.fromEntries(all.map((time) => [time, snapshots[time] ?? []]))),
    ...feedFiles(tables),
  ]);
  const since = (time: string) => (time ? Number(time) - T0 : NaN);
  return (await csv('stop_events.csv')).map((row) => ({
    row,
    arrival: since(row.arrival_time),
    departure: since(row.departure_time),
  }));
}

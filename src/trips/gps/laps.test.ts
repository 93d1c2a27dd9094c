import { describe, expect, test } from 'vitest';
import { Timeline } from '../../realtime/timeline';
import { Random } from '../../simulator/random';
import { scheduleOf } from '../../testing/schedules';
import { Plan } from '../matching/plan';
import { headingTo, standingAt } from '../calls/progress';
import { traceLaps } from './laps';
import { pathOf } from './path';
import type { Fix, Lap } from './trace';

/** Metres east and north. */
type Point = [number, number];
/** Seconds from the scheduled start, and a point. */
type Ping = [number, number, number];

const START = 1_750_000_000;
const degrees = ([x, y]: Point) => ({ latitude: 1 + y / 111_195, longitude: 7 + x / 111_178 });
const cells = (point: Point) => Object.values(degrees(point)).join();
const table = (header: string, rows: string[]) => [header, ...rows, ''].join('\n');

/** A trip that is due at a stop every two minutes. */
async function planOf(stops: Point[], shape: Point[] = [], offset = START - 8 * 3600) {
  const clock = (at: number) => `08:${String(2 * at).padStart(2, '0')}:00`;
  const schedule = await scheduleOf({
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
  });
  return new Plan({ schedule, trip: schedule.trips[0], day: 0, offset, by: 'trip_id' });
}

/** A ping every 30 s from a vehicle that goes straight from each waypoint to the next. */
function drive(...waypoints: Ping[]) {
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

const SNAPSHOTS = Array.from({ length: 240 }, (_, at) => START - 3600 + 30 * at);

function trace(pings: Ping[], plan: Plan, snapshots = SNAPSHOTS) {
  const fixes = pings.map(([time, x, y]): Fix => ({ time: START + time, ...degrees([x, y]) }));
  return traceLaps(fixes, plan, new Timeline(snapshots));
}

const arrivals = (lap: Lap) => lap.passages.map((passage) => passage && passage.arrival - START);
const departures = (lap: Lap) => lap.passages.map((passage) => passage && passage.departure - START);

const STREET: Point[] = [
  [0, 0],
  [1000, 0],
  [2000, 0],
  [3000, 0],
];
const BLOCK: Point[] = [
  [0, 0],
  [900, 0],
  [900, 900],
  [0, 900],
  [0, 0],
];
/** At 10 m/s, with 20 s at each stop. */
const RUN: Ping[] = [
  [0, 0, 0],
  [100, 1000, 0],
  [120, 1000, 0],
  [220, 2000, 0],
  [240, 2000, 0],
  [340, 3000, 0],
  [360, 3000, 0],
];
const round = (start: number) => BLOCK.map(([x, y], at): Ping => [start + 90 * at, x, y]);

describe('placing stops', () => {
  const placed = async (stops: Point[], shape: Point[]) =>
    pathOf((await planOf(stops, shape)).match.trip)!.stops.map((along) => Math.round(along / 10) * 10);

  test('a loop ends where it began', async () => {
    expect(await placed(BLOCK, BLOCK)).toEqual([0, 900, 1800, 2700, 3600]);
  });

  test('order outweighs nearness on a street that is run both ways', async () => {
    const stops: Point[] = [
      [0, 0],
      [400, 12],
      [1000, 2],
      [400, -2],
      [0, 10],
    ];
    expect(
      await placed(stops, [
        [0, 0],
        [1000, 0],
        [1000, 10],
        [0, 10],
      ]),
    ).toEqual([0, 400, 1000, 1610, 2010]);
  });

  test('a shape that falls short is drawn on, and one that is backwards or elsewhere is ignored', async () => {
    for (const shape of [STREET.slice(0, 3), STREET.toReversed(), STREET.map(([x]): Point => [x, 5000])])
      expect(await placed(STREET, shape)).toEqual([0, 1000, 2000, 3000]);
  });
});

describe.each([
  ['a shape', true],
  ['only stops', false],
])('with %s', (_, hasShape) => {
  const along = (stops: Point[], offset?: number) => planOf(stops, hasShape ? stops : [], offset);

  test('spare time is spent at stops', async () => {
    const [lap, ...others] = trace(drive([-90, 0, 0], ...RUN), await along(STREET));
    expect(others).toEqual([]);
    expect(arrivals(lap)).toEqual([-90, 100, 220, 340]);
    expect(departures(lap)).toEqual([0, 120, 240, 360]);
    expect(lap.places.slice(3, 8)).toEqual([
      standingAt(0),
      headingTo(1),
      headingTo(1),
      headingTo(1),
      standingAt(1),
    ]);
  });

  test('noise moves no time far', async () => {
    const random = new Random(1, 'noise');
    const pings = drive([-600, 0, 0], ...RUN).map(([time, x, y]): Ping => [
      time,
      x + random.normal(8),
      y + random.normal(8),
    ]);
    const [lap] = trace(pings, await along(STREET));
    [-120, 100, 220, 340].forEach((time, at) => expect(Math.abs(arrivals(lap)[at]! - time)).toBeLessThan(5));
  });

  test('outliers, repeats, late fixes and a fix left over from yesterday change nothing', async () => {
    const pings = drive(...RUN);
    pings.splice(2, 2, pings[3], pings[2], pings[3], [95, 2900, 0], [97, 0, 9000]);
    const [lap] = trace([[-86_400, 0, 0], ...pings], await along(STREET));
    expect(arrivals(lap)).toEqual([0, 100, 220, 340]);
    expect([lap.places[0], ...lap.places.slice(5, 8)]).toEqual([-1, -1, -1, -1]);
  });

  test('running in the other way, even with a long wait, and running back are left out', async () => {
    const pings = drive(
      [-900, 1500, 10],
      [-840, 900, 10],
      [-240, 900, 10],
      [-150, 0, 0],
      ...RUN,
      [510, 1500, 10],
    );
    const laps = trace(pings, await along(STREET));
    expect(laps.map(arrivals)).toEqual([[-120, 100, 220, 340]]);
  });

  test('a layover a little past the first stop is part of the stay there', async () => {
    const [lap] = trace(
      drive([-600, 100, 0], [0, 100, 0], [90, 1000, 0], [120, 1000, 0], [330, 3000, 0]),
      await along(STREET),
    );
    expect(Math.abs(departures(lap)[0]!)).toBeLessThan(15);
  });

  test('a loop is one lap, though the vehicle takes it up on the lap before', async () => {
    const pings = drive([-240, 0, 900], [-150, 0, 0], ...round(0), [480, 0, 0]);
    expect(trace(pings, await along(BLOCK)).map((lap) => arrivals(lap).slice(1))).toEqual([
      [90, 180, 270, 360],
    ]);
  });

  test('going round again is a second lap', async () => {
    const pings = drive(...round(0), ...round(420));
    const laps = trace(pings, await along(BLOCK, NaN));
    expect(laps.map((lap) => arrivals(lap).slice(1))).toEqual([
      [90, 180, 270, 360],
      [510, 600, 690, 780],
    ]);
    expect([laps[0].from, laps[0].to, laps[1].to]).toEqual([0, laps[1].from, pings.length]);
  });

  test('a vehicle that only waits at the terminal of a loop has not been round', async () => {
    const [lap] = trace(drive([-300, 0, 0], [-60, 0, 0]), await along(BLOCK));
    expect(new Set(lap.places)).toEqual(new Set([headingTo(0)]));
    expect(arrivals(lap)[0]).toBeUndefined();
    expect(lap.expected.map((time) => time - START)).toEqual([0, 120, 240, 360, 480]);
  });

  test('a street that is run both ways', async () => {
    const pings = drive([0, 0, 0], [180, 1800, 0], [360, 0, 0]);
    const [lap] = trace(
      pings,
      await along([
        [0, 0],
        [900, 0],
        [1800, 0],
        [900, 0],
        [0, 0],
      ]),
    );
    expect(arrivals(lap)).toEqual([0, 90, 180, 270, 360]);
  });

  test('a detour keeps the trip in one lap', async () => {
    const pings = drive(
      [0, 0, 0],
      [120, 1200, 0],
      [150, 1200, 700],
      [210, 1800, 700],
      [240, 1800, 0],
      [360, 3000, 0],
    );
    expect(trace(pings, await along(STREET)).map(arrivals)).toEqual([[0, 100, 260, 360]]);
  });

  test('a vehicle just gone has left its first stop, but one well on its way says nothing of it', async () => {
    const plan = await along(STREET);
    expect(arrivals(trace(drive(...RUN).slice(1), plan)[0])).toEqual([0, 100, 220, 340]);
    expect(arrivals(trace(drive(...RUN).slice(6), plan)[0])).toEqual([undefined, undefined, 220, 340]);
  });

  test('stops beyond the last fix are expected at the pace of the timetable', async () => {
    const [lap] = trace(drive(...RUN).slice(0, 5), await along(STREET));
    expect(lap.expected.map((time) => time - START)).toEqual([NaN, NaN, 240, 360]);
  });

  test('nothing is interpolated across an outage or a long silence', async () => {
    const plan = await along(STREET);
    const resuming = (time: number) => [
      ...drive([0, 0, 0], [60, 600, 0]),
      ...drive([time, 1400, 0], [time + 180, 3200, 0]),
    ];
    const outage = SNAPSHOTS.filter((time) => time <= START + 60 || time >= START + 270);
    expect(arrivals(trace(resuming(270), plan)[0])[1]).toBeDefined();
    expect(arrivals(trace(resuming(270), plan, outage)[0]).slice(0, 3)).toEqual([0, undefined, 330]);
    expect(arrivals(trace(resuming(900), plan)[0]).slice(0, 3)).toEqual([0, undefined, 960]);
  });

  test('a vehicle that is never on its path makes no lap', async () => {
    expect(trace(drive([0, 0, 4000], [300, 3000, 4000]), await along(STREET))).toEqual([]);
  });
});

test('a vehicle that passes its last stop and turns round ends at the stop', async () => {
  const plan = await planOf(
    [
      [0, 0],
      [900, 10],
    ],
    [
      [0, 0],
      [1100, 0],
      [1100, 10],
      [900, 10],
    ],
  );
  const [lap] = trace([...drive([0, 0, 0], [90, 850, 0]), [150, 900, 5], [180, 900, 5], [210, 900, 5]], plan);
  expect(lap.places.at(-1)).toBe(standingAt(1));
});

import { describe, expect, test } from 'vitest';
import { Random } from '../../simulator/random';
import { T0 } from '../../testing/feeds';
import {
  BLOCK,
  drive,
  eventsOf,
  fixAt,
  type Ping,
  type Point,
  round,
  RUN,
  STREET,
  tripAlong,
} from '../../testing/streets';

type Events = Awaited<ReturnType<typeof eventsOf>>;

/** Each within `slack` seconds of the one wanted; `NaN` stands for no time. */
function expectNear(times: number[], wanted: number[], slack = 8) {
  expect(times.map((time, at) => (Math.abs(time - wanted[at]) <= slack ? wanted[at] : time))).toEqual(wanted);
}
const arrivals = (events: Events) => events.map(({ arrival }) => arrival);
const departures = (events: Events) => events.map(({ departure }) => departure);
const snapshotsOf = (pings: Ping[]) => Object.fromEntries(pings.map((ping) => [ping[0], [fixAt(ping)]]));

describe.each([
  ['a shape', true],
  ['only stops', false],
])('GPS with %s', (_, hasShape) => {
  const along = (stops: Point[]) => tripAlong(stops, hasShape ? stops : []);
  const follow = (pings: Ping[], stops = STREET, isDown?) =>
    eventsOf(snapshotsOf(pings), along(stops), isDown);

  test('spare time is spent at stops', async () => {
    const events = await follow(drive([-90, 0, 0], ...RUN));
    expectNear(arrivals(events), [-90, 100, 220, 340]);
    expectNear(departures(events), [0, 120, 240, 360]);
    expect(new Set(events.map(({ row }) => row.basis))).toEqual(new Set(['gps']));
  });

  test('a vehicle that keeps its speed drove past, and has one time for both', async () => {
    const events = (await follow(drive([-60, 0, 0], [0, 0, 0], [300, 3000, 0]))).slice(1, 3);
    expectNear(arrivals(events), [100, 200], 1);
    expect(departures(events)).toEqual(arrivals(events));
  });

  test('noise moves no time far, and a layover is no dwell', async () => {
    const random = new Random(1, 'noise');
    const pings = drive([-600, 0, 0], ...RUN).map(([time, x, y]): Ping => [
      time,
      x + random.normal(8),
      y + random.normal(8),
    ]);
    expectNear(arrivals(await follow(pings)), [-120, 100, 220, 340]);
  });

  test('outliers, repeats and late fixes change nothing', async () => {
    const pings = drive(...RUN);
    const snapshots = snapshotsOf(pings);
    Object.assign(snapshots, {
      60: [fixAt([55, 2900, 0])],
      150: [fixAt(pings[4])],
      180: [fixAt(pings[5])],
      270: [fixAt([270, 0, 9000])],
    });
    expectNear(arrivals(await eventsOf(snapshots, along(STREET))), [0, 100, 220, 340]);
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
    expectNear(arrivals(await follow(pings)), [-120, 100, 220, 340]);
  });

  test('a layover a little past the first stop is part of the stay there', async () => {
    const events = await follow(
      drive([-600, 100, 0], [0, 100, 0], [90, 1000, 0], [120, 1000, 0], [330, 3000, 0]),
    );
    expect(Math.abs(events[0].departure)).toBeLessThan(15);
  });

  test('a loop is one lap, though the vehicle takes it up on the lap before', async () => {
    const events = await follow(drive([-240, 0, 900], [-150, 0, 0], ...round(0), [480, 0, 0]), BLOCK);
    expectNear(arrivals(events).slice(1), [90, 180, 270, 360]);
  });

  test('going round again is a second trip, which the timetable does not speak for', async () => {
    const events = await follow(drive(...round(0), ...round(420)), BLOCK);
    expectNear(
      arrivals(events.filter(({ row }) => row.stop_order !== '1')),
      [90, 180, 270, 360, 510, 600, 690, 780],
    );
    expect(events.map(({ row }) => row.delay !== '')).toEqual([
      ...Array(5).fill(true),
      ...Array(5).fill(false),
    ]);
  });

  test('a vehicle that only waits at the terminal of a loop has not been round', async () => {
    const events = await follow(drive([-300, 0, 0], [-60, 0, 0]), BLOCK);
    expect(events.map(({ row }) => row.action)).toEqual(Array(5).fill('ABANDONED'));
  });

  test('a street that is run both ways', async () => {
    const stops = [0, 900, 1800, 900, 0].map((x): Point => [x, 0]);
    expectNear(
      arrivals(await follow(drive([0, 0, 0], [180, 1800, 0], [360, 0, 0]), stops)),
      [0, 90, 180, 270, 360],
    );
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
    expectNear(arrivals(await follow(pings)), [0, 100, 260, 360]);
  });

  test('a vehicle just gone has left its first stop, but one well on its way says nothing of it', async () => {
    expectNear(departures(await follow(drive(...RUN).slice(1))), [0, 120, 240, 360]);
    expectNear(arrivals(await follow(drive(...RUN).slice(6))), [220, 340]);
  });

  test('stops beyond the last fix are expected at the pace of the timetable', async () => {
    const events = await follow(drive(...RUN).slice(0, 5), STREET, (time) => time > 120);
    expect(events.slice(2).map(({ row, arrival }) => `${row.action} ${arrival}`)).toEqual([
      'EN_ROUTE_TO 240',
      'EN_ROUTE_TO 360',
    ]);
  });

  test('nothing is interpolated across an outage or a long silence', async () => {
    const resuming = (time: number) => [
      ...drive([0, 0, 0], [60, 600, 0]),
      ...drive([time, 1400, 0], [time + 180, 3200, 0]),
    ];
    expectNear(arrivals(await follow(resuming(270), STREET, (time) => time > 60 && time < 270)).slice(0, 3), [
      0,
      NaN,
      330,
    ]);
    expectNear(arrivals(await follow(resuming(900))).slice(0, 3), [0, NaN, 960]);
  });

  test('a vehicle that is never on its path makes no call', async () => {
    expect(await follow(drive([0, 0, 4000], [300, 3000, 4000]))).toEqual([]);
  });
});

test('a vehicle that passes its last stop and turns round ends at the stop', async () => {
  const tables = tripAlong(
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
  const events = await eventsOf(
    snapshotsOf([...drive([0, 0, 0], [90, 850, 0]), [150, 900, 5], [180, 900, 5], [210, 900, 5]]),
    tables,
  );
  expect(events[1].arrival).toBeGreaterThan(120);
  expect(events[1].arrival).toBeLessThanOrEqual(150);
});

test.each([
  ['where the first left off is one run', 1000, 1],
  ['further along is a run of its own, and the stop between was not served', 4000, 2],
])('a second vehicle that takes the trip up %s', async (_, from, runs) => {
  const stops = [0, 1000, 2500, 4000, 5000].map((x) => [x, 0]);
  const first = drive([0, 0, 0], [120, 1000, 0], [150, 1000, 0]).map((ping) => fixAt(ping));
  const second = drive([300, from, 0], [690, 5000, 0], [720, 5000, 0]).map((ping) =>
    fixAt(ping, { vehicle: { id: 'relief' } }),
  );
  const snapshots = Object.fromEntries(
    [...first, ...second].map((fix) => [fix.vehicle.timestamp - T0, [fix]]),
  );
  const rows = (await eventsOf(snapshots, tripAlong(stops))).map(({ row }) => row);
  expect(new Set(rows.map((row) => row.unique_trip_id)).size).toBe(runs);
  expect(rows.filter(({ stop_id }) => stop_id === 'S2').map(({ action }) => action)).toEqual([
    runs === 1 ? 'STOPPED_OR_SKIPPED' : 'ABANDONED',
  ]);
});

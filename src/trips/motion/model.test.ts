import { describe, expect, test } from 'vitest';
import { filesToOpen } from '../../simulator/accuracyCases';
import { simulate } from '../../simulator/simulate';
import { openFiles } from '../../testing/engine';
import { T0, update } from '../../testing/feeds';
import { drive, eventsOf, fixAt, RUN, STREET, tripAlong } from '../../testing/streets';

const listing = (stops: string) => update('T1', stops, 'bus');

test('one time for stops a kilometre apart gives no run that a bus could not make', async () => {
  const events = await eventsOf(
    {
      0: [listing('S0@0 S1@200 S2@200 S3@320')],
      ...Object.fromEntries(
        [30, 60, 90, 120, 150, 180].map((time) => [time, [listing('S1@200 S2@200 S3@320')]]),
      ),
      ...Object.fromEntries([210, 240, 270, 300].map((time) => [time, [listing('S3@320')]])),
    },
    tripAlong(STREET),
  );
  expect(events[2].arrival - events[1].departure).toBeGreaterThanOrEqual(1000 / (110 / 3.6));
  expect(events.every(({ row }) => +row.departure_time <= +row.maximum_time)).toBe(true);
});

test('a stop that the timetable could not reach in time is misplaced, and moves no reported time', async () => {
  const snapshots = Object.fromEntries(
    [0, 30, 60, 90, 120, 150, 180, 210, 240, 270, 300, 330, 360, 390, 420].map((time) => [
      time,
      [listing('S0@0 S1@120 S2@240 S3@360')],
    ]),
  );
  const events = await eventsOf(snapshots, tripAlong(STREET.with(2, [40_000, 0])));
  expect(events.map(({ arrival }) => arrival)).toEqual([0, 120, 240, 360]);
});

describe('updates beside positions', () => {
  const positions = (rest: (metres: number) => object = () => ({})) =>
    drive([-60, 0, 0], ...RUN).map((ping) => [ping[0], [fixAt(ping, rest(ping[1]))]] as const);
  const both = (updates: (time: number) => object[], rest?) =>
    eventsOf(
      Object.fromEntries(positions(rest).map(([time, own]) => [time, [...own, ...updates(time)]])),
      tripAlong(STREET),
    );

  test('lose no call that they list too late, or stop listing', async () => {
    const events = await both((time) => (time >= 150 && time <= 210 ? [listing('S2@220')] : []));
    expect(events.map(({ row }) => `${row.stop_id} ${row.action}`)).toEqual(
      [0, 1, 2, 3].map((stop) => `S${stop} STOPPED_OR_SKIPPED`),
    );
  });

  test('lose no stop that the vehicle stood at and no update listed', async () => {
    const events = await both(
      (time) => [listing(time <= 0 ? 'S0@0 S2@220 S3@340' : time <= 240 ? 'S2@220 S3@340' : 'S3@340')],
      (x) => (x === 1000 ? { stopId: 'S1', currentStatus: 'STOPPED_AT' } : {}),
    );
    expect(events.map(({ row }) => row.stop_id)).toEqual(['S0', 'S1', 'S2', 'S3']);
    expect(events[1].row).toMatchObject({ action: 'STOPPED_AT', scheduled_arrival_time: String(T0 + 120) });
  });
});

describe('what a stream’s statuses mean is measured', () => {
  const SMALL = { routes: 3, stopsPerArm: 5, duration: 3600, startTime: 9 * 3600 };
  async function read(style, options = {}) {
    const simulation = simulate({ ...SMALL, style, ...options });
    const { csv, engine } = await openFiles(filesToOpen(simulation, true));
    const calls = (await csv('stop_events.csv')).flatMap((row) => {
      const truth = simulation.truth
        .find((run) => run.tripIds[0] === row.trip_id)
        ?.stops.find((stop) => String(stop.sequence) === row.stop_sequence);
      return truth && row.maximum_time && row.minimum_time && row.departure_time ? { row, truth } : [];
    });
    const doubts = (await csv('issues.csv')).filter(({ code }) => code === 'EvidenceDistrusted');
    return {
      calls,
      engine,
      doubts: doubts.map((issue) => issue.object_id),
      details: doubts.map((issue) => issue.details).join(),
    };
  }
  const share = (items, passes) => items.filter(passes).length / items.length;

  test('a report that is dated by what changed gives the departure', async () => {
    const { calls, doubts } = await read('dated');
    expect(
      share(calls, ({ row, truth }) => Math.abs(row.departure_time - truth.departure) <= 1),
    ).toBeGreaterThan(0.5);
    expect(doubts).toEqual([]);
  });

  test('STOPPED_AT from moving buses is no stay, and an issue gives the share', async () => {
    const { calls, doubts, details } = await read('nearby', { passing: 0.5 });
    const passed = calls.filter(({ truth }) => truth.arrival === truth.departure);
    expect(passed.length).toBeGreaterThan(50);
    expect(share(passed, ({ row }) => row.action === 'STOPPED_AT')).toBe(0);
    expect(doubts).toEqual(['STOPPED_AT']);
    expect(details).toMatch(/In [5-9]\d% of/);
  });

  test('stays that leave no time to run between them are doubted', async () => {
    expect((await read('blocks')).doubts).toContain('statuses');
    expect((await read('nyct')).doubts).toEqual([]);
  });

  test('a trip’s curve passes through its calls, beside its evidence', async () => {
    const { calls, engine } = await read('plain');
    const run = (await engine.runCurve(calls[calls.length >> 1].row.unique_trip_id))!;
    const served = run.stops.filter(({ call }) => call);
    for (const { call, along } of served) expect(run.curve).toContainEqual([call!.departure, along]);
    expect(
      run.curve.filter(
        ([time, along], at) => at > 0 && (time < run.curve[at - 1][0] || along < run.curve[at - 1][1]),
      ),
    ).toEqual([]);
    for (const evidence of [run.fixes, run.stays, run.predictions, run.scheduled])
      expect(evidence.length).toBeGreaterThan(served.length / 3);
  });
});

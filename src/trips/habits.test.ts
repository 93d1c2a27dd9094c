import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { median } from '../base/statistics';
import { filesToOpen } from '../simulator/accuracyCases';
import { distorted, DISTORTIONS, headerOff, reportsOff, stopTimesOff } from '../testing/distortions';
import { simulate } from '../simulator/simulate';
import { openFiles } from '../testing/engine';
import { isTimedCall } from '../testing/field/scores';

const SMALL = { routes: 2, stopsPerArm: 4, headway: 900, duration: 2400, startTime: 23.7 * 3600 };

async function open(simulation, skippedRepairs = []) {
  const opened = await openFiles(filesToOpen(simulation, true), {
    settings: { validate: false, skippedRepairs },
  });
  const issues = (await opened.csv('issues.csv')).filter(({ code }) => code !== 'EvidenceDistrusted');
  return { ...opened, calls: (await opened.csv('stop_events.csv')).filter(isTimedCall), issues };
}

const sound = new Map();
async function compare(style, distortion, skippedRepairs = []) {
  const simulation = simulate({ ...SMALL, style });
  if (!sound.has(style)) sound.set(style, (await open(simulation)).calls);
  const wanted = sound.get(style);
  const got = await open(distorted(simulation, distortion), skippedRepairs);
  const twins = wanted.map((call) => [
    call,
    got.calls.find(
      (other) =>
        other.stop_id.endsWith(call.stop_id) && Math.abs(other.departure_time - call.departure_time) <= 45,
    ),
  ]);
  const share = (test) => twins.filter(([call, twin]) => twin && test(call, twin)).length / wanted.length;
  expect(wanted.length).toBeGreaterThan(40);
  return {
    ...got,
    kept: share(() => true),
    matched: share((call, twin) => twin.scheduled_departure_time === call.scheduled_departure_time),
    growth: got.calls.length / wanted.length,
  };
}

describe('a whole stream that is off', () => {
  const CASES = [
    ['localStopTimes', 'plain', 'stop-times'],
    ['localStopTimes', 'kept', 'stop-times'],
    ['slowHeader', 'plain', 'header-clock'],
    ['slowHeader', 'delays', 'header-clock'],
    ['fastHeader', 'gps', undefined],
    ['fastHeader', 'plain', 'header-clock'],
    ['frozenHeader', 'plain', 'header-clock'],
    ['futureReports', 'status', 'report-clock'],
    ['unrolledDate', 'kept', 'dates'],
    ['swappedCoordinates', 'gps', 'coordinates'],
    ['prefixedIds', 'delays', 'ids'],
    ['sequencesByPlaceInList', 'plain', 'sequences'],
    ['reversedLists', 'plain', 'lists'],
    ['reversedLists', 'delays', 'lists'],
    ['stuckStop', 'plain', undefined],
    ['repeatedEntries', 'plain', 'lists'],
    ['staleEntities', 'plain', 'stale'],
  ];

  test.each(CASES)('%s, in the style %s, loses nothing', async (name, style, kind) => {
    const { kept, matched, growth, issues } = await compare(style, DISTORTIONS[name]);
    expect(Math.min(kept, matched)).toBeGreaterThanOrEqual(0.95);
    expect(growth).toBeLessThanOrEqual(1.03);
    if (kind)
      expect(issues.map(({ code, object_id }) => `${code} ${object_id}`)).toContain(`StreamRepaired ${kind}`);
  });

  test.each([
    ['gps', headerOff(-3600), 'header-clock'],
    ['gps', reportsOff(3600), 'report-clock'],
    ['delays', headerOff(-600), 'header-clock'],
  ])('is told by the timetable where file names give no time: %s, %#', async (style, distortion, kind) => {
    const simulation = distorted(simulate({ ...SMALL, style }), distortion);
    const snapshots = () =>
      Array.from(simulation.snapshots(), ({ bytes }, at) => ({ name: `feed-${at}.pb`, bytes }));
    const { issues, calls } = await open({ ...simulation, snapshots });
    expect(issues.map(({ object_id }) => object_id)).toEqual([kind]);
    expect(Math.abs(median(calls.map(({ delay }) => Number(delay))))).toBeLessThan(150);
  });

  test('is left as it is where the repair is switched off, and the issue says so', async () => {
    const { kept, issues } = await compare('gps', DISTORTIONS.swappedCoordinates, ['coordinates']);
    expect(kept).toBe(0);
    expect(issues.map(({ code }) => code).sort()).toEqual(['NoStopsServed', 'StreamRepaired']);
    expect(issues.find(({ code }) => code === 'StreamRepaired').details).toContain('switched off');
  });

  test.each(['plain', 'kept', 'passed', 'delays', 'status', 'gps', 'nyct'])(
    'is not suspected of a sound feed in the style %s',
    async (style) => {
      expect((await open(simulate({ ...SMALL, style }))).issues).toEqual([]);
    },
  );

  test('never loses calls in silence', async () => {
    const seconds = fc.oneof(
      fc.integer({ min: -12, max: 12 }).map((hours) => 3600 * hours),
      fc.integer({ min: -90_000, max: 90_000 }),
    );
    const fault = fc.oneof(
      fc.constantFrom(...Object.keys(DISTORTIONS)).map((name) => [name, 0]),
      fc.tuple(fc.constantFrom('headerOff', 'reportsOff', 'stopTimesOff'), seconds),
    );
    const style = fc.constantFrom('plain', 'kept', 'passed', 'next', 'delays', 'status', 'gps');
    await fc.assert(
      fc.asyncProperty(style, fault, async (style, [name, by]) => {
        const distortion = DISTORTIONS[name] ?? { headerOff, reportsOff, stopTimesOff }[name](by);
        const { growth, issues } = await compare(style, distortion);
        const isSaid = issues.some(({ code }) =>
          ['StreamRepaired', 'ReportsUnused', 'NoStopsServed'].includes(code),
        );
        expect(growth >= 0.8 || isSaid).toBe(true);
      }),
      { seed: 1, numRuns: 30, endOnFailure: true },
    );
  });
});

test.each(['secondListings', 'coupledCars', 'timetablePhantoms', 'unknownTrips', 'secondLaps'])(
  '%s leave one run',
  async (name) => {
    const { kept, matched, growth } = await compare('plain', DISTORTIONS[name]);
    expect(Math.min(kept, matched)).toBeGreaterThanOrEqual(0.97);
    expect(growth).toBeLessThanOrEqual(1.03);
  },
);

test.each([
  ['secondLaps', 'status', 'stops_and_time'],
  ['secondLaps', 'gps', 'path_and_time'],
  ['onlyRoutes', 'gps', 'path_and_time'],
  ['unknownTrips', 'gps', 'path_and_time'],
  ['noTrips', 'gps', 'path_and_time'],
])('with %s, runs in the style %s are matched by %s', async (name, style, by) => {
  const { kept, matched, growth, csv } = await compare(style, DISTORTIONS[name]);
  expect(kept).toBeGreaterThanOrEqual(0.9);
  expect(matched).toBeGreaterThanOrEqual(0.85);
  expect(growth).toBeLessThanOrEqual(1.05);
  expect((await csv('trips.csv')).map((trip) => trip.matched_by)).toContain(by);
});

test.each(['plain', 'kept', 'passed', 'next', 'delays', 'status', 'nyct'])(
  'a change of platform is the same call, with its delay, in the style %s',
  async (style) => {
    const simulation = simulate({ ...SMALL, style });
    const [{ calls: wanted }, { calls, csv }] = [
      await open(simulation),
      await open(distorted(simulation, DISTORTIONS.platformChanges)),
    ];
    const summary = (rows) =>
      rows.map((row) => `${row.trip_id} ${row.stop_name} ${row.scheduled_arrival_time}`).sort();
    expect(summary(calls)).toEqual(summary(wanted));
    const moved = calls.filter(
      (call) => !wanted.some((old) => old.trip_id === call.trip_id && old.stop_id === call.stop_id),
    );
    expect(moved.length).toBeGreaterThan(wanted.length / 5);
    expect((await csv('stop_events.csv')).filter(({ action }) => action === 'ABANDONED')).toEqual([]);
  },
);

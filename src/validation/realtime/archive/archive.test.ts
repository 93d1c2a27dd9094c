import { describe, expect, test } from 'vitest';
import type { InputFile } from '../../../pipeline/api';
import { simulate } from '../../../simulator/simulate';
import {
  change,
  feedOf,
  line,
  modifications,
  MODIFIED,
  RUN,
  stopEntity,
  updateAt,
  WORKS,
} from '../../../testing/detours';
import { fileOf, filesOf, openFiles, testEngine } from '../../../testing/engine';
import { encodeFeed, recording, T0, update } from '../../../testing/feeds';
import { feedFiles, type Files, SMALL_FEED } from '../../../testing/schedules';
import { CATALOGUE } from '../../catalogue';
import { ARCHIVE_RULES } from '.';

const run = (trip: object = {}, stops = 'A@10 B@200', vehicle = 'bus') => update('T1', stops, vehicle, trip);
const listing = (...stopTimeUpdate: object[]) => ({ tripUpdate: { trip: { tripId: 'T1' }, stopTimeUpdate } });
const vehicle = (position: object = {}, id = 'bus', tripId = 'T1') => ({
  vehicle: {
    trip: { tripId, routeId: 'R' },
    vehicle: { id },
    position: { latitude: 45.005, longitude: 7, ...position },
  },
});
const scheduled = (entity: object, changes: Files = {}) => [
  ...recording({ 0: [entity] }),
  ...feedFiles(changes),
];
const every = (
  times: number[],
  entities: (time: number) => object[] = (time) => [run({}, `A@${time + 10}`)],
) => recording(Object.fromEntries(times.map((time) => [time, entities(time)])));
const named = (time: number, fetched: number, entities = [run()]) =>
  fileOf(`feed_${T0 + fetched}.pb`, encodeFeed(time, entities));
const both = (position: object) => [
  ...recording({ 0: [run()] }, 'updates'),
  ...recording({ 0: [position] }, 'positions'),
];
const frequent = (exact: number) => ({
  'frequencies.txt': `trip_id,start_time,end_time,headway_secs,exact_times\nT1,08:00:00,14:00:00,600,${exact}\n`,
});
const stopTimes = (from: string, to: string) => ({
  'stop_times.txt': (SMALL_FEED['stop_times.txt'] as string).replace(from, to),
});
const calendar = (from: string, to: string) => ({
  'calendar.txt': (SMALL_FEED['calendar.txt'] as string).replace(from, to),
});
const SHAPED = {
  'shapes.txt': 'shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\nL,45,7,1\nL,45.02,7,2\n',
  'trips.txt': 'route_id,service_id,trip_id,shape_id\nR,S,T1,L\n',
};
const DATED = { startDate: '20250312', startTime: '12:00:00' };
const HALF_MINUTES = [0, 30, 60, 90, 120, 150, 180, 210];
const strangers = (count: number) => [
  ...recording({ 0: Array.from({ length: count }, (_, at) => update(`x${at}`, 'A@10')) }),
  ...feedFiles(),
];

/** For each rule: files on which it fires, and the nearest on which it does not. */
const onDetour = (works: object[]) => [
  ...line(),
  ...feedOf((now) => [...works, ...updateAt(now, MODIFIED, RUN)]),
];

const CASES: Record<string, [InputFile[], InputFile[]]> = {
  DuplicateSnapshot: [[named(0, 0), named(0, 5)], every([0, 30])],
  ContentChangedWithSameTimestamp: [
    [named(0, 0), named(0, 5, [run({}, 'A@20')])],
    [named(0, 0), named(0, 5)],
  ],
  SnapshotOutOfOrder: [[named(0, 0), named(30, 30), named(20, 40)], every([0, 20, 30])],
  SlowRefresh: [every([0, 36]), every([0, 35])],
  FeedOutage: [every([0, 30, 60, 400]), every([0, 30, 60, 200])],
  FrozenFeed: [every(HALF_MINUTES, () => [run()]), every(HALF_MINUTES)],
  OldHeaderTimestamp: [[named(0, 66)], [named(0, 65)]],
  HeaderTimestampInFuture: [[named(61, 0)], [named(60, 0)]],
  TripFlickers: [every([0, 30, 60], (time) => (time === 30 ? [] : [run()])), every([0, 30, 60])],
  TripIdChanged: [every([0, 30], (time) => [update(`t${time}`, 'A@100 B@200', 'bus')]), every([0, 30])],
  IdMissingFromOtherFeed: [both(vehicle({}, 'bus', 'T2')), both(vehicle())],
  VehicleTripMismatch: [both(vehicle({}, 'tram')), both(vehicle())],
  ScheduleFromOtherPeriod: [scheduled(run(), calendar('20250101', '20250601')), scheduled(run())],
  TripIdsDifferFromSchedule: [strangers(30), strangers(3)],
  UnknownTripId: [
    scheduled(update('T9', 'A@10')),
    scheduled(update('T9', 'A@10', '', { scheduleRelationship: 'ADDED' })),
  ],
  UnknownRouteId: [scheduled(run({ routeId: 'Q' })), scheduled(run())],
  AddedTripInSchedule: [
    scheduled(run({ scheduleRelationship: 'ADDED' })),
    scheduled(run({ scheduleRelationship: 'ADDED', ...DATED })),
  ],
  TripOnOtherRoute: [scheduled(run({ routeId: 'Q' })), scheduled(run())],
  TripInOtherDirection: [scheduled(run({ directionId: 1 })), scheduled(run({ directionId: 0 }))],
  StartTimeNotScheduled: [
    scheduled(run(DATED)),
    scheduled(run({ ...DATED, scheduleRelationship: 'DUPLICATED' })),
  ],
  StartTimeOffHeadway: [
    scheduled(run({ ...DATED, startTime: '12:01:00' }), frequent(1)),
    scheduled(run(DATED), frequent(1)),
  ],
  FrequencyTripWithoutStart: [scheduled(run(), frequent(0)), scheduled(run(DATED), frequent(0))],
  FrequencyTripNotUnscheduled: [
    scheduled(run({ scheduleRelationship: 'SCHEDULED' }), frequent(0)),
    scheduled(run(), frequent(0)),
  ],
  FrequencyTripWithoutVehicle: [scheduled(run({}, 'A@10', ''), frequent(0)), scheduled(run(), frequent(0))],
  TimetabledTripUnscheduled: [
    scheduled(run({ scheduleRelationship: 'UNSCHEDULED' })),
    scheduled(run({ scheduleRelationship: 'UNSCHEDULED' }), frequent(0)),
  ],
  TripNotScheduledThatDay: [
    scheduled(run(), calendar('S,1,1,1', 'S,1,1,0')),
    scheduled(run({ startDate: '20250311' }), calendar('S,1,1,1', 'S,1,1,0')),
  ],
  UnknownStopId: [scheduled(run({}, 'A@10 Z@20')), scheduled(run())],
  StopIsNotPlatform: [
    scheduled(run(), { 'stops.txt': 'stop_id,location_type\nA,1\nB,0\n' }),
    scheduled(run()),
  ],
  UnknownStopSequence: [scheduled(listing({ stopSequence: 4 })), scheduled(listing({ stopSequence: 3 }))],
  StopAndSequenceDisagree: [
    scheduled(listing({ stopSequence: 1, stopId: 'B' })),
    scheduled(listing({ stopSequence: 1, stopId: 'B', stopTimeProperties: { assignedStopId: 'B' } })),
  ],
  RepeatedStopWithoutSequence: [
    scheduled(run(), stopTimes(',C,', ',A,')),
    scheduled(listing({ stopSequence: 3, stopId: 'A' }), stopTimes(',C,', ',A,')),
  ],
  DelayWithoutScheduledTime: [
    scheduled(listing({ stopSequence: 2, arrival: { delay: 5 } }), stopTimes('08:03:00,08:03:30', ',')),
    scheduled(listing({ stopSequence: 2, arrival: { delay: 5 } })),
  ],
  VehicleOutsideArea: [scheduled(vehicle({ longitude: 7.03 })), scheduled(vehicle({ longitude: 7.015 }))],
  VehicleFarFromShape: [
    scheduled(vehicle({ longitude: 7.003 }), SHAPED),
    scheduled(vehicle({ longitude: 7.002 }), SHAPED),
  ],
  UnrealisticVehicleSpeed: [
    scheduled(vehicle({ speed: 45 })),
    scheduled(vehicle({ speed: 45 }), { 'routes.txt': 'route_id,route_type\nR,2\n' }),
  ],
  TripModificationsDoNotFit: [
    onDetour([modifications([change(25, 30, 'Y')]), stopEntity('Y')]),
    onDetour(WORKS),
  ],
  TripModificationsNotFound: [onDetour([]), onDetour(WORKS)],
  ChecksNotRun: [
    every([0, 30]),
    [...every([0, 30], (time) => [run({}, `A@${time}`), vehicle()]), ...feedFiles(SHAPED)],
  ],
};

describe.each(ARCHIVE_RULES.map((rule) => rule.code))('%s', (code) => {
  const codesIn = async (files: InputFile[]) =>
    (await openFiles(files)).overview.issues.map((rule) => rule.code);
  test('fires', async () => expect(await codesIn(CASES[code][0])).toContain(code));
  test('is silent', async () => expect(await codesIn(CASES[code][1])).not.toContain(code));
});

test('the catalogue has every rule of gtfs-realtime-validator', () => {
  const numbered = (letter: string, count: number) =>
    Array.from({ length: count }, (_, at) => letter + String(at + 1).padStart(3, '0'));
  // Its list skips these four numbers.
  const codes = [...numbered('E', 52), ...numbered('W', 9)].filter(
    (code) => !['E005', 'E007', 'E008', 'E014'].includes(code),
  );
  expect(CATALOGUE.flatMap((rule) => rule.alsoKnownAs ?? [])).toEqual(expect.arrayContaining(codes));
});

test('a finding counts its snapshots, and a schedule of another period gives just one', async () => {
  const files = every([0, 30, 60], (time) => [update('T9', `Z@${time + 10}`)]);
  expect(
    await (await openFiles([...files, ...feedFiles()], { shardBytes: 1 })).csv('issues.csv'),
  ).toContainEqual(
    expect.objectContaining({
      code: 'UnknownStopId',
      object_id: 'Z',
      count: '3',
      first_time: String(T0),
      last_time: String(T0 + 60),
    }),
  );
  const { overview } = await openFiles([...files, ...feedFiles(calendar('20250101', '20250601'))]);
  expect(overview.issues.filter((rule) => /^Unknown|OtherPeriod/.test(rule.code))).toMatchObject([
    { code: 'ScheduleFromOtherPeriod', count: 1 },
  ]);
});

test('a fault-free simulated feed raises no error, whichever is dropped first', async () => {
  const simulation = simulate({ duration: 5400, alerts: true });
  const snapshots = filesOf(simulation.snapshots());
  const schedule = Object.entries(simulation.schedule).map(([name, text]) => fileOf(`gtfs/${name}`, text));
  const [one, other] = await Promise.all(
    [
      [snapshots, schedule],
      [schedule, snapshots],
    ].map(async ([first, second]) => {
      const engine = testEngine();
      await engine.open(first);
      const { issues } = await engine.open(second);
      expect(issues.filter((rule) => rule.severity === 'Error' || rule.severity === 'Fatal')).toEqual([]);
      return (await engine.download('issues.csv')).text();
    }),
  );
  expect(one).toBe(other);
});

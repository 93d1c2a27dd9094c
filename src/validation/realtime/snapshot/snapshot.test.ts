import { expect, test } from 'vitest';
import { SnapshotDecoder } from '../../../realtime/decoder';
import { StopTimes } from '../../../realtime/snapshot';
import { simulate } from '../../../simulator/simulate';
import { fileOf, filesOf, openFiles } from '../../../testing/engine';
import { encodeFeed, T0 } from '../../../testing/feeds';
import { Findings } from '../../findings';
import { SNAPSHOT_RULES, SnapshotChecker } from '.';

async function codesOf(bytes: Uint8Array) {
  const decoder = new SnapshotDecoder();
  const findings = new Findings();
  const checker = new SnapshotChecker(decoder, findings);
  await checker.check(decoder.decode(bytes, new StopTimes()));
  checker.finish();
  return [...findings.finish().keys()];
}

const at = (seconds: number) => ({ time: T0 + seconds });
const call = (n: number, changes: object = {}) => ({
  stopId: `S${n}`,
  stopSequence: n,
  arrival: at(60 * n),
  departure: at(60 * n),
  scheduleRelationship: 'SCHEDULED',
  ...changes,
});
const TRIP = { tripId: 't', routeId: 'R', scheduleRelationship: 'SCHEDULED' };
const update = (changes: object = {}, trip: object = {}) => ({
  tripUpdate: {
    trip: { ...TRIP, ...trip },
    vehicle: { id: 'v' },
    timestamp: T0,
    stopTimeUpdate: [call(1), call(2)],
    ...changes,
  },
});
const vehicle = (changes: object = {}, position: object = {}) => ({
  vehicle: {
    trip: TRIP,
    vehicle: { id: 'v' },
    timestamp: T0,
    position: { latitude: 40, longitude: -74, ...position },
    ...changes,
  },
});
const feed = (...entities: object[]) => encodeFeed(0, entities);
const trip = (changes: object) => feed(update({}, changes));
const calls = (...stopTimeUpdate: object[]) => feed(update({ stopTimeUpdate }));
const second = (changes: object, ofTrip: object = {}) =>
  feed(update({ stopTimeUpdate: [call(1), call(2, changes)] }, ofTrip));
const withBytes = (...entity: number[]) => Uint8Array.of(...feed(), 0x12, entity.length, ...entity);
const NO_TIMES = { arrival: null, departure: null };
const COPY = { tripId: 'c', startDate: '20250312', startTime: '25:00:00' };
const MODIFIED = { tripId: null, routeId: null, modifiedTrip: { modificationsId: 'm', affectedTripId: 't' } };
const stop = (changes: object = {}) => ({
  stop: { stopId: 's', stopName: { translation: [{ text: 'Main' }] }, stopLat: 1, stopLon: 2, ...changes },
});
const detour = (changes: object = {}, modification: object = {}) => ({
  tripModifications: {
    selectedTrips: [{ tripIds: ['a', 'b'], shapeId: 's' }],
    serviceDates: ['20250312'],
    modifications: [{ startStopSelector: { stopSequence: 0 }, ...modification }],
    ...changes,
  },
});
const carriages = (...numbers: number[]) =>
  vehicle({ multiCarriageDetails: numbers.map((carriageSequence) => ({ carriageSequence })) });

const FAULTS: [string, Uint8Array][] = [
  ['InvalidRealtimeVersion', encodeFeed(0, [], { gtfsRealtimeVersion: '3' })],
  ['MissingIncrementality', encodeFeed(0, [], { incrementality: null })],
  ['MissingEntityId', withBytes(0x2a, 0)],
  ['DuplicateEntityId', feed({ id: 'x', ...update() }, { id: 'x', ...vehicle() })],
  ['IsDeletedInFullDataset', feed({ isDeleted: false, ...update() })],
  ['EmptyEntity', feed({})],
  ['EntityWithSeveralMessages', feed({ ...update(), ...vehicle() })],
  ['NotPosixTime', encodeFeed(0, [], { timestamp: T0 * 1000 })],
  ['NotPosixTime', feed(vehicle({ timestamp: T0 * 1000 }))],
  ['NotPosixTime', second({ arrival: { time: 3600 } })],
  ['NotPosixTime', second({ arrival: { time: (T0 + 120) * 1000 } })],
  ['MissingEntityTimestamp', feed(update({ timestamp: null }))],
  ['TimestampAfterHeader', feed(update({ timestamp: T0 + 60 }))],
  ['TimestampInFuture', feed(vehicle({ timestamp: T0 + 61 }))],
  ['StaleVehicle', feed(vehicle({ timestamp: T0 - 301 }))],
  ['MissingTripDescriptor', withBytes(0x0a, 1, 0x61, 0x1a, 0)],
  ['MissingTripId', trip({ tripId: null, directionId: 0, startDate: '20250312', startTime: '8:00:00' })],
  ['IncompleteTripDescriptor', trip({ tripId: null })],
  ['IncompleteTripDescriptor', trip({ routeId: null, scheduleRelationship: 'NEW' })],
  ['InvalidStartTime', trip({ startTime: '08:00' })],
  ['InvalidStartDate', trip({ startDate: '20250230' })],
  ['InvalidStartDate', feed(detour({ serviceDates: ['2025-03-12'] }))],
  ['IncompleteDuplicatedTrip', trip({ scheduleRelationship: 'DUPLICATED' })],
  ['ForbiddenTripProperties', feed(update({ tripProperties: COPY }))],
  ['InvalidModifiedTrip', trip({ ...MODIFIED, tripId: 't' })],
  ['InvalidModifiedTrip', trip({ ...MODIFIED, modifiedTrip: { affectedTripId: 't' } })],
  ['UnknownRealtimeValue', trip({ directionId: 2 })],
  ['DeprecatedAddedTrip', trip({ scheduleRelationship: 'ADDED' })],
  ['MissingScheduleRelationship', trip({ scheduleRelationship: null })],
  ['MissingScheduleRelationship', second({ scheduleRelationship: null })],
  ['MissingVehicleId', feed(vehicle({ vehicle: { label: 'x' } }))],
  ['TripUpdateWithoutStops', calls()],
  ['TripUpdateWithoutVehicle', feed(update({}, { tripId: 'u' }), vehicle())],
  ['DuplicateTripUpdate', feed(update(), update({ vehicle: { id: 'w' } }))],
  ['DuplicateVehicleId', feed(vehicle(), vehicle({ trip: null }))],
  ['StopUpdateWithoutStop', second({ stopId: null, stopSequence: null })],
  ['NoDataWithTimes', second({ scheduleRelationship: 'NO_DATA' })],
  ['StopUpdateWithoutTimes', second(NO_TIMES)],
  ['EmptyStopTimeEvent', second({ departure: {} })],
  ['ForbiddenScheduledTime', second({ arrival: { ...at(120), scheduledTime: T0 } })],
  ['StopSequenceRequired', second({ stopSequence: null, departureOccupancyStatus: 'FULL' })],
  ['IncompleteStopUpdate', second({ arrival: null }, { scheduleRelationship: 'NEW' })],
  ['UnscheduledMismatch', second({ scheduleRelationship: 'UNSCHEDULED' })],
  ['UnscheduledMismatch', trip({ scheduleRelationship: 'UNSCHEDULED' })],
  ['UnsortedStopUpdates', second({ stopSequence: 0 })],
  ['RepeatedStopSequence', second({ stopSequence: 1 })],
  ['SameStopTwiceInARow', second({ stopId: 'S1' })],
  [
    'LoopWithoutStopSequence',
    calls(...[1, 2, 3].map((n) => call(n, { stopId: `S${n % 2}`, stopSequence: null }))),
  ],
  ['StopTimesGoBackwards', second({ arrival: at(59) })],
  ['DepartureBeforeArrival', second({ departure: at(119) })],
  ['AssignedStopMismatch', second({ stopTimeProperties: { assignedStopId: 'X' } })],
  ['InvalidVehiclePosition', feed(vehicle({}, { latitude: 91 }))],
  ['InvalidVehiclePosition', withBytes(0x0a, 1, 0x61, 0x22, 2, 0x12, 0)],
  ['VehicleAtZeroZero', feed(vehicle({}, { latitude: 0, longitude: 0 }))],
  ['InvalidBearing', feed(vehicle({}, { bearing: 361 }))],
  ['NegativeVehicleSpeed', feed(vehicle({}, { speed: -1 }))],
  ['UnreadableEntity', withBytes(0x0a, 1, 0x61, 0x32, 2, 0x0a, 9)],
  ['InvalidCarriageDetails', feed(carriages(1, 3))],
  ['InvalidRealtimeShape', feed({ shape: { shapeId: 's', encodedPolyline: '_ibE_ibE' } })],
  ['InvalidRealtimeStop', feed(stop({ stopLat: null }))],
  ['InvalidStopTranslation', feed(stop({ stopDesc: { translation: [{ text: 'a' }, { text: 'b' }] } }))],
  ['InvalidTripModifications', feed(detour({ startTimes: ['08:00:00'] }))],
  ['InvalidTripModifications', feed(detour({}, { endStopSelector: {} }))],
  [
    'InvalidTripModifications',
    feed(
      detour({}, { replacementStops: [9, 5].map((travelTimeToStop) => ({ stopId: 's', travelTimeToStop })) }),
    ),
  ],
];

test.each(FAULTS)('%s fires on a planted fault', async (code, bytes) => {
  expect(await codesOf(bytes)).toContain(code);
});

test('every rule has a planted fault', () => {
  expect(new Set(FAULTS.map(([code]) => code))).toEqual(new Set(SNAPSHOT_RULES.map(({ code }) => code)));
});

const PLANNED = { scheduledTime: T0 };

test.each<[string, Uint8Array]>([
  ['an empty feed', feed()],
  [
    'one of each message',
    feed(update(), carriages(1, 2), stop(), detour(), {
      shape: { shapeId: 's', encodedPolyline: '_ibE_ibE??' },
    }),
  ],
  [
    'a cancelled trip without stops',
    feed({ tripUpdate: { trip: { ...TRIP, scheduleRelationship: 'CANCELED' } } }),
  ],
  [
    'a duplicated trip without stops',
    feed(
      update(),
      update({ stopTimeUpdate: [], tripProperties: COPY }, { scheduleRelationship: 'DUPLICATED' }),
    ),
  ],
  ['a modified trip beside its plain form', feed(update(), update({}, MODIFIED))],
  [
    'two runs of one trip',
    feed(update({}, { startTime: '08:00:00' }), update({}, { startTime: '08:10:00' })),
  ],
  ['a skipped stop without times', second({ ...NO_TIMES, scheduleRelationship: 'SKIPPED' })],
  ['a skipped stop with an old time', second({ arrival: at(0), scheduleRelationship: 'SKIPPED' })],
  ['NO_DATA without times', second({ ...NO_TIMES, scheduleRelationship: 'NO_DATA' })],
  [
    'NO_DATA with the planned times of a new trip',
    second(
      { arrival: PLANNED, departure: PLANNED, scheduleRelationship: 'NO_DATA' },
      { scheduleRelationship: 'NEW' },
    ),
  ],
  ['a delay of zero', second({ arrival: { delay: 0 }, departure: null })],
  ['equal times at two stops', second({ arrival: at(60) })],
  ['the two ends of a loop', second({ stopId: 'S1', stopSequence: 9 })],
  [
    'values at their limits',
    feed(vehicle({ timestamp: T0 - 300 }, { latitude: -90, longitude: 180, bearing: 360 })),
  ],
  [
    'a deletion in a differential feed',
    encodeFeed(0, [{ isDeleted: true }], { incrementality: 'DIFFERENTIAL' }),
  ],
])('%s raises nothing', async (_name, bytes) => {
  expect(await codesOf(bytes)).toEqual([]);
});

test('a requirement is a warning under 1.0 and an error under 2.0, however the stream is sharded', async () => {
  const files = ['1.0', '2.0', '2.0'].map((gtfsRealtimeVersion, n) =>
    fileOf(
      `feed_${n}.pb`,
      encodeFeed(30 * n, [update({ stopTimeUpdate: [call(1), call(2, NO_TIMES), call(3, NO_TIMES)] })], {
        gtfsRealtimeVersion,
      }),
    ),
  );
  for (const shardBytes of [1, Infinity]) {
    const issues = await (await openFiles(files, { shardBytes })).csv('issues.csv');
    expect(issues.filter(({ code }) => code === 'StopUpdateWithoutTimes')).toMatchObject([
      { severity: 'Error', count: '4', object_id: 'R' },
      { severity: 'Warning', count: '2', object_id: 'R' },
    ]);
  }
});

test('a fault-free simulated feed raises no error', async () => {
  const { csv } = await openFiles(filesOf(simulate({ duration: 3600 }).snapshots()));
  expect((await csv('issues.csv')).filter(({ severity }) => severity === 'Error')).toEqual([]);
});

test("NYCT's train ID names the vehicle", async () => {
  const codes: string[] = [];
  for (const { bytes } of simulate({ style: 'nyct', duration: 600, vehicleDescriptors: false }).snapshots())
    codes.push(...(await codesOf(bytes)));
  expect(codes).toContain('MissingEntityTimestamp');
  expect(codes).not.toContain('MissingVehicleId');
});

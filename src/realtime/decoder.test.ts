import { readdirSync, readFileSync, statSync } from 'node:fs';
import { gunzipSync, unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { sniff } from '../archive/sniff';
import { simulate } from '../simulator/simulate';
import { encodeFeed, FeedMessage, T0 } from '../testing/feeds';
import { hasSharedData, sharedPath } from '../testing/sharedData';
import { SnapshotDecoder } from './decoder';
import * as S from './snapshot';

function fast(bytes: Uint8Array) {
  const decoder = new SnapshotDecoder();
  const { header, entities, updates, positions, stopTimes: stops } = decoder.decode(bytes, new S.StopTimes());
  const text = (id: number) => (id < 0 ? '' : decoder.strings.text(id));
  const who = (index: number) => {
    const subject = decoder.subjects.all[index];
    const { tripId, routeId, directionId, startDate, startTime, relationship, vehicleId, vehicleLabel } =
      subject;
    return [tripId, routeId, directionId, startDate, startTime, relationship, vehicleId, vehicleLabel];
  };
  const stop = (row: number) => {
    const given = (flag: number, values: ArrayLike<number>) => (stops.flags[row] & flag ? values[row] : null);
    return [
      text(stops.stop[row]),
      stops.sequence[row],
      stops.flags[row] & S.RELATIONSHIP_BITS,
      given(S.HAS_ARRIVAL_TIME, stops.arrivalTime),
      given(S.HAS_ARRIVAL_DELAY, stops.arrivalDelay),
      given(S.HAS_DEPARTURE_TIME, stops.departureTime),
      given(S.HAS_DEPARTURE_DELAY, stops.departureDelay),
    ];
  };
  return JSON.stringify([
    header?.version,
    header?.timestamp,
    entities.map((entity) => [S.entityIdOf(bytes, entity), (entity.holds & S.HOLDS_ALERT) > 0]),
    updates.map((u) => [
      who(u.subject),
      u.timestamp,
      u.delay,
      Array.from({ length: u.to - u.from }, (_, at) => stop(u.from + at)),
    ]),
    positions.map((p) => [
      who(p.subject),
      p.timestamp,
      p.status,
      text(p.stop),
      p.sequence,
      p.latitude,
      p.longitude,
      p.bearing,
      p.speed,
    ]),
  ]);
}

function official(bytes: Uint8Array) {
  const { header, entity: entities = [] } = FeedMessage.toObject(FeedMessage.decode(bytes), {
    longs: Number,
  });
  type Message = typeof header;
  const who = ({ trip = {}, vehicle = {} }: Message) => [
    trip.tripId ?? '',
    trip.routeId ?? '',
    trip.directionId ?? -1,
    trip.startDate ?? '',
    trip.startTime ?? '',
    trip.scheduleRelationship ?? -1,
    vehicle.id ?? '',
    vehicle.label ?? '',
  ];
  const event = (given?: Message) => [given?.time > 0 ? given.time : null, given?.delay];
  const stop = (s: Message) => [
    s.stopId ?? '',
    s.stopSequence ?? -1,
    s.scheduleRelationship ?? 0,
    ...event(s.arrival),
    ...event(s.departure),
  ];
  const all = (field: string): Message[] => entities.map((entity: Message) => entity[field]).filter(Boolean);
  return JSON.stringify([
    header.gtfsRealtimeVersion,
    header.timestamp ?? 0,
    entities.map((entity: Message) => [entity.id, 'alert' in entity]),
    all('tripUpdate').map((u) => [who(u), u.timestamp ?? 0, u.delay, (u.stopTimeUpdate ?? []).map(stop)]),
    all('vehicle').map(({ position: at = {}, ...p }) => [
      who(p),
      p.timestamp ?? 0,
      p.currentStatus ?? -1,
      p.stopId ?? '',
      p.currentStopSequence ?? -1,
      at.latitude,
      at.longitude,
      at.bearing,
      at.speed,
    ]),
  ]);
}

describe('the fast decoder agrees with the official bindings', () => {
  test.each(['nyct', 'plain'] as const)('on a simulated %s feed', (style) => {
    const snapshots = [...simulate({ style, duration: 300, alerts: true }).snapshots()];
    expect(snapshots.map(({ bytes }) => fast(bytes))).toEqual(snapshots.map(({ bytes }) => official(bytes)));
  });

  test('on negative delays and long text', () => {
    const stopTimeUpdate = [
      { stopId: 'é'.repeat(200), arrival: { delay: -75, time: T0 }, departure: { delay: -(2 ** 31) } },
    ];
    const bytes = encodeFeed(0, [{ tripUpdate: { trip: { tripId: 't' }, delay: -1, stopTimeUpdate } }]);
    expect(fast(bytes)).toBe(official(bytes));
  });

  test.skipIf(!hasSharedData)('on every real snapshot', () => {
    const files = ['archives', 'agencies']
      .flatMap((top) =>
        readdirSync(sharedPath(top), { recursive: true }).map((name) => sharedPath(`${top}/${name}`)),
      )
      .filter((path) => statSync(path).isFile() && !path.includes('static'));
    let compared = 0;
    for (const path of files) {
      const bytes = new Uint8Array(readFileSync(path));
      const contents = path.endsWith('.zip')
        ? Object.values(unzipSync(bytes))
        : [path.endsWith('.gz') ? gunzipSync(bytes) : bytes];
      for (const content of contents.filter((content) => sniff(content) === 'protobuf')) {
        expect(fast(content) === official(content), path).toBe(true);
        compared++;
      }
    }
    expect(compared).toBeGreaterThan(350);
  });
});

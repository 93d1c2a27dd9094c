import bindings from 'gtfs-realtime-bindings';
import { fileOf } from './engine';

export const { FeedMessage } = bindings.transit_realtime;

/** 2025-03-12 12:00:00 UTC. Test feeds give times as seconds from here. */
export const T0 = 1_741_780_800;

/** Entities without an ID are numbered. */
export function encodeFeed(time: number, entities: object[], header: object = {}) {
  const message = FeedMessage.fromObject({
    header: { gtfsRealtimeVersion: '2.0', incrementality: 'FULL_DATASET', timestamp: T0 + time, ...header },
    entity: entities.map((entity, at) => ({ id: String(at), ...entity })),
  });
  return Uint8Array.from(FeedMessage.encode(message).finish());
}

/** `stops` reads like `A@30 B@90`: each stop with when it is due. A `!` after the time marks it skipped. */
export function update(tripId: string, stops: string, vehicleId = '', trip: object = {}) {
  const stopTimeUpdate = stops
    .split(' ')
    .filter(Boolean)
    .map((stop) => {
      const [stopId, due] = stop.split('@');
      const event = { time: T0 + parseInt(due) };
      return {
        stopId,
        arrival: event,
        departure: event,
        scheduleRelationship: due.endsWith('!') ? 'SKIPPED' : 'SCHEDULED',
      };
    });
  const vehicle = vehicleId ? { id: vehicleId } : undefined;
  return { tripUpdate: { trip: { tripId, routeId: 'R', ...trip }, vehicle, stopTimeUpdate } };
}

export function standing(tripId: string, stopId: string, since: number) {
  return {
    vehicle: { trip: { tripId, routeId: 'R' }, currentStatus: 'STOPPED_AT', stopId, timestamp: T0 + since },
  };
}

/** One file for each time, from its entities. */
export function recording(snapshots: Record<number, object[]>, name = 'feed') {
  return Object.entries(snapshots).map(([time, entities]) =>
    fileOf(`${name}_${T0 + Number(time)}.pb`, encodeFeed(Number(time), entities)),
  );
}

import bindings from 'gtfs-realtime-bindings';
import type { TestFile } from './app';

const { FeedMessage } = bindings.transit_realtime;

/** 2024-02-08 12:00:00 UTC. */
export const NOON = 1_707_393_600;
const STOPS = ['S1', 'S2', 'S3', 'S4', 'S5'];

export const fileOf = (name: string, content: string | Uint8Array): TestFile => ({
  name,
  mimeType: 'application/octet-stream',
  buffer: Buffer.from(content),
});

/** Five snapshots a minute apart, in which each trip passes one stop a minute. */
export function snapshots(trips: { tripId: string; routeId: string }[], start = NOON): TestFile[] {
  return STOPS.map((_, passed) => {
    const timestamp = start + passed * 60;
    const entity = trips.map((trip) => ({
      id: trip.tripId,
      tripUpdate: {
        trip,
        stopTimeUpdate: STOPS.map((stopId, index) => ({
          stopId,
          arrival: { time: start + index * 60 + 30 },
        })).slice(passed),
      },
    }));
    const message = FeedMessage.encode({ header: { gtfsRealtimeVersion: '2.0', timestamp }, entity });
    return fileOf(`feed_${timestamp}.pb`, message.finish());
  });
}

export const TWO_TRIPS = [
  { tripId: 'red-1', routeId: 'Red' },
  { tripId: 'blue-1', routeId: 'Blue' },
];

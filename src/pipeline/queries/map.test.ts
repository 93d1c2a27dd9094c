import bindings from 'gtfs-realtime-bindings';
import { expect, test } from 'vitest';
import { boundsOf } from '../../analysis/map/features';
import { fileOf, openFiles } from '../../testing/engine';
import { feedFiles } from '../../testing/schedules';
import { NO_FILTER } from '../api';
import { vehiclesAt } from '../api/map';

const EIGHT = Date.UTC(2025, 5, 2, 8) / 1000;
const { FeedMessage } = bindings.transit_realtime;

function snapshots(entityAt: (time: number) => object | null) {
  return Array.from({ length: 30 }, (_, at) => {
    const timestamp = EIGHT - 60 + at * 30;
    const content = entityAt(timestamp);
    const entity = content ? [{ id: '1', ...content }] : [];
    const message = FeedMessage.encode({ header: { gtfsRealtimeVersion: '2.0', timestamp }, entity });
    return fileOf(`feed_${timestamp}.pb`, message.finish());
  });
}

/** Four minutes from stop to stop, with ten seconds at each, where the schedule allows three and then two and a half. */
const updates = () =>
  snapshots((now) => {
    const stopTimeUpdate = ['A', 'B', 'C']
      .map((stopId, at) => ({
        stopId,
        arrival: { time: EIGHT + 10 + at * 240 },
        departure: { time: EIGHT + 20 + at * 240 },
      }))
      .filter(({ departure }) => departure.time > now);
    return stopTimeUpdate.length > 0
      ? { tripUpdate: { trip: { tripId: 'T1', routeId: 'R' }, stopTimeUpdate } }
      : null;
  });

test('a route with no shape is drawn from stop to stop', async () => {
  const { engine } = await openFiles(feedFiles());
  const { routes, bounds } = await engine.mapNetwork(NO_FILTER);
  expect(routes.features.map(({ geometry }) => geometry.coordinates.join(' '))).toEqual([
    '7,45 7,45.01 7,45.02',
  ]);
  expect(bounds).toEqual([7, 45, 7, 45.02]);
});

test('segments have speed and time lost, and follow the shape', async () => {
  const { engine } = await openFiles([
    ...updates(),
    ...feedFiles({
      'trips.txt': 'route_id,service_id,trip_id,shape_id\nR,S,T1,H\n',
      'shapes.txt':
        'shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\nH,45,7,1\nH,45.01,7,2\nH,45.015,7.01,3\nH,45.02,7,4\n',
    }),
  ]);
  const segments = await engine.mapSegments(NO_FILTER);
  // 1,112 m straight, then two legs of 963 m.
  expect(segments.features.map(({ properties }) => properties)).toMatchObject([
    { name: 'Alder → Birch', speed: 17, lost: 50 },
    { name: 'Birch → Cedar', speed: 30, lost: 80 },
  ]);
  expect(await engine.stopDetails('B', NO_FILTER)).toMatchObject({ name: 'Birch', calls: [{ delay: 70 }] });
});

test('a vehicle with no GPS is placed between its stops, and only while under way', async () => {
  const { engine } = await openFiles([...updates(), ...feedFiles()]);
  const tracks = await engine.mapTracks(NO_FILTER, EIGHT, EIGHT + 900);
  expect(vehiclesAt(tracks, EIGHT + 130).features[0].geometry.coordinates[1]).toBeCloseTo(45.005, 3);
  expect(vehiclesAt(tracks, EIGHT + 800).features).toEqual([]);
  expect(await engine.mapTracks({ ...NO_FILTER, routes: ['other'] }, EIGHT, EIGHT + 900)).toEqual([]);
});

test('GPS alone is mapped and replayed', async () => {
  const { engine } = await openFiles(
    snapshots((timestamp) => ({
      vehicle: {
        vehicle: { id: 'V' },
        timestamp,
        position: { latitude: 45 + (timestamp - EIGHT) / 1e4, longitude: 7 },
      },
    })),
  );
  expect((await engine.mapNetwork(NO_FILTER)).traces.features).toHaveLength(1);
  const [vehicle] = vehiclesAt(await engine.mapTracks(NO_FILTER, EIGHT, EIGHT + 600), EIGHT + 45).features;
  expect(vehicle.geometry.coordinates[1]).toBeCloseTo(45.0045, 4);
  expect(vehicle.properties).toMatchObject({ source: 'gps', bearing: 0 });
});

test('a stray place does not widen the view', () => {
  const places = Array.from({ length: 100 }, (_, at): [number, number] => [7, 45 + at / 100]);
  expect(boundsOf([...places, [7, -45]], 0.02)).toEqual([7, 45, 7, 45.99]);
});

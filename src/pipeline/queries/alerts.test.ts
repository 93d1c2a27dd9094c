import { expect, test } from 'vitest';
import { mtaFactsOf } from '../../realtime/alerts/mta';
import { alert, openAlerts, text } from '../../testing/alerts';
import { fileOf, openFiles, testEngine } from '../../testing/engine';
import { encodeFeed, recording, T0, update } from '../../testing/feeds';
import { hasSharedData, sharedFiles } from '../../testing/sharedData';
import { type InputFile, NO_FILTER } from '../api';

/** Each version as ID, first and last second and snapshots, which must not depend on shards. */
async function history(files: InputFile[]) {
  const [whole, cut] = await Promise.all(
    [1e9, 1].map(async (shardBytes) => (await openFiles(files, { shardBytes })).csv('alerts.csv')),
  );
  expect(cut).toEqual(whole);
  return whole.map(
    (row) =>
      `${row.alert_id} v${row.version} ${Number(row.first_seen_time) - T0}-${Number(row.last_seen_time) - T0} x${row.snapshots}`,
  );
}

const [a, changed, b] = [
  alert('a'),
  alert('a', { effect: 'DETOUR' }),
  alert('b', { headerText: text('Snow') }),
];

test('a change makes a version, and a return does not', async () => {
  expect(await history(recording({ 0: [a, b], 30: [a], 60: [b, changed], 90: [changed] }))).toEqual([
    'a v1 0-30 x2',
    'b v1 0-60 x2',
    'a v2 60-90 x2',
  ]);
});

test('an ID that is a mere position makes no version', async () => {
  const files = recording({ 0: [alert('007')], 30: [alert('009')], 60: [alert('007'), alert('008')] });
  expect(await history(files)).toEqual(['007 v1 0-60 x3', '008 v1 60-60 x1']);
});

test('in a differential feed an alert lasts until it is replaced or deleted', async () => {
  const files = [[a, b], [], [changed], [{ id: 'b', isDeleted: true }], []].map((entities, at) =>
    fileOf(`feed_${T0 + 30 * at}.pb`, encodeFeed(30 * at, entities, { incrementality: 'DIFFERENTIAL' })),
  );
  expect(await history(files)).toEqual(['a v1 0-30 x2', 'b v1 0-60 x3', 'a v2 60-120 x3']);
});

test('a row has its category, periods, texts and resolved entities', async () => {
  const headerText = {
    translation: [...text('=Fermé', 'fr').translation, ...text('Closed', 'EN').translation],
  };
  const informedEntity = [
    { routeType: 0 },
    { stopId: 'B' },
    { trip: { tripId: 'T1', startDate: '20250312' } },
  ];
  const { csv, engine } = await openAlerts({
    0: [
      alert('c', { effect: 'NO_SERVICE', headerText, informedEntity, activePeriod: [{ start: T0 }] }),
      changed,
      b,
    ],
  });
  const rows = await csv('alerts.csv');
  expect(rows.map((row) => row.category)).toEqual(['Warning', 'Informational', 'Critical']);
  expect(rows[2]).toMatchObject({
    active_periods: '2025-03-12T12:00:00+00:00/..',
    header_text: 'Closed',
    header_text_fr: "'=Fermé",
    route_ids: 'Q | R',
    stop_names: 'Birch',
    trip_instances: 'T1 20250312',
  });
  expect((await engine.rows({ table: 'alerts', filter: { ...NO_FILTER, routes: ['Q'] } }, 0, 9)).total).toBe(
    1,
  );
});

test('a trip has the alerts that touched it', async () => {
  const on = (id: string, selector: object, rest = {}) => alert(id, { informedEntity: [selector], ...rest });
  const alerts = [
    on('agency', { agencyId: 'AG' }),
    on('all-runs', { trip: { tripId: 'F' } }),
    on('second-run', { trip: { tripId: 'F', startTime: '12:10:00' } }),
    on('off-grid', { trip: { tripId: 'F', startTime: '12:11:00' } }),
    on('tomorrow', { trip: { tripId: 'F', startDate: '20250313' } }),
    on('stop', { routeId: 'R', stopId: 'C' }),
    on('other-stop', { routeId: 'R', stopId: 'B' }),
    on('other-direction', { routeId: 'R', directionId: 1 }),
    on('trams', { routeType: 0 }),
    on('over', { routeId: 'R' }, { activePeriod: [{ end: T0 - 60 }] }),
  ];
  const entities = [
    update('F', 'A@10 C@360', 'v1', { startTime: '12:00:00' }),
    update('F', 'A@600 C@960', 'v2', { startTime: '12:10:00' }),
    ...alerts,
  ];
  const { csv, engine } = await openAlerts({ 0: entities, 300: entities, 600: entities });
  const found = await Promise.all(
    (await csv('trips.csv')).map((trip) => engine.alertsOfTrip(trip.unique_trip_id)),
  );
  expect(found.map((list) => list.map(({ uniqueId }) => uniqueId.split('_')[0]))).toEqual([
    ['agency', 'all-runs', 'stop'],
    ['agency', 'all-runs', 'second-run', 'stop'],
  ]);
});

test('the MTA’s priority and IDs are read', () => {
  const informed_entity = ['MTASBWY:A:16', 'MTASBWY:C:22'].map((sort_order) => ({
    mercury_entity_selector: { sort_order },
  }));
  expect(mtaFactsOf('lmm:planned_work:123', { informed_entity })).toMatchObject({
    priority: 22,
    plannedWorkId: '123',
    elevatorId: '',
  });
  expect(mtaFactsOf('A27N#EL290X', {})).toMatchObject({
    priority: NaN,
    elevatorId: 'EL290X',
    elevatorStopId: 'A27N',
  });
});

test('the Mercury extension is read from the wire', async () => {
  const field = (tag: number[], body: number[]) => [...tag, body.length, ...body];
  const words = (given: string) => [...new TextEncoder().encode(given)];
  const extension = (body: number[]) => field([0xca, 0x3e], body);
  const selector = field([0x2a], extension(field([0x0a], words('MTASBWY:A:22'))));
  const body = [...selector, ...extension([0x08, 1, 0x10, 2, ...field([0x1a], words('Delays'))])];
  const entity = field([0x12], [...field([0x0a], words('m')), ...field([0x2a], body)]);
  const { csv } = await openFiles([fileOf('a.pb', Uint8Array.from([...encodeFeed(0, []), ...entity]))]);
  expect(await csv('alerts.csv')).toMatchObject([{ mta_priority: '22', mta_alert_type: 'Delays' }]);
});

test.each([
  ['DETOUR', false],
  ['STOP_MOVED', true],
])('under a %s alert, a vehicle off its shape is reported: %s', async (effect, isReported) => {
  const vehicle = {
    trip: { tripId: 'T1' },
    vehicle: { id: 'v' },
    position: { latitude: 45.01, longitude: 7.01 },
  };
  const { overview } = await openAlerts(
    { 0: [{ vehicle }, alert('a', { effect })] },
    {
      'trips.txt': 'route_id,service_id,trip_id,shape_id\nR,S,T1,L\n',
      'shapes.txt': 'shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\nL,45,7,1\nL,45.02,7,2\n',
    },
  );
  expect(overview.issues.some(({ code }) => code === 'VehicleFarFromShape')).toBe(isReported);
});

test('the simulated alerts break no rule', async () => {
  const engine = testEngine();
  expect((await engine.openSample()).alerts.versions).toBeGreaterThan(1);
  expect(
    (await engine.rows({ table: 'issues', filter: NO_FILTER, where: { object_type: 'alert' } }, 0, 5)).rows,
  ).toEqual([]);
}, 120_000);

test.skipIf(!hasSharedData)('BART’s alert is critical', async () => {
  const { csv } = await openFiles(sharedFiles('agencies/bart/rt/bart-alerts.pb'));
  expect(await csv('alerts.csv')).toMatchObject([
    { alert_id: 'BSA_187874', category: 'Critical', cause: 'MEDICAL_EMERGENCY', agency_ids: 'BART' },
  ]);
});

import { expect, test } from 'vitest';
import { openFiles } from '../../testing/engine';
import { recording, T0, update } from '../../testing/feeds';
import { feedFiles } from '../../testing/schedules';
import { hasSharedData, sharedFiles } from '../../testing/sharedData';
import { MISMATCHES } from '../../trips/matching/match';
import { NO_FILTER } from '../api';

const STARTS = {
  SHOWN: '12:00',
  EARLY: '11:50',
  MISSED: '12:05',
  OFF: '12:06',
  DOWN: '12:30',
  AFTER: '12:42',
  EDGE: '12:58',
  OTHER: '12:05',
  EVERY: '00:00',
};
const schedule = feedFiles({
  'routes.txt': 'route_id,route_short_name,route_type\nR,1,3\nQ,2,3\n',
  'trips.txt': `route_id,service_id,trip_id\n${Object.keys(STARTS)
    .map((id) => `${id === 'OTHER' ? 'Q' : 'R'},S,${id}\n`)
    .join('')}`,
  'stop_times.txt': `trip_id,arrival_time,departure_time,stop_id,stop_sequence\n${Object.entries(STARTS)
    .map(
      ([id, start]) =>
        `${id},${start}:00,${start}:00,A,1\n${id},${id === 'EDGE' ? '13:20:00' : `${start}:50`},,C,2\n`,
    )
    .join('')}`,
  'frequencies.txt': 'trip_id,start_time,end_time,headway_secs,exact_times\nEVERY,12:10:00,12:20:00,300,1\n',
});

/** Up from 12:00 to 12:20 and from 12:40 to 13:00. */
const minutes = Array.from({ length: 61 }, (_, minute) => minute).filter(
  (minute) => minute <= 20 || minute >= 40,
);
const alert = { alert: { informedEntity: [{ trip: { tripId: 'SHOWN' } }], effect: 'DETOUR' } };
const stream = recording({
  ...Object.fromEntries(minutes.map((minute) => [60 * minute, [update('STRAY', 'A@4000 C@4100')]])),
  0: [
    update('own-name', 'A@20 C@55', '', { startTime: '12:00:00', directionId: 0 }),
    update('OFF', '', '', { scheduleRelationship: 'CANCELED' }),
    update('STRAY', 'A@4000 C@4100'),
    alert,
  ],
  600: [update('EVERY', 'A@610 C@650', '', { startTime: '12:10:00' }), update('STRAY', 'A@4000 C@4100')],
});

test('lists the runs that were due while the feed was up and that it never showed', async () => {
  const { csv, overview, engine } = await openFiles([...stream, ...schedule]);
  const unseen = await csv('unseen_trips.csv');
  expect(unseen.map((run) => [run.scheduled_trip_id, (Number(run.scheduled_start_time) - T0) / 60])).toEqual([
    ['MISSED', 5],
    ['EVERY', 15],
    ['AFTER', 42],
  ]);
  expect(overview.scheduledTrips).toEqual({ due: 6, unseen: 3 });
  const late = await engine.rows({ table: 'unseen_trips', filter: { ...NO_FILTER, from: T0 + 1800 } }, 0, 9);
  expect(late.total).toBe(1);
});

test('says how each trip was matched or why not, and finds alerts by the scheduled ID', async () => {
  const { csv, overview, engine } = await openFiles([...stream, ...schedule]);
  const trips = await csv('trips.csv');
  const renamed = trips.find((trip) => trip.trip_id === 'own-name')!;
  expect(renamed).toMatchObject({
    scheduled_trip_id: 'SHOWN',
    matched_by: 'route_and_start',
    match_reason: '',
  });
  expect(await engine.alertsOfTrip(renamed.unique_trip_id)).toHaveLength(1);
  const { reason } = MISMATCHES.unknownId;
  expect(trips.find((trip) => trip.trip_id === 'STRAY')).toMatchObject({
    matched_by: '',
    match_reason: reason,
  });
  expect(overview.streams[0]).toMatchObject({ matched: 3, mismatches: [{ reason }] });
});

test('a schedule of a small part of the network still matches its trips', async () => {
  const others = Array.from({ length: 30 }, (_, at) => update(`X${at}`, `P${at}@60 Q${at}@90`));
  const feed = recording({ 0: [...others, update('SHOWN', 'A@20 C@55'), update('MISSED', 'A@300 C@350')] });
  expect((await openFiles([...feed, ...schedule])).overview.streams[0].matched).toBe(2);
  const [stranger] = (await openFiles([...recording({ 0: others }), ...schedule])).overview.streams;
  expect(stranger.mismatches).toEqual([{ ...MISMATCHES.otherNetwork, count: 30 }]);
});

test.skipIf(!hasSharedData)(
  'most of nyc-numbered matches a schedule with other trip IDs',
  async () => {
    const { overview } = await openFiles(
      ['archives/nyc-numbered-2023-05-29.zip', 'schedules/nyc-subway-2023-cut.zip'].flatMap(sharedFiles),
    );
    const [{ matched, trips }] = overview.streams;
    expect(matched / trips).toBeGreaterThanOrEqual(0.55);
  },
  60_000,
);

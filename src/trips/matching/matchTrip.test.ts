import { describe, expect, test } from 'vitest';
import { formatClock, gtfsDate, parseClock } from '../../base/time';
import { Subjects } from '../../realtime/descriptors';
import { type Subject, TRIP_RELATIONSHIP } from '../../realtime/subject';
import type { Schedule } from '../../schedule/schedule';
import { type Files, scheduleOf, SMALL_FEED } from '../../testing/schedules';
import { timetablesFor } from '../streams/timetables';
import { MISMATCHES } from './match';
import { matchTrip } from './matchTrip';
import { startOf } from './tripIndex';

const { ADDED, CANCELED, DELETED, DUPLICATED, NEW, REPLACEMENT } = TRIP_RELATIONSHIP;
const subjects = new Subjects();
const BLANK = subjects.all[subjects.find(undefined, undefined, undefined, '')];
const at = (time: string) => Date.parse(`2025-${time}Z`) / 1000;

/** Each trip reads `id start stops direction`, and takes three minutes a stop. */
function scheduleWith(trips: string[], changes: Files = {}) {
  const parts = trips.map((trip) => trip.split(' '));
  const calls = parts.flatMap(([id, start, stops = 'ABC']) =>
    [...stops].map((stop, call) => {
      const time = formatClock(parseClock(`${start}:00`) + 180 * call);
      return `${id},${time},${time},${stop},${call + 1}\n`;
    }),
  );
  return scheduleOf({
    'stops.txt': `stop_id,stop_name,stop_lat,stop_lon\n${[...'ABCDEF'].map((id) => `${id},${id},45,7\n`).join('')}`,
    'trips.txt': `route_id,service_id,trip_id,direction_id\n${parts.map(([id, , , way = 0]) => `R,S,${id},${way}\n`).join('')}`,
    'stop_times.txt': `trip_id,arrival_time,departure_time,stop_id,stop_sequence\n${calls.join('')}`,
    ...changes,
  });
}

const calendar = (from: string, to: string) => ({
  'calendar.txt': String(SMALL_FEED['calendar.txt']).replace('20250101,20251231', `${from},${to}`),
});

/** The match as `id date start method`, or the mismatch. The first of `stops` is due at `due`. */
function match(
  schedules: Schedule | Schedule[],
  said: Partial<Subject> | Partial<Subject>[],
  { seen = '03-12T08:01', stops = '', due = '' } = {},
) {
  const found = matchTrip(
    {
      subjects: [said].flat().map((subject) => ({ ...BLANK, ...subject })),
      firstSeen: at(seen),
      lastSeen: at(seen) + 60,
      stops: [...stops].map((stopId, call) => ({
        stopId,
        sequence: -1,
        time: call === 0 && due ? at(due) : NaN,
      })),
    },
    timetablesFor([], [schedules].flat()),
  );
  if ('reason' in found) return found;
  const start = found.offset + startOf(found.trip);
  const clock = Number.isNaN(start) ? '?' : new Date(start * 1000).toISOString().slice(5, 16);
  return `${found.trip.id} ${gtfsDate(found.day)} ${clock} ${found.by}`;
}

const plain = await scheduleWith(['T1 08:00', 'T2 08:00 CBA 1', 'LATE 24:30']);
const T1 = 'T1 20250312 03-12T08:00 trip_id';
const LATE = 'LATE 20250312 03-13T00:30 trip_id';

describe('by trip ID', () => {
  test.each([
    ['plain', { tripId: 'T1' }],
    ['padded', { tripId: ' T1  ' }],
    ['modified', { modified: { modificationsId: 'm', tripId: 'T1', startDate: '', startTime: '' } }],
    ['a later ID', [{ tripId: 'X' }, { tripId: 'T1' }]],
    ['cancelled', { tripId: 'T1', relationship: CANCELED }],
    ['deleted', { tripId: 'T1', relationship: DELETED }],
  ])('%s', (_, said) => expect(match(plain, said)).toBe(T1));

  test('other stops refute an ID, except a replacement’s', () => {
    expect(match(plain, { tripId: 'T1' }, { stops: 'DEF' })).toBe(MISMATCHES.otherStops);
    expect(match(plain, { tripId: 'T1', relationship: REPLACEMENT }, { stops: 'DEF' })).toBe(T1);
  });

  test('says what is missing', async () => {
    expect(match([], { tripId: 'T1' })).toBe(MISMATCHES.noSchedule);
    expect(match(plain, { tripId: 'X' })).toBe(MISMATCHES.unknownId);
    expect(match(plain, { vehicleId: 'V' })).toBe(MISMATCHES.unnamed);
    expect(match(await scheduleOf({ 'stop_times.txt': null }), { tripId: 'T1' })).toBe(
      MISMATCHES.noStopTimes,
    );
    const holiday = await scheduleOf({
      'calendar_dates.txt': 'service_id,date,exception_type\nS,20250312,2\n',
    });
    expect(match(holiday, { tripId: 'T1', startDate: '20250312' })).toBe(MISMATCHES.notRunning);
  });
});

describe('the service day', () => {
  test.each(['', '20250312', '20250313'])('after midnight, given as "%s"', (startDate) => {
    const seen = '03-13T00:31';
    expect(match(plain, { tripId: 'LATE', startDate }, { seen })).toBe(LATE);
    expect(match(plain, { tripId: 'LATE', startDate }, { seen, stops: 'B', due: '03-13T00:35' })).toBe(LATE);
  });

  test('a cancellation for tomorrow keeps its date', () => {
    const said = { tripId: 'T1', startDate: '20250313', relationship: CANCELED };
    expect(match(plain, said)).toBe('T1 20250313 03-13T08:00 trip_id');
  });

  test('begins at noon minus 12 hours when clocks change', async () => {
    const agency = String(SMALL_FEED['agency.txt']).replace('Etc/UTC', 'America/New_York');
    const schedule = await scheduleWith(['T 00:30'], { 'agency.txt': agency });
    // 23:30 on the evening before, by the clock.
    expect(match(schedule, { tripId: 'T' }, { seen: '03-09T04:30' })).toBe('T 20250309 03-09T04:30 trip_id');
    expect(match(schedule, { tripId: 'T' }, { seen: '11-02T05:30' })).toBe('T 20251102 11-02T05:30 trip_id');
  });

  test('picks the schedule in force', async () => {
    const old = await scheduleWith(['T1 07:55', 'LATE 24:30'], calendar('20250101', '20250630'));
    const next = await scheduleWith(['T1 08:05', 'LATE 24:40'], calendar('20250313', '20250630'));
    expect(match([next, old], { tripId: 'T1' })).toBe('T1 20250312 03-12T07:55 trip_id');
    expect(match([next, old], { tripId: 'LATE' }, { seen: '03-13T00:31' })).toBe(LATE);
    expect(match([old, next], { tripId: 'T1' }, { seen: '03-13T08:00' })).toBe(
      'T1 20250313 03-13T08:05 trip_id',
    );
    expect(match([old, next], { tripId: 'T1' }, { seen: '09-01T08:00' })).toBe(MISMATCHES.otherPeriod);
  });
});

test('NYCT IDs match by their parts, and else by their origin time', async () => {
  const [local, express] = ['X-Weekday-00_048000_R..N66R', 'X-Weekday-00_048000_R..N70R'];
  const schedule = await scheduleWith([`${local} 08:00 ABC`, `${express} 08:00 ADE`]);
  expect(match(schedule, { tripId: '048000_R..N70R' })).toContain(express);
  expect(match(schedule, { tripId: '048000_R..N' }, { stops: 'BC' })).toBe(
    `${local} 20250312 03-12T08:00 partial_id`,
  );
  expect(match(schedule, { tripId: '048000_R..N' }, { stops: 'A' })).toBe(MISMATCHES.ambiguous);
  expect(match(plain, { tripId: '048000_R..S' })).toBe('T2 20250312 03-12T08:00 route_and_start');
  expect(match(plain, { tripId: '048050_R..S' })).toBe(MISMATCHES.unknownStart);
});

test('by route, direction and start', async () => {
  const said = { routeId: 'R', startTime: '08:00:00' };
  expect(match(plain, { ...said, directionId: 1 })).toBe('T2 20250312 03-12T08:00 route_and_start');
  expect(match(plain, said)).toBe(MISMATCHES.ambiguous);
  expect(match(plain, said, { stops: 'ABC' })).toContain('T1');
  expect(match(plain, { ...said, directionId: 0 }, { stops: 'CDE' })).toBe(MISMATCHES.otherStops);
  expect(
    match(plain, { routeId: 'R', startTime: '00:30:00', startDate: '20250313' }, { seen: '03-13T00:31' }),
  ).toBe('LATE 20250312 03-13T00:30 route_and_start');
});

test('frequency-based trips', async () => {
  const schedule = await scheduleWith(['EXACT 00:00', 'LOOSE 00:00 CBA 1'], {
    'frequencies.txt':
      'trip_id,start_time,end_time,headway_secs,exact_times\nEXACT,07:00:00,25:00:00,1200,1\nLOOSE,07:00:00,09:00:00,600,0\n',
  });
  expect(match(schedule, { tripId: 'LOOSE', startTime: '08:03:00' })).toBe(
    'LOOSE 20250312 03-12T08:03 trip_id',
  );
  expect(match(schedule, { tripId: 'LOOSE' }, { stops: 'B', due: '03-12T08:03' })).toContain(' ? ');
  expect(match(schedule, { tripId: 'EXACT' }, { stops: 'B', due: '03-12T08:25' })).toContain('T08:20');
  expect(match(schedule, { tripId: 'EXACT' }, { stops: 'B', due: '03-12T08:13' })).toContain(' ? ');
  expect(
    match(schedule, { routeId: 'R', directionId: 0, startTime: '00:20:00' }, { seen: '03-13T00:21' }),
  ).toBe('EXACT 20250312 03-13T00:20 route_and_start');
});

test('extra trips match only as copies', () => {
  const copy = { tripId: 'T1b', startDate: '20250312', startTime: '08:20:00' };
  const shifted = 'T1 20250312 03-12T08:20 trip_id';
  expect(match(plain, [{ tripId: 'T1', relationship: DUPLICATED, copy }, { tripId: 'T1b' }])).toBe(shifted);
  expect(match(plain, { tripId: 'T1', relationship: ADDED, startTime: '08:20:00' })).toBe(shifted);
  const twin = { tripId: 'X', routeId: 'R', directionId: 0, startTime: '08:00:00' };
  for (const relationship of [ADDED, NEW])
    expect(match(plain, [{ ...twin, relationship }, twin])).toBe(MISMATCHES.extra);
});

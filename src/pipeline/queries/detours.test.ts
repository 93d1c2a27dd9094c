/** What the downloads, the map and the issues make of detours and extra trips. */
import { expect, test } from 'vitest';
import {
  BY_Y,
  change,
  feedOf,
  modifications,
  MODIFIED,
  openLine,
  placeOf,
  PLAIN,
  positionAt,
  timed,
  RUN,
  updateAt,
  WORKS,
} from '../../testing/detours';
import { fileOf, openFiles } from '../../testing/engine';
import { recording, T0 } from '../../testing/feeds';
import { NO_FILTER } from '../api';

const detoured = openLine(feedOf((now) => [...WORKS, ...updateAt(now, MODIFIED, RUN)]));

test('TIDES has a detour’s stops as Skipped and Added, under the schedule’s numbers', async () => {
  const { csv } = await detoured;
  const visits = await csv('stop_visits.csv');
  expect(
    visits.map((visit) =>
      [
        visit.trip_stop_sequence,
        visit.stop_id,
        visit.scheduled_stop_sequence,
        visit.schedule_relationship,
        visit.actual_arrival_time !== '',
      ].join(),
    ),
  ).toEqual([
    '1,A,10,Scheduled,true',
    '2,B,20,Skipped,false',
    '3,C,30,Skipped,false',
    '4,Y,,Added,true',
    '5,D,40,Scheduled,true',
    '6,E,50,Scheduled,true',
    '7,F,60,Scheduled,true',
  ]);
  expect(await csv('trips_performed.csv')).toMatchObject([
    { schedule_relationship: 'Scheduled', shape_id: 'detour', schedule_trip_end: '2025-03-12T12:13:00Z' },
  ]);
});

test.each([
  ['NEW', 'N1', 'Added', 'Added'],
  ['ADDED', 'N1', 'Added', 'Added'],
  ['UNSCHEDULED', 'shuttle', 'Unscheduled', ''],
  ['REPLACEMENT', 'T1', 'Scheduled', 'Scheduled'],
])(
  'TIDES has a %s trip, with its own timetable if it may have one',
  async (scheduleRelationship, tripId, ofTrip, ofFirstStop) => {
    const own = (stopId: string, at: number, time: number) => ({
      stopId,
      stopSequence: at + 1,
      ...timed(time, { scheduledTime: T0 + time - 10 }),
    });
    const { csv } = await openLine(
      feedOf((now) =>
        updateAt(now, { tripId, routeId: 'R', scheduleRelationship }, 'A@310 X@430 F@670', own),
      ),
    );
    const [start, end] = ofFirstStop ? ['2025-03-12T12:05:00Z', '2025-03-12T12:11:00Z'] : ['', ''];
    expect(await csv('trips_performed.csv')).toMatchObject([
      { schedule_relationship: ofTrip, schedule_trip_start: start, schedule_trip_end: end },
    ]);
    expect((await csv('stop_visits.csv'))[0].schedule_relationship).toBe(ofFirstStop);
  },
);

test('the map draws a detour along its shape, from where it leaves the route to where it rejoins', async () => {
  const { engine, events } = await detoured;
  const { features } = (await engine.mapNetwork(NO_FILTER)).detours;
  expect(features.map(({ properties }) => `${properties.kind} ${properties.name}`)).toEqual([
    'way Detour of route 1',
    'bypassed StopB',
    'bypassed StopC',
    'replacement Temporary Y',
  ]);
  const near = (ids: string) =>
    [...ids]
      .map(placeOf)
      .map(({ longitude, latitude }) => [expect.closeTo(longitude, 3), expect.closeTo(latitude, 3)]);
  expect(features[0].geometry.coordinates).toEqual(near('ApYYqD'));
  const highlight = await engine.mapHighlight({
    trip: events[0].unique_trip_id,
    stopOrder: null,
    stop: null,
    issue: null,
  });
  expect(highlight.features.features[0].geometry.coordinates).toEqual(near('ApYYqDDEEF'));
  expect((await engine.mapNetwork({ ...NO_FILTER, routes: ['other'] })).detours.features).toEqual([]);
});

test.each([
  ['no trip “T9”', modifications([BY_Y], { selectedTrips: [{ tripIds: ['T9'], shapeId: 'detour' }] })],
  ['modification 1 selects no stops', modifications([change(25, 30, 'Y')])],
  ['modification 2 selects no stops', modifications([BY_Y, change(30, 40, '')])],
  ['the stop “Z”', modifications([change(20, 30, 'Z')])],
  ['the shape “other”', modifications([BY_Y], { selectedTrips: [{ tripIds: ['T1'], shapeId: 'other' }] })],
])('modifications that do not fit are reported: %s', async (words, entity) => {
  const { csv } = await openLine(recording({ 0: [entity, ...WORKS.slice(1)] }));
  expect((await csv('issues.csv')).filter(({ code }) => code === 'TripModificationsDoNotFit')).toMatchObject([
    { details: expect.stringContaining(words) },
  ]);
});

test('sound modifications raise no issue, and missing ones do', async () => {
  expect(
    (await (await detoured).codes()).filter((code) => /Modifications|Unknown|Incomplete/.test(code)),
  ).toEqual([]);
  expect(await (await openLine(feedOf((now) => updateAt(now, MODIFIED, RUN)))).codes()).toContain(
    'TripModificationsNotFound',
  );
});

test('published stops are no part of the schedule’s own report', async () => {
  const { text } = await detoured;
  expect(await text('report.json')).not.toContain('Temporary');
});

test('a vehicle that is on neither its route nor its detour is still far from its shape', async () => {
  const { codes } = await openLine(recording({ 0: [...WORKS, ...positionAt(0, PLAIN, 'X@0 X@100')] }));
  expect(await codes()).toContain('VehicleFarFromShape');
});

test('the track of the MTA’s railroads is read, and not their train status', async () => {
  const stop = {
    stop_id: 'A',
    departure: { time: T0 + 60 },
    mta_railroad_stop_time_update: { track: '21', trainStatus: 'On-Time' },
  };
  const message = {
    header: { gtfs_realtime_version: '2.0', timestamp: T0 },
    entity: [{ id: '1', trip_update: { trip: { trip_id: 'T' }, stop_time_update: [stop] } }],
  };
  const { csv } = await openFiles([fileOf('feed.json', JSON.stringify(message))]);
  expect(await csv('stop_events.csv')).toMatchObject([{ track: '21' }]);
});

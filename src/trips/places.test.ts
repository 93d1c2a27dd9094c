import { describe, expect, test } from 'vitest';
import { feedOf, line, openLine, placeOf, PLAIN, positionAt, timed, updateAt } from '../testing/detours';
import { fileOf, openFiles } from '../testing/engine';
import { T0, update } from '../testing/feeds';
import { csvFile } from '../testing/schedules';

const RUN = 'A@10 B@130 C@250 D@370 E@490 F@610';
const stationOf = (id: string) => {
  const { latitude, longitude } = placeOf(id);
  return [`S${id},1,`, `${id},0,S${id}`, `${id}2,0,S${id}`].map(
    (row) => `${row},Stop${id},${latitude},${longitude}`,
  );
};
const STATIONS = csvFile(
  'stops',
  'stop_id,location_type,parent_station,stop_name,stop_lat,stop_lon',
)([...'ABCDEF'].flatMap(stationOf).join(' '));

describe('a change of platform is the same call, with its delay', () => {
  const STYLES = {
    'IDs and sequences': (stopId, at, time) => ({ stopId, stopSequence: 10 * at + 10, ...timed(time) }),
    'IDs alone': (stopId, _, time) => ({ stopId, ...timed(time) }),
    delays: (stopId) => ({ stopId, arrival: { delay: 10 } }),
  };
  const cases = Object.keys(STYLES).flatMap((style) =>
    [
      ['A', -60],
      ['A', -1000],
      ['D', 0],
      ['D', 320],
      ['F', 560],
    ].map((change) => [style, ...change]),
  );
  test.each(cases)('with %s, at %s from %d s', async (style, changed, from) => {
    const files = feedOf((now) =>
      updateAt(now, PLAIN, RUN, (id, at, time) =>
        STYLES[style](id === changed && now >= from ? `${id}2` : id, at, time),
      ),
    );
    expect((await openLine(files, STATIONS)).calls).toBe(
      [...'ABCDEF'].map((id) => `${id}${id === changed ? 2 : ''}+10`).join(' '),
    );
  });
});

test('two vehicles that are minutes apart under one ID stay two', async () => {
  const named = (stopId, _, time) => ({ stopId, ...timed(time) });
  const later = RUN.replace(/\d+/g, (time) => String(Number(time) + 200));
  const files = feedOf((now) => [
    ...updateAt(now, PLAIN, RUN, named),
    ...updateAt(now, PLAIN, later, named).map(({ tripUpdate }) => ({
      tripUpdate: { ...tripUpdate, vehicle: { id: 'W' } },
    })),
  ]);
  const { events } = await openLine(files);
  expect(events.map(({ vehicle_id }) => vehicle_id).join('')).toBe('VVVVVVWWWWWW');
});

test('a stop that the schedule puts far away moves no time', async () => {
  const stops = csvFile(
    'stops',
    'stop_id,stop_name,stop_lat,stop_lon',
  )('A,a,45,7 B,b,45.005,7 C,c,46,7 D,d,45.015,7 E,e,45.02,7 F,f,45.025,7');
  const ahead = (now: number) =>
    RUN.split(' ')
      .filter((call) => Number(call.slice(2)) >= now)
      .join(' ');
  const { events } = await openLine(
    feedOf((now) => (ahead(now) ? [update('extra', ahead(now), 'V', { scheduleRelationship: 'NEW' })] : [])),
    stops,
  );
  expect(events.map(({ arrival_time }) => Math.round((arrival_time - T0 - 10) / 60) + 0)).toEqual([
    0, 2, 4, 6, 8, 10,
  ]);
});

describe('a run with no trip ID', () => {
  const drive = (trip: object, way = RUN) => feedOf((now) => positionAt(now, trip, way));

  test('keeps its calls, unmatched, where two trips fit equally', async () => {
    const times = ['T1', 'T2'].flatMap((trip) =>
      [...'ABCDEF'].map(
        (id, at) =>
          `${trip},12:${String(2 * at).padStart(2, '0')}:00,12:${String(2 * at).padStart(2, '0')}:00,${id},${at + 1}`,
      ),
    );
    const { events, csv } = await openLine(drive({ routeId: 'R' }), {
      ...csvFile('stop_times', 'trip_id,arrival_time,departure_time,stop_id,stop_sequence')(times.join(' ')),
      ...csvFile('trips', 'route_id,service_id,trip_id,shape_id')('R,S,T1,line R,S,T2,line'),
    });
    expect(
      events
        .filter(({ arrival_time }) => arrival_time)
        .map(({ stop_id }) => stop_id)
        .join(''),
    ).toBe('ABCDEF');
    expect(await csv('trips.csv')).toMatchObject([
      { scheduled_trip_id: '', match_reason: 'More than one scheduled trip fits.' },
    ]);
  });

  test('is not made up from two fixes far apart in time', async () => {
    const fix = (id: string, time: number) => ({
      vehicle: { vehicle: { id: 'V' }, timestamp: T0 + time, position: placeOf(id) },
    });
    const { events } = await openLine(feedOf((now) => [now < 900 ? fix('A', -120) : fix('F', 900)]));
    expect(events).toEqual([]);
  });
});

test('a logbook’s IDs get back the zeros that a spreadsheet took off', async () => {
  const schedule = line({
    ...csvFile(
      'stops',
      'stop_id,stop_name,stop_lat,stop_lon',
    )('001,One,45,7 002,Two,45.01,7 003,Three,45.02,7'),
    ...csvFile(
      'stop_times',
      'trip_id,arrival_time,departure_time,stop_id,stop_sequence',
    )('T1,12:00:00,12:00:00,001,1 T1,12:02:00,12:02:00,002,2 T1,12:04:00,12:04:00,003,3'),
  });
  const rows = [1, 2, 3].map(
    (stop) => `T1,R,STOPPED_AT,${T0 + 120 * stop - 125},${T0 + 120 * stop - 95},${stop},${T0 + 120 * stop},u`,
  );
  const logbook = fileOf(
    'logbook.csv',
    [
      'trip_id,route_id,action,minimum_time,maximum_time,stop_id,latest_information_time,unique_trip_id',
      ...rows,
    ].join('\n'),
  );
  const { csv } = await openFiles([...schedule, logbook]);
  expect((await csv('stop_events.csv')).map(({ stop_id }) => stop_id)).toEqual(['001', '002', '003']);
  expect((await csv('issues.csv')).map(({ code }) => code)).toContain('StreamRepaired');
});

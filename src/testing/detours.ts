/** A line of six stops, and feeds that modify its one trip. Times are seconds from noon. */
import { encodePolyline } from '../simulator/feeds/polyline';
import { openFiles, type TestEngineOptions } from './engine';
import { recording, T0 } from './feeds';
import { csvFile, feedFiles, type Files } from './schedules';

/** Metres north and east of A. X is a stop of the schedule that no trip serves. */
const PLACES: Record<string, [number, number]> = {
  A: [0, 0],
  B: [1000, 0],
  C: [2000, 0],
  D: [3000, 0],
  E: [4000, 0],
  F: [5000, 0],
  X: [4500, 600],
  Y: [1500, 800],
  Z: [2500, 800],
  /** The corners of the detour by Y. */
  p: [0, 800],
  q: [3000, 800],
};

const degrees = ([north, east]: number[]) => ({
  latitude: 45 + north / 111_195,
  longitude: 7 + east / 78_626,
});
export const placeOf = (id: string) => degrees(PLACES[id]);

/** T1 leaves A at noon, and takes two minutes to each stop. Its sequences are 10, 20 and so on. */
export const line = (changes: Files = {}) =>
  feedFiles({
    ...csvFile(
      'stops',
      'stop_id,stop_name,stop_lat,stop_lon',
    )(
      [...'ABCDEFX']
        .map((id) => `${id},Stop${id},${placeOf(id).latitude},${placeOf(id).longitude}`)
        .join(' '),
    ),
    ...csvFile(
      'stop_times',
      'trip_id,arrival_time,departure_time,stop_id,stop_sequence',
    )(
      [...'ABCDEF']
        .map((id, at) => {
          const time = `12:${String(2 * at).padStart(2, '0')}:00`;
          return `T1,${time},${time},${id},${10 * (at + 1)}`;
        })
        .join(' '),
    ),
    ...csvFile('trips', 'route_id,service_id,trip_id,direction_id,shape_id')('R,S,T1,0,line'),
    ...csvFile(
      'shapes',
      'shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence',
    )(`line,45,7,1 line,${placeOf('F').latitude},7,2`),
    ...changes,
  });

export const stopEntity = (id: string) => ({
  id: `stop-${id}`,
  stop: {
    stopId: id,
    stopName: { translation: [{ text: `Temporary ${id}` }] },
    stopLat: placeOf(id).latitude,
    stopLon: placeOf(id).longitude,
  },
});

export const shapeEntity = (through: string) => ({
  id: 'shape',
  shape: { shapeId: 'detour', encodedPolyline: encodePolyline([...through].map(placeOf)) },
});

/** `stops` reads like `Y@240 Z`: each with its travel time, if any. Selectors are sequences or stop IDs. */
export function change(start: number | string, end: number | string | null, stops: string, delay = 0) {
  const selector = (key: number | string) =>
    typeof key === 'number' ? { stopSequence: key } : { stopId: key };
  return {
    startStopSelector: selector(start),
    endStopSelector: end === null ? undefined : selector(end),
    propagatedModificationDelay: delay,
    replacementStops: callsIn(stops).map(([stopId, time]) => ({
      stopId,
      travelTimeToStop: Number.isNaN(time) ? undefined : time,
    })),
  };
}

export const modifications = (changes: object[], fields: object = {}) => ({
  id: 'works',
  tripModifications: {
    selectedTrips: [{ tripIds: ['T1'], shapeId: 'detour' }],
    serviceDates: ['20250312'],
    modifications: changes,
    ...fields,
  },
});

export const MODIFIED = {
  modifiedTrip: { modificationsId: 'works', affectedTripId: 'T1', startDate: '20250312' },
};
export const PLAIN = { tripId: 'T1', startDate: '20250312' };

const callsIn = (text: string) =>
  text
    .split(' ')
    .filter(Boolean)
    .map((call) => [call.split('@')[0], Number(call.split('@')[1])] as const);

/** Y stands in for B and C, and the run is 10 s behind the modified timetable. */
export const BY_Y = change(20, 30, 'Y@240', 180);
export const WORKS = [modifications([BY_Y]), stopEntity('Y'), shapeEntity('ApqDF')];
export const RUN = 'A@10 Y@250 D@550 E@670 F@790';

/** The calls of `A@10 Y@250` that are still ahead. By default they go by their place from 1 alone. */
export function updateAt(
  now: number,
  trip: object,
  calls: string,
  describe = (_id: string, at: number, time: number): object => ({ stopSequence: at + 1, ...timed(time) }),
) {
  const stopTimeUpdate = callsIn(calls).flatMap(([id, time], at) =>
    time >= now ? [describe(id, at, time)] : [],
  );
  return stopTimeUpdate.length > 0
    ? [{ tripUpdate: { trip, vehicle: { id: 'V' }, timestamp: T0 + now, stopTimeUpdate } }]
    : [];
}

export const timed = (time: number, fields: object = {}) => ({
  arrival: { time: T0 + time, ...fields },
  departure: { time: T0 + time, ...fields },
});

/** A vehicle that drives straight from each place of `A@10 p@70` to the next. */
export function positionAt(now: number, trip: object, way: string, fields: object = {}) {
  const places = callsIn(way);
  const next = places.findIndex(([, time]) => time > now - 30 * Number(now >= places.at(-1)![1]));
  if (next < 0) return [];
  const to = now >= places.at(-1)![1] ? places.length - 1 : next;
  const [[fromId, left], [toId, due]] = [places[Math.max(0, to - 1)], places[to]];
  const share = due > left ? Math.min(1, (now - left) / (due - left)) : 0;
  const position = degrees(
    PLACES[fromId].map((metres, axis) => metres + share * (PLACES[toId][axis] - metres)),
  );
  return [{ vehicle: { trip, vehicle: { id: 'V' }, position, timestamp: T0 + now, ...fields } }];
}

/** A snapshot every 20 s, from before the trip starts until after it ends. */
export const feedOf = (entitiesAt: (now: number) => object[], name?: string) =>
  recording(
    Object.fromEntries(Array.from({ length: 60 }, (_, at) => [20 * at - 120, entitiesAt(20 * at - 120)])),
    name,
  ).sort((a, b) => a.path.localeCompare(b.path));

/** Arrivals are estimates, which may be a second or two from the feed's last word. */
export const roughly = (delay: string) => delay && String(10 * Math.round(Number(delay) / 10));

/** `calls` reads like `A+10 (B) Y+10`: served stops with their delays, and skipped ones in brackets. */
export async function openLine(
  files: ReturnType<typeof feedOf>,
  changes?: Files,
  options?: TestEngineOptions,
) {
  const opened = await openFiles([...line(changes), ...files], options);
  const events = await opened.csv('stop_events.csv');
  const calls = events
    .map(({ stop_id, action, delay }) =>
      action === 'SKIPPED'
        ? `(${stop_id})`
        : action.startsWith('STOPPED')
          ? `${stop_id}+${roughly(delay)}`
          : `${stop_id}:${action}`,
    )
    .join(' ');
  const codes = async () => (await opened.csv('issues.csv')).map(({ code }) => code);
  return { ...opened, events, calls, codes };
}

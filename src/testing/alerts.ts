import { openFiles } from './engine';
import { recording } from './feeds';
import { feedFiles, type Files } from './schedules';

export const text = (words: string, language = 'en') => ({ translation: [{ text: words, language }] });

/** An entity that breaks no rule, about route R, with some fields changed. */
export const alert = (id: string, changes: object = {}) => ({
  id,
  alert: {
    informedEntity: [{ routeId: 'R' }],
    headerText: text('Works'),
    descriptionText: text('Until noon'),
    ...changes,
  },
});

/** The small feed, with a second route Q. F runs on R exactly every ten minutes, and G about as often. */
export const ALERT_SCHEDULE: Files = {
  'routes.txt':
    'route_id,agency_id,route_short_name,route_long_name,route_type\nR,AG,1,North Line,3\nQ,AG,2,Tram,0\n',
  'trips.txt': 'route_id,service_id,trip_id,direction_id\nR,S,T1,0\nR,S,F,0\nR,S,G,0\n',
  'stop_times.txt': `trip_id,arrival_time,departure_time,stop_id,stop_sequence\n${['T1', 'F', 'G'].map((id) => `${id},12:00:00,12:00:00,A,1\n${id},12:06:00,12:06:00,C,2\n`).join('')}`,
  'frequencies.txt':
    'trip_id,start_time,end_time,headway_secs,exact_times\nF,12:00:00,14:00:00,600,1\nG,12:00:00,14:00:00,600,0\n',
};

export const openAlerts = (snapshots: Record<number, object[]>, changes: Files = {}) =>
  openFiles([...recording(snapshots), ...feedFiles({ ...ALERT_SCHEDULE, ...changes })]);

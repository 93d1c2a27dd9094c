/** Shorthand for the files of invented feeds. */
import { type Files, SMALL_FEED } from '../schedules';

export type NoticeCase = [name: string, files: Files, totals: Record<string, number>];

export const table = (name: string, ...lines: string[]): Files => ({
  [`${name}.txt`]: `${lines.join('\n')}\n`,
});
export const plus = (name: string, ...lines: string[]): Files => ({
  [`${name}.txt`]: `${SMALL_FEED[`${name}.txt`]}${lines.join('\n')}\n`,
});
export const STOPS = ['A,Alder,45.00,7.0', 'B,Birch,45.01,7.0', 'C,Cedar,45.02,7.0'];
export const TIMES = 'trip_id,arrival_time,departure_time,stop_id,stop_sequence';
export const CALENDAR =
  'service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date';
export const SHAPES = 'shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence,shape_dist_traveled';
export const feedInfo = (...ends: string[]) =>
  table(
    'feed_info',
    'feed_publisher_name,feed_publisher_url,feed_lang,feed_version,feed_start_date,feed_end_date,feed_contact_url',
    ...ends.map((end) => `Town,https://example.com,en,1,${end}`),
  );
/** A trip from A to C that leaves at eight, with the distances of the two stops where they are given. */
export const run = (id: string, ...distances: number[]) =>
  [`${id},08:00:00,08:00:00,A,1`, `${id},08:06:00,08:06:00,C,2`].map((row, at) =>
    distances.length > 0 ? `${row},${distances[at]}` : row,
  );

export const box = (x: number, y: number) => [
  [
    [x, y],
    [x + 1, y],
    [x + 1, y + 1],
    [x, y + 1],
    [x, y],
  ],
];
export const zone = (id: string, coordinates: unknown, more = {}) => ({
  type: 'Feature',
  id,
  properties: {},
  geometry: { type: 'Polygon', coordinates },
  ...more,
});
export const zones = (...features: unknown[]): Files => ({
  'locations.geojson': JSON.stringify({ type: 'FeatureCollection', features }),
});

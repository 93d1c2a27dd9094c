import { Pacer } from '../base/pacer';
import { readTable } from '../schedule/reading/readTable';
import { Schedule } from '../schedule/schedule';
import type { ValidationOptions } from '../validation/schedule/check';
import { validateSchedule } from '../validation/schedule/validate';
import { fileOf } from './engine';

/** File contents by name; `null` removes a file. */
export type Files = Record<string, string | Uint8Array | null>;

/** Breaks no rule. Trip T1 runs north from A to C at 08:00 on every day of 2025, with stops 1.1 km apart. */
export const SMALL_FEED: Files = {
  'agency.txt':
    'agency_id,agency_name,agency_url,agency_timezone,agency_lang\nAG,Town Buses,https://example.com,Etc/UTC,en\n',
  'stops.txt':
    'stop_id,stop_name,stop_lat,stop_lon\nA,Alder,45.00,7.0\nB,Birch,45.01,7.0\nC,Cedar,45.02,7.0\n',
  'routes.txt': 'route_id,agency_id,route_short_name,route_long_name,route_type\nR,AG,1,North Line,3\n',
  'trips.txt': 'route_id,service_id,trip_id,direction_id\nR,S,T1,0\n',
  'stop_times.txt':
    'trip_id,arrival_time,departure_time,stop_id,stop_sequence\nT1,08:00:00,08:00:00,A,1\nT1,08:03:00,08:03:30,B,2\nT1,08:06:00,08:06:00,C,3\n',
  'calendar.txt':
    'service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\nS,1,1,1,1,1,1,1,20250101,20251231\n',
  'feed_info.txt':
    'feed_publisher_name,feed_publisher_url,feed_lang,feed_start_date,feed_end_date,feed_version,feed_contact_email\nTown Buses,https://example.com,en,20250101,20251231,1,data@example.com\n',
};

/** Writes a file from its rows, which are parted by spaces. */
export const csvFile =
  (name: string, header: string) =>
  (rows: string): Files => ({ [`${name}.txt`]: `${header} ${rows} `.replaceAll(' ', '\n') });

const changed = (changes: Files) =>
  Object.entries({ ...SMALL_FEED, ...changes }).filter(([, content]) => content !== null) as [
    string,
    string | Uint8Array,
  ][];

/** The small feed with some files changed, as a dropped folder. */
export const feedFiles = (changes: Files = {}, folder = 'feed') =>
  changed(changes).map(([name, content]) => fileOf(`${folder}/${name}`, content));

export async function scheduleOf(changes: Files = {}) {
  const files = changed(changes);
  const bytesOf = (content: string | Uint8Array) =>
    typeof content === 'string' ? new TextEncoder().encode(content) : content;
  const tables = await Promise.all(
    files
      .filter(([name]) => name.endsWith('.txt'))
      .map(([name, content]) => readTable(name, name, [bytesOf(content)])),
  );
  const locations = (changes['locations.geojson'] as string | undefined) ?? null;
  return new Schedule({ path: 'feed', subfolder: '', tables, locations, otherFiles: [] }, 'feed');
}

export const OPTIONS: ValidationOptions = {
  maxIssues: 1000,
  speedLimits: {},
  today: Date.UTC(2025, 5, 1) / 86_400_000,
};

/** The issues of the small feed with some files changed, as of June 2025. */
export async function issuesIn(changes: Files = {}, options: Partial<ValidationOptions> = {}) {
  return validateSchedule(await scheduleOf(changes), { ...OPTIONS, ...options }, new Pacer());
}

/** Shorthand for declaring files and fields. */
import type { FieldSpec, FieldType, FileSpec } from './types';

type Kind = FieldType | Omit<FieldSpec, 'presence'>;

const withPresence =
  (presence: FieldSpec['presence']) =>
  (kind: Kind): FieldSpec => ({ ...(typeof kind === 'string' ? { type: kind } : kind), presence });

export const required = withPresence('required');
export const recommended = withPresence('recommended');
export const optional = withPresence('optional');
export const conditional = withPresence('conditional');

export const positive = (type: FieldType): Kind => ({ type, sign: 'positive' });
export const nonNegative = (type: FieldType): Kind => ({ type, sign: 'non-negative' });
export const nonZero = (type: FieldType): Kind => ({ type, sign: 'non-zero' });

export const oneOf = (values: Record<string, string>): Kind => ({ type: 'enum', values });
/** An enum whose values count from 0. */
export const numbered = (...meanings: string[]): Kind => oneOf(Object.fromEntries(meanings.entries()));

/** Each target is written `stops.stop_id`. */
export function idOf(...targets: string[]): Kind {
  const references = targets.map((target) => {
    const [table, field] = target.split('.');
    return { file: table === 'locations' ? 'locations.geojson' : `${table}.txt`, field };
  });
  return { type: 'id', references };
}

/** `key` lists fields with spaces between them; `*` stands for all. */
export function file(
  name: string,
  presence: FileSpec['presence'],
  key: string,
  fields: FileSpec['fields'],
): FileSpec {
  return { name, presence, key: key === '*' ? Object.keys(fields) : key.split(' ').filter(Boolean), fields };
}

export const AGENCY = idOf('agency.agency_id');
export const STOP = idOf('stops.stop_id');
export const ROUTE = idOf('routes.route_id');
export const TRIP = idOf('trips.trip_id');
export const SERVICE = idOf('calendar.service_id', 'calendar_dates.service_id');
export const NO_OR_YES = numbered('No', 'Yes');
export const UNKNOWN_YES_OR_NO = numbered('Unknown', 'Yes', 'No');
export const CONTINUOUS_STOPPING = numbered(
  'Continuous',
  'Not continuous',
  'Phone the agency',
  'Ask the driver',
);

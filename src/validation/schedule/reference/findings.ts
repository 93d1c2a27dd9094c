/** The objects that findings are about. */
import type { Stop } from '../../../schedule/network';
import type { GtfsTable } from '../../../schedule/table';
import type { ScheduledTrip } from '../../../schedule/trips';
import type { ScheduleFinding } from '../check';
import { aboutStop, placesOf } from '../plausibility/subjects';
import { objectTypeOf } from '../structure/subject';

/** For the files whose key does not name a row well. */
const ID_FIELDS: Record<string, string | undefined> = {
  'attributions.txt': 'organization_name',
  'feed_info.txt': 'feed_publisher_name',
};

export function atRow(table: GtfsTable, row: number, details: string): ScheduleFinding {
  const objectId = table.column(ID_FIELDS[table.name] ?? table.spec?.key[0] ?? '').text(row);
  return { file: table.name, row, objectType: objectTypeOf(table.name), objectId, details };
}

export function atStop(stop: Stop, details: string): ScheduleFinding {
  return { ...aboutStop(stop), geometry: placesOf([stop]) ?? placesOf([stop.parent]), details };
}

type Related = NonNullable<ScheduleFinding['related']>[number];

export const relatedTrip = ({ id }: ScheduledTrip): Related => ({ objectType: 'Trip', id });

const LOCATION_TYPES = ['a stop', 'a station', 'an entrance', 'a generic node', 'a boarding area'];
export const [PLATFORM, STATION, ENTRANCE, NODE, BOARDING_AREA] = LOCATION_TYPES.keys();

/** `undefined` for an unknown location type, which another rule reports. */
export const kindOf = (stop: Stop): string | undefined => LOCATION_TYPES[stop.locationType];

/** The objects that findings are about. */
import type { LonLat } from '../../../base/geo';
import type { Stop } from '../../../schedule/network';
import type { GtfsTable } from '../../../schedule/table';
import type { ScheduledTrip } from '../../../schedule/trips';
import type { ScheduleFinding } from '../check';

/** What a row of each file is about, and the field that names it. */
const SUBJECTS: Record<string, [objectType: string, idField: string]> = {
  'agency.txt': ['Agency', 'agency_id'],
  'attributions.txt': ['Attribution', 'organization_name'],
  'booking_rules.txt': ['BookingRule', 'booking_rule_id'],
  'calendar.txt': ['Calendar', 'service_id'],
  'fare_attributes.txt': ['Fare', 'fare_id'],
  'fare_leg_join_rules.txt': ['FareLegJoinRule', 'from_network_id'],
  'fare_products.txt': ['FareProduct', 'fare_product_id'],
  'fare_transfer_rules.txt': ['FareTransferRule', 'from_leg_group_id'],
  'feed_info.txt': ['FeedInfo', 'feed_publisher_name'],
  'frequencies.txt': ['Trip', 'trip_id'],
  'location_groups.txt': ['LocationGroup', 'location_group_id'],
  'pathways.txt': ['Pathway', 'pathway_id'],
  'routes.txt': ['Route', 'route_id'],
  'shapes.txt': ['Shape', 'shape_id'],
  'stop_times.txt': ['Trip', 'trip_id'],
  'stops.txt': ['Stop', 'stop_id'],
  'timeframes.txt': ['Timeframe', 'timeframe_group_id'],
  'transfers.txt': ['Transfer', 'from_stop_id'],
  'translations.txt': ['Translation', 'table_name'],
  'trips.txt': ['Trip', 'trip_id'],
};

export function atRow(table: GtfsTable, row: number, details: string): ScheduleFinding {
  const [objectType, idField] = SUBJECTS[table.name];
  return { file: table.name, row, objectType, objectId: table.column(idField).text(row), details };
}

export function atFile(file: string, details: string): ScheduleFinding {
  return { file, objectType: 'File', objectId: file, details };
}

export function placesOf(...stops: (Stop | null)[]): LonLat[] | undefined {
  const places = stops.flatMap((stop): LonLat[] => (stop?.located ? [[stop.longitude, stop.latitude]] : []));
  return places.length > 0 ? places : undefined;
}

export function atStop(stop: Stop, details: string): ScheduleFinding {
  const { row, id: objectId, name: objectName } = stop;
  const geometry = placesOf(stop) ?? placesOf(stop.parent);
  return { file: 'stops.txt', row, objectType: 'Stop', objectId, objectName, geometry, details };
}

type Related = NonNullable<ScheduleFinding['related']>[number];

export const relatedStop = ({ id, name }: Stop): Related => ({ objectType: 'Stop', id, name });
export const relatedTrip = ({ id }: ScheduledTrip): Related => ({ objectType: 'Trip', id });

const LOCATION_TYPES = ['a stop', 'a station', 'an entrance', 'a generic node', 'a boarding area'];
export const [PLATFORM, STATION, ENTRANCE, NODE, BOARDING_AREA] = LOCATION_TYPES.keys();

/** `undefined` for an unknown location type, which another rule reports. */
export const kindOf = (stop: Stop): string | undefined => LOCATION_TYPES[stop.locationType];

/** The linked view of agencies, stops and routes. Where an ID is repeated, its first row counts. */
import { modeOf, type Mode } from './routeTypes';
import type { GtfsTable } from './table';

export interface Agency {
  row: number;
  id: string;
  name: string;
  timeZone: string;
}

export interface Stop {
  /** Its row of stops.txt, and its index in `Schedule.stops`. */
  row: number;
  id: string;
  name: string;
  /** `NaN` where empty or unreadable. */
  latitude: number;
  longitude: number;
  /** Whether those are in range, and not both 0. */
  located: boolean;
  /** 0 where empty. */
  locationType: number;
  parent: Stop | null;
  /** 0 unknown, 1 accessible, 2 not; inherited from the parent where the stop does not say. */
  wheelchairBoarding: number;
}

export interface Route {
  row: number;
  id: string;
  agency: Agency | null;
  shortName: string;
  longName: string;
  /** The short name, else the long one, else the ID. */
  name: string;
  /** `NaN` where empty or unreadable. */
  type: number;
  mode: Mode;
  /** `#rrggbb`, or empty. */
  color: string;
  textColor: string;
}

export function byId<Item extends { id: string }>(items: readonly Item[]): Map<string, Item> {
  const found = new Map<string, Item>();
  for (const item of items) if (item.id !== '' && !found.has(item.id)) found.set(item.id, item);
  return found;
}

export function mapRows<Item>(table: GtfsTable, make: (row: number) => Item): Item[] {
  return Array.from({ length: table.rowCount }, (_, row) => make(row));
}

export function isPlace(latitude: number, longitude: number): boolean {
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 && (latitude !== 0 || longitude !== 0);
}

export function linkAgencies(table: GtfsTable): Agency[] {
  const [id, name, zone] = ['agency_id', 'agency_name', 'agency_timezone'].map((field) =>
    table.column(field),
  );
  return mapRows(table, (row) => ({ row, id: id.text(row), name: name.text(row), timeZone: zone.text(row) }));
}

export function linkStops(table: GtfsTable): Stop[] {
  const [id, name, lat, lon, type, parent, wheelchair] = [
    'stop_id',
    'stop_name',
    'stop_lat',
    'stop_lon',
    'location_type',
    'parent_station',
    'wheelchair_boarding',
  ].map((field) => table.column(field));
  const stops = mapRows<Stop>(table, (row) => ({
    row,
    id: id.text(row),
    name: name.text(row),
    latitude: lat.number(row),
    longitude: lon.number(row),
    located: isPlace(lat.number(row), lon.number(row)),
    locationType: type.number(row) || 0,
    parent: null,
    wheelchairBoarding: wheelchair.number(row) || 0,
  }));
  const known = byId(stops);
  for (const stop of stops) stop.parent = known.get(parent.text(stop.row)) ?? null;
  // A boarding area is two levels below its station. Going no higher also survives a cycle of parents.
  for (const stop of stops)
    stop.wheelchairBoarding ||=
      stop.parent?.wheelchairBoarding || stop.parent?.parent?.wheelchairBoarding || 0;
  return stops;
}

export function linkRoutes(table: GtfsTable, agencies: readonly Agency[]): Route[] {
  const [id, agency, short, long, type, color, textColor] = [
    'route_id',
    'agency_id',
    'route_short_name',
    'route_long_name',
    'route_type',
    'route_color',
    'route_text_color',
  ].map((field) => table.column(field));
  const known = byId(agencies);
  const css = (text: string): string =>
    /^#?[0-9a-f]{6}$/i.test(text) ? `#${text.slice(-6).toLowerCase()}` : '';
  return mapRows(table, (row) => ({
    row,
    id: id.text(row),
    agency: known.get(agency.text(row)) ?? (agencies.length === 1 ? agencies[0] : null),
    shortName: short.text(row),
    longName: long.text(row),
    name: short.text(row) || long.text(row) || id.text(row),
    type: type.number(row),
    mode: modeOf(type.number(row)) ?? 'other',
    color: css(color.text(row)),
    textColor: css(textColor.text(row)),
  }));
}

/** One GTFS feed: its flat tables, and the linked view of them. */
import { getOrAdd } from '../base/collections';
import { type Calls, callsOf, type StopTimes } from './calls';
import type { ScheduleData, TableData } from './data';
import { codePageFor } from './encoding';
import {
  type Agency,
  byId,
  linkAgencies,
  linkRoutes,
  linkStops,
  mapRows,
  type Route,
  type Stop,
} from './network';
import { linkServices, type Service } from './services';
import { linkShapes, type Shape } from './shapes';
import { GtfsTable } from './table';
import { timeZoneOf } from './timeZone';
import { linkTrips, type Pattern, type ScheduledTrip } from './trips';

export interface Transfer {
  row: number;
  from: Stop | null;
  to: Stop | null;
  fromRoute: Route | null;
  toRoute: Route | null;
  fromTrip: ScheduledTrip | null;
  toTrip: ScheduledTrip | null;
  /** 0 where empty. */
  type: number;
}

const noTable = (name: string): TableData => ({
  name,
  path: name,
  rowCount: 0,
  columns: [],
  lineBreaks: [],
  delimiter: ',',
  quirks: [],
});

export class Schedule {
  /** The tables that the feed has, non-standard ones too, by name. */
  readonly files: ReadonlyMap<string, GtfsTable>;
  /** Whether it is only a `stops.txt`, opened for its names and places. */
  readonly isLoneStops: boolean;
  /** The first valid agency time zone, else the one in which the stops lie. */
  readonly timeZone: string | null;
  readonly agencies: readonly Agency[];
  readonly stops: readonly Stop[];
  readonly stopsById: ReadonlyMap<string, Stop>;
  readonly routes: readonly Route[];
  readonly routesById: ReadonlyMap<string, Route>;
  readonly services: ReadonlyMap<string, Service>;
  readonly shapes: ReadonlyMap<string, Shape>;
  readonly trips: readonly ScheduledTrip[];
  readonly tripsById: ReadonlyMap<string, ScheduledTrip>;
  readonly patterns: readonly Pattern[];
  readonly calls: Calls;
  readonly stopTimes: StopTimes;
  readonly transfers: readonly Transfer[];
  /** The first and last days with any service, counted from 1970-01-01; `NaN` where there are none. */
  readonly firstDay: number;
  readonly lastDay: number;
  private readonly missing = new Map<string, GtfsTable>();

  constructor(
    readonly data: ScheduleData,
    /** Unique among the schedules that are open. */
    public name: string,
    /** Where they have been worked out before, `data` needs no stop_times.txt. */
    calls?: Calls,
  ) {
    const codePage = codePageFor(languageOf(data));
    this.files = new Map(data.tables.map((table) => [table.name, new GtfsTable(table, codePage)]));
    this.isLoneStops = data.tables.length === 1 && this.files.has('stops.txt');
    this.agencies = linkAgencies(this.table('agency.txt'));
    this.stops = linkStops(this.table('stops.txt'));
    this.timeZone = timeZoneOf(this.agencies, this.stops);
    this.stopsById = byId(this.stops);
    this.routes = linkRoutes(this.table('routes.txt'), this.agencies);
    this.routesById = byId(this.routes);
    this.services = linkServices(this.table('calendar.txt'), this.table('calendar_dates.txt'));
    this.shapes = linkShapes(this.table('shapes.txt'));
    this.calls = calls ?? callsOf(this.table('trips.txt'), this.table('stop_times.txt'));
    this.stopTimes = this.calls.stopTimes;
    ({ trips: this.trips, patterns: this.patterns } = linkTrips(this));
    this.tripsById = byId(this.trips);
    this.transfers = this.linkTransfers();
    const active = [...this.services.values()].filter((service) => !Number.isNaN(service.firstDay));
    this.firstDay = active.reduce(
      (day, service) => Math.min(day, service.firstDay),
      active[0]?.firstDay ?? NaN,
    );
    this.lastDay = active.reduce((day, service) => Math.max(day, service.lastDay), active[0]?.lastDay ?? NaN);
  }

  /** A file that the feed lacks is a table with no rows. */
  table(name: string): GtfsTable {
    return this.files.get(name) ?? getOrAdd(this.missing, name, () => new GtfsTable(noTable(name), ''));
  }

  private linkTransfers(): Transfer[] {
    const table = this.table('transfers.txt');
    return mapRows(table, (row) => {
      const find = <Item>(items: ReadonlyMap<string, Item>, field: string): Item | null =>
        items.get(table.column(field).text(row)) ?? null;
      return {
        row,
        from: find(this.stopsById, 'from_stop_id'),
        to: find(this.stopsById, 'to_stop_id'),
        fromRoute: find(this.routesById, 'from_route_id'),
        toRoute: find(this.routesById, 'to_route_id'),
        fromTrip: find(this.tripsById, 'from_trip_id'),
        toTrip: find(this.tripsById, 'to_trip_id'),
        type: table.column('transfer_type').number(row) || 0,
      };
    });
  }
}

function languageOf({ tables }: ScheduleData): string {
  const first = (name: string, field: string): string => {
    const table = tables.find((candidate) => candidate.name === name);
    return (table && new GtfsTable(table, codePageFor('')).column(field).text(0)) ?? '';
  };
  return first('agency.txt', 'agency_lang') || first('feed_info.txt', 'feed_lang');
}

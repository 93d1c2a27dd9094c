/** From a logbook's cells to its trips. A bad row is reported and left out. */
import { getOrAdd } from '../base/collections';
import { parseGtfsDate } from '../base/time';
import { GtfsTable } from '../schedule/table';
import type { StopEvent } from '../trips/events/trip';
import { ACTIONS, BASES } from '../trips/events/vocabulary';
import { parseCount, parseTime, unguarded } from './cells';
import type { ImportedLogbook } from './form';
import type { Book, Log } from './log';
import { restoreOrder, runsBackward } from './order';

export type NoteBadRow = (line: number, details: string) => void;

class Cells {
  readonly table: GtfsTable;
  private readonly texts = new Map<string, string[]>();
  private readonly times = new Map<string, (number | string)[]>();

  constructor(data: ImportedLogbook) {
    this.table = new GtfsTable(data, 'windows-1252');
  }

  text(name: string, row: number): string {
    const column = this.table.column(name);
    return getOrAdd(this.texts, name, () => column.values.map(unguarded))[column.codes[row]];
  }

  time(name: string, row: number): number | string {
    const column = this.table.column(name);
    return getOrAdd(this.times, name, () => column.values.map(parseTime))[column.codes[row]];
  }
}

export function readBook(data: ImportedLogbook, note: NoteBadRow): Book {
  const cells = new Cells(data);
  const { table } = cells;
  const idColumn = table.has('unique_trip_id') ? 'unique_trip_id' : 'trip_id';
  const byId = new Map<string, Log>();
  const stopNames = new Map<string, string>();
  const places = new Map<StopEvent, number>();
  const isNumbered = table.has('stop_order');
  let [rowCount, changes, lastId] = [0, 0, ''];
  for (let row = 0; row < table.rowCount; row++) {
    const id = cells.text(idColumn, row);
    const event = id === '' ? `It has no ${idColumn}.` : eventAt(cells, row);
    if (typeof event === 'string') {
      note(table.line(row), event);
      continue;
    }
    const log = getOrAdd(byId, id, () => logAt(cells, row, id, data.path));
    log.events.push(event);
    for (const time of [event.minimumTime, event.maximumTime, event.latestInformationTime]) {
      if (time < log.firstSeen) log.firstSeen = time;
      if (time > log.lastSeen) log.lastSeen = time;
    }
    const name = cells.text('stop_name', row);
    if (name !== '') stopNames.set(event.stopId, name);
    if (isNumbered) places.set(event, parseCount(cells.text('stop_order', row)));
    if (id !== lastId) changes++;
    lastId = id;
    rowCount++;
  }
  const logs = [...byId.values()];
  if (isNumbered) for (const { events } of logs) events.sort((a, b) => places.get(a)! - places.get(b)!);
  else if (changes > logs.length || runsBackward(logs)) restoreOrder(logs);

  const from = logs.reduce((least, log) => Math.min(least, log.firstSeen), Infinity);
  const to = logs.reduce((most, log) => Math.max(most, log.lastSeen), 0);
  for (const log of logs) log.atOpening = log.firstSeen === from || Number.isNaN(log.events[0].minimumTime);
  return { path: data.path, from, to, rowCount, logs, stopNames };
}

/** Or else what is wrong with the row. */
function eventAt(cells: Cells, row: number): StopEvent | string {
  let fault = '';
  const time = (name: string): number => {
    const value = cells.time(name, row);
    if (typeof value === 'number') return value;
    fault ||= `Its ${name} “${cells.text(name, row).slice(0, 40)}” ${value}.`;
    return NaN;
  };
  const written = cells.text('action', row);
  const action = ACTIONS.find((word) => word === written.toUpperCase());
  if (!action) return `Its action “${written.slice(0, 40)}” is none of ${ACTIONS.join(', ')}.`;
  const event: StopEvent = {
    stopId: cells.text('stop_id', row),
    sequence: parseCount(cells.text('stop_sequence', row)),
    track: cells.text('track', row),
    action,
    minimumTime: time('minimum_time'),
    maximumTime: time('maximum_time'),
    latestInformationTime: time('latest_information_time'),
    arrival: time('arrival_time'),
    departure: time('departure_time'),
    arrivalMargin: parseCount(cells.text('arrival_margin', row)),
    departureMargin: parseCount(cells.text('departure_margin', row)),
    basis: BASES.find((word) => word === cells.text('basis', row)) ?? '',
    scheduledArrival: time('scheduled_arrival_time'),
    scheduledDeparture: time('scheduled_departure_time'),
  };
  if (!(event.minimumTime || event.maximumTime || event.latestInformationTime)) fault ||= 'It has no time.';
  return fault || event;
}

function logAt(cells: Cells, row: number, uniqueId: string, source: string): Log {
  const text = (name: string): string => cells.text(name, row);
  const directionId = parseCount(text('direction_id'));
  const date = text('service_date').replace(/\D/g, '');
  // All but the older IDs, which are UUIDs, end with the time at which the trip was first seen.
  const stamp = /_(\d{10})(?:_\d+)?$/.exec(uniqueId);
  return {
    source,
    uniqueId,
    tripIds: [text('trip_id')].filter(Boolean),
    routeId: text('route_id'),
    vehicleIds: [text('vehicle_id')].filter(Boolean),
    directionId: directionId > 1 ? -1 : directionId,
    serviceDate: Number.isNaN(parseGtfsDate(date)) ? '' : date,
    scheduledTripId: text('scheduled_trip_id'),
    routeName: text('route_name'),
    firstSeen: stamp && uniqueId !== text('trip_id') ? Number(stamp[1]) : Infinity,
    lastSeen: 0,
    atOpening: false,
    namesAbandoned: cells.table.has('basis'),
    events: [],
  };
}

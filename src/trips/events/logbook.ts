/** All trips, with their stop events as typed columns, in the order of the downloads. */
import { compareText, release, resized } from '../../base/collections';
import { isServed, type StopEvent, type Trip } from './trip';
import { ACTIONS, BASES } from './vocabulary';

export interface LoggedTrip extends Trip {
  uniqueId: string;
  /** Its rows of the event columns. */
  firstEvent: number;
  eventCount: number;
  servedCount: number;
}

/** Times are Unix seconds, with 0 for unknown. */
export type EventColumns = ReturnType<typeof newColumns>;

export interface Logbook {
  trips: LoggedTrip[];
  eventCount: number;
  events: EventColumns;
  /** What the `stop` and `track` columns point to. */
  stopIds: string[];
  tracks: string[];
  /** By stop ID, from CSV logbooks. */
  stopNames: ReadonlyMap<string, string>;
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- EventColumns is derived from it.
function newColumns(length: number) {
  return {
    trip: new Int32Array(length),
    stop: new Int32Array(length),
    track: new Int32Array(length),
    /** -1 where unknown. */
    sequence: new Int32Array(length),
    action: new Uint8Array(length),
    basis: new Uint8Array(length),
    minimumTime: new Uint32Array(length),
    maximumTime: new Uint32Array(length),
    latestInformationTime: new Uint32Array(length),
    arrival: new Uint32Array(length),
    departure: new Uint32Array(length),
    /** Seconds, or -1 where unknown. */
    arrivalMargin: new Int16Array(length),
    departureMargin: new Int16Array(length),
    scheduledArrival: new Uint32Array(length),
    scheduledDeparture: new Uint32Array(length),
  };
}

type AnyColumn = EventColumns[keyof EventColumns];

class Dictionary {
  readonly texts: string[] = [];
  private readonly ids = new Map<string, number>();

  idOf(text: string): number {
    let id = this.ids.get(text);
    if (id === undefined) this.ids.set(text, (id = this.texts.push(text) - 1));
    return id;
  }
}

export class LogbookBuilder {
  readonly trips: LoggedTrip[] = [];
  readonly stopNames = new Map<string, string>();
  private readonly events = newColumns(1024);
  private readonly stopIds = new Dictionary();
  private readonly tracks = new Dictionary();
  private eventCount = 0;

  add(trip: Trip, events: readonly StopEvent[]): void {
    const needed = this.eventCount + events.length;
    if (needed > this.events.trip.length) this.replaceColumns((column) => resized(column, 2 * needed));
    const columns = this.events;
    const servedCount = events.filter((event) => isServed(event.action)).length;
    // With the spread first, V8 gives every trip a hidden class of its own, which costs more than the trip.
    this.trips.push({
      uniqueId: '',
      firstEvent: this.eventCount,
      eventCount: events.length,
      servedCount,
      ...trip,
    });
    for (const event of events) {
      const row = this.eventCount++;
      columns.stop[row] = this.stopIds.idOf(event.stopId);
      columns.track[row] = this.tracks.idOf(event.track);
      columns.sequence[row] = event.sequence;
      columns.action[row] = ACTIONS.indexOf(event.action);
      columns.basis[row] = BASES.indexOf(event.basis);
      columns.minimumTime[row] = event.minimumTime;
      columns.maximumTime[row] = event.maximumTime;
      columns.latestInformationTime[row] = event.latestInformationTime;
      columns.arrival[row] = event.arrival;
      columns.departure[row] = event.departure;
      columns.arrivalMargin[row] = event.arrivalMargin >= 0 ? event.arrivalMargin : -1;
      columns.departureMargin[row] = event.departureMargin >= 0 ? event.departureMargin : -1;
      columns.scheduledArrival[row] = event.scheduledArrival;
      columns.scheduledDeparture[row] = event.scheduledDeparture;
    }
  }

  finish(): Logbook {
    const { trips, eventCount } = this;
    nameUniquely(trips);
    trips.sort((a, b) => a.startTime - b.startTime || compareText(a.uniqueId, b.uniqueId));
    const sources = trips.map((trip) => trip.firstEvent);
    const owner = new Int32Array(eventCount);
    let row = 0;
    trips.forEach((trip, index) => {
      owner.fill(index, row, row + trip.eventCount);
      trip.firstEvent = row;
      row += trip.eventCount;
    });
    this.replaceColumns((column) => {
      // Blank, as every row is written below.
      const ordered = resized(column.subarray(0, 0), eventCount);
      trips.forEach((trip, at) =>
        ordered.set(column.subarray(sources[at], sources[at] + trip.eventCount), trip.firstEvent),
      );
      return ordered;
    });
    const events = { ...this.events, trip: owner };
    return {
      trips,
      eventCount,
      events,
      stopIds: this.stopIds.texts,
      tracks: this.tracks.texts,
      stopNames: this.stopNames,
    };
  }

  /** One column at a time, so that memory peaks at one extra column. */
  private replaceColumns(replace: (column: AnyColumn) => AnyColumn): void {
    const columns: Record<string, AnyColumn> = this.events;
    for (const [name, old] of Object.entries(columns)) {
      columns[name] = replace(old);
      release(old);
    }
  }
}

function nameUniquely(trips: readonly LoggedTrip[]): void {
  const taken = new Set<string>();
  const byStart = trips.toSorted(
    (a, b) => a.startTime - b.startTime || compareText(a.vehicleIds.join(), b.vehicleIds.join()),
  );
  const copies = new Map<string, number>();
  for (const trip of byStart) {
    const name =
      trip.imported?.uniqueId ??
      `${trip.tripIds[0] ?? trip.match?.trip.id ?? trip.routeId}_${trip.firstSeen}`;
    let copy = copies.get(name) ?? 0;
    do trip.uniqueId = ++copy === 1 ? name : `${name}_${copy}`;
    while (taken.has(trip.uniqueId));
    copies.set(name, copy);
    taken.add(trip.uniqueId);
  }
}

/** All trips, with their stop events as typed columns, in the order of the downloads. */
import { compareText, getOrAdd } from '../../base/collections';
import { type Packed, Unpacker } from '../../base/packing';
import type { PackedEvents } from './packedEvents';
import type { Trip } from './trip';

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

class Dictionary {
  readonly texts: string[] = [];
  private readonly ids = new Map<string, number>();
  /** By their numbers in what is being unpacked. */
  private given: readonly string[] = [];
  private known = new Int32Array();

  translate({ texts }: Packed): void {
    this.given = texts;
    this.known = new Int32Array(texts.length).fill(-1);
  }

  idOf(given: number): number {
    if (this.known[given] < 0)
      this.known[given] = getOrAdd(this.ids, this.given[given], () => this.texts.push(this.given[given]) - 1);
    return this.known[given];
  }
}

/** Events stay packed until every trip's place is known, so the columns are made once, and last. */
export class LogbookBuilder {
  readonly trips: LoggedTrip[] = [];
  readonly stopNames = new Map<string, string>();
  /** Parallel to `trips`. */
  private readonly packed: PackedEvents[] = [];

  add(trip: Trip, events: PackedEvents): void {
    // With the spread first, V8 gives every trip a hidden class of its own, which costs more than the trip.
    this.trips.push({
      uniqueId: '',
      firstEvent: 0,
      eventCount: events.count,
      servedCount: events.served,
      ...trip,
    });
    this.packed.push(events);
  }

  finish(): Logbook {
    nameUniquely(this.trips);
    const trips = this.trips.toSorted(
      (a, b) => a.startTime - b.startTime || compareText(a.uniqueId, b.uniqueId),
    );
    let eventCount = 0;
    for (const trip of trips) trip.firstEvent = (eventCount += trip.eventCount) - trip.eventCount;
    const events = newColumns(eventCount);
    trips.forEach(({ firstEvent, eventCount }, index) =>
      events.trip.fill(index, firstEvent, firstEvent + eventCount),
    );
    const [stops, tracks] = [new Dictionary(), new Dictionary()];
    let from: Unpacker;
    this.packed.forEach((own, at, all) => {
      if (own.packed !== all[at - 1]?.packed) {
        from = new Unpacker(own.packed);
        for (const dictionary of [stops, tracks]) dictionary.translate(own.packed);
      }
      from.seek(own.from);
      unpackInto(events, this.trips[at].firstEvent, from, own, stops, tracks);
    });
    return {
      trips,
      eventCount,
      events,
      stopIds: stops.texts,
      tracks: tracks.texts,
      stopNames: this.stopNames,
    };
  }
}

const orUnknown = (margin: number): number => (margin >= 0 ? margin : -1);

/** In the order of `packEvents`. */
function unpackInto(
  columns: EventColumns,
  first: number,
  from: Unpacker,
  { base, count }: PackedEvents,
  stops: Dictionary,
  tracks: Dictionary,
): void {
  for (let row = first; row < first + count; row++) {
    columns.stop[row] = stops.idOf(from.count());
    columns.sequence[row] = from.number();
    // Most feeds give none, and pages that are never written take no memory.
    const track = tracks.idOf(from.count());
    if (track > 0) columns.track[row] = track;
    columns.action[row] = from.count();
    columns.minimumTime[row] = from.number(base);
    columns.maximumTime[row] = from.number(base);
    columns.latestInformationTime[row] = from.number(base);
    columns.arrival[row] = from.number(base);
    columns.departure[row] = from.number(base);
    columns.arrivalMargin[row] = orUnknown(from.number());
    columns.departureMargin[row] = orUnknown(from.number());
    columns.basis[row] = from.count();
    columns.scheduledArrival[row] = from.number(base);
    columns.scheduledDeparture[row] = from.number(base);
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

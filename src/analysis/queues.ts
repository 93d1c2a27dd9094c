/** Sorts the calls of trips that follow one another into queues: the vehicles at each stop. */
import { Room } from '../base/room';
import type { DueRun } from '../trips/events/dueRuns';
import type { Logbook } from '../trips/events/logbook';
import { PairNumbers } from './pairNumbers';

/** Trips that follow one another: one route in one direction, or several routes that a rider takes alike. */
export interface Succession {
  /** Places in the logbook, ascending. */
  trips: number[];
  unseen: DueRun[];
  /** Where no direction is given, the next stop stands for it. */
  hasDirection: boolean;
}

/**
 * The calls of a succession but each trip's last, copied queue after queue: in the logbook, those of one queue lie
 * too far apart to read quickly. It lasts until the next succession is queued.
 */
export interface Queued {
  /** Where each queue begins, and the last one ends. */
  starts: Int32Array;
  /** Where each call went, in the order of the logbook. */
  places: Int32Array;
  trip: Int32Array;
  departures: Uint32Array;
  scheduledDepartures: Uint32Array;
}

const ROOMS = {
  places: new Room(Int32Array),
  trip: new Room(Int32Array),
  departures: new Room(Uint32Array),
  scheduledDepartures: new Room(Uint32Array),
};

/** Numbers the queues of one succession at a time. A trip's second call at a stop is in another queue. */
export class Queues {
  private readonly numbers = new PairNumbers();
  private readonly lastTrip: Int32Array;
  private readonly calls: Int32Array;
  private trip = 0;
  private hasDirection = false;

  constructor(
    private readonly logbook: Logbook,
    private readonly departures: Uint32Array,
  ) {
    this.lastTrip = new Int32Array(logbook.stopIds.length);
    this.calls = new Int32Array(logbook.stopIds.length);
  }

  queueUp({ trips: chosen, hasDirection }: Succession): Queued {
    const { trips } = this.logbook;
    this.numbers.clear();
    this.hasDirection = hasDirection;
    const length = chosen.reduce((total, trip) => total + Math.max(0, trips[trip].eventCount - 1), 0);
    const places = ROOMS.places.take(length);
    const queued: Queued = {
      starts: this.number(chosen, places),
      places,
      trip: ROOMS.trip.take(length),
      departures: ROOMS.departures.take(length),
      scheduledDepartures: ROOMS.scheduledDepartures.take(length),
    };
    const next = queued.starts.slice();
    let at = 0;
    for (const trip of chosen) at = this.copy(trip, at, next, queued);
    return queued;
  }

  beginTrip(): void {
    this.trip++;
  }

  /** The queue of the trip's next call. */
  at(stop: number, next: number): number {
    const earlier = this.lastTrip[stop] === this.trip ? this.calls[stop] + 1 : 0;
    this.calls[stop] = earlier;
    this.lastTrip[stop] = this.trip;
    return this.numbers.of(stop, this.hasDirection ? earlier : earlier * (this.calls.length + 1) + next + 1);
  }

  /** Writes each call's queue, and gives where the queues will begin. */
  private number(chosen: readonly number[], queues: Int32Array): Int32Array {
    let at = 0;
    for (const trip of chosen) at = this.numberTrip(trip, at, queues);
    return startsOf(queues, this.numbers.count);
  }

  private numberTrip(trip: number, at: number, queues: Int32Array): number {
    const { firstEvent, eventCount } = this.logbook.trips[trip];
    const { stop } = this.logbook.events;
    this.beginTrip();
    for (let row = firstEvent; row < firstEvent + eventCount - 1; row++)
      queues[at++] = this.at(stop[row], stop[row + 1]);
    return at;
  }

  /** Finds each call's queue in `places`, and leaves its place there. */
  private copy(trip: number, at: number, next: Int32Array, queued: Queued): number {
    const { firstEvent, eventCount } = this.logbook.trips[trip];
    const { scheduledDeparture } = this.logbook.events;
    const { places, trip: trips, departures, scheduledDepartures } = queued;
    const seen = this.departures;
    for (let row = firstEvent; row < firstEvent + eventCount - 1; row++, at++) {
      const place = next[places[at]]++;
      places[at] = place;
      trips[place] = trip;
      departures[place] = seen[row];
      scheduledDepartures[place] = scheduledDeparture[row];
    }
    return at;
  }
}

function startsOf(queues: Int32Array, count: number): Int32Array {
  const starts = new Int32Array(count + 1);
  for (let at = 0; at < queues.length; at++) starts[queues[at] + 1]++;
  for (let queue = 0; queue < count; queue++) starts[queue + 1] += starts[queue];
  return starts;
}

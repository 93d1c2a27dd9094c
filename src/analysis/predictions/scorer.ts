/** Scores every prediction in a stream's snapshots against the calls that its trips made. */
import { getOrAdd, groupBy } from '../../base/collections';
import { DAY, HOUR } from '../../base/time';
import type { SnapshotDecoder } from '../../realtime/decoder';
import {
  HAS_ARRIVAL,
  HAS_ARRIVAL_DELAY,
  HAS_ARRIVAL_TIME,
  HAS_DELAY,
  HAS_DEPARTURE,
  HAS_DEPARTURE_DELAY,
  HAS_DEPARTURE_TIME,
  HAS_TIME,
  RELATIONSHIP_BITS,
  type Snapshot,
  STOP_RELATIONSHIP,
  StopTimes,
  type TripUpdate,
} from '../../realtime/snapshot';
import type { Span } from '../../realtime/timeline';
import { HORIZON } from './benchmark';
import { CallFinder, type ListedStops } from './callFinder';
import { addPrediction, ROW_LENGTH } from './sums';

/** One trip as it ran. Its lists have an entry for each call. */
export interface Target {
  stopIds: string[];
  /** `NaN` where not observed. */
  arrivals: number[];
  departures: number[];
  /** Observed or not. */
  roughTimes: number[];
  /** Riders at a trip's first stop wait for it to leave, so its departure is what is scored. */
  startsAtOrigin: boolean;
  listings: Listing[];
}

/** A stretch of snapshots in which one entity stood for the trip, and its calls as that entity counts them. */
export interface Listing extends Span {
  /** These three are as in its trail. */
  key: string;
  twins: number;
  twin: number;
  /** -1 and `NaN` where there is none. */
  sequences: number[];
  scheduledArrivals: number[];
  scheduledDepartures: number[];
  /** Whether a delay holds for later calls that have no prediction of their own, as the reference has it. */
  carriesDelays: boolean;
}

/** A stream's repairs, as they bear on predictions. */
export interface StreamReading {
  timeShift: number;
  rollsDates: boolean;
  omitsZeroDelays: boolean;
  shufflesLists: boolean;
  renumbersLists: boolean;
  /** The station of each platform. */
  stations: Map<string, string>;
}

/** What the numbers in a snapshot stand for. */
export type Names = Pick<SnapshotDecoder, 'subjects' | 'strings'>;

interface Followed {
  place: number;
  target: Target;
  listing: Listing;
  finder?: CallFinder;
}

/** A time that lies within this of a whole day back has a date that failed to roll at midnight. */
const ROLL_SLACK = 3 * HOUR;
const UNLISTED = -1;

export class Scorer {
  /** By the target's place: a row for each of its calls. */
  readonly rows = new Map<number, Uint16Array>();
  private readonly byKey: Map<string, Followed[]>;
  /** For each target, the last snapshot that was scored. A rider is shown one prediction at a time. */
  private readonly scoredIn: Int32Array;
  /** For each call of the trip in hand, its row of the stop times. */
  private listedAt = new Int32Array();
  private stopTimes = new StopTimes();
  private readonly list: ListedStops;
  private now = 0;
  private next = 0;

  constructor(
    targets: readonly Target[],
    private readonly reading: StreamReading,
    private readonly names: Names,
  ) {
    const followed = targets.flatMap((target, place) =>
      target.listings.map((listing): Followed => ({ place, target, listing })),
    );
    this.byKey = groupBy(followed, ({ listing }) => listing.key);
    this.scoredIn = new Int32Array(targets.length).fill(-1);
    this.list = {
      stopId: (row) => (this.stopTimes.stop[row] < 0 ? '' : names.strings.text(this.stopTimes.stop[row])),
      sequence: (row) =>
        reading.renumbersLists && this.stopTimes.stop[row] >= 0 ? -1 : this.stopTimes.sequence[row],
      time: (row) => this.arrivalAt(row, NaN) || this.departureAt(row, NaN),
    };
  }

  /** `index` is its place in the stream. `now` and `next` are its time and the next one's, once repaired. */
  add({ updates, stopTimes }: Snapshot, index: number, now: number, next = Infinity): void {
    [this.stopTimes, this.now, this.next] = [stopTimes, now, next];
    const standing = updates.filter(({ entity }) => !entity.deleted);
    for (const [subject, twins] of groupBy(standing, (update) => update.subject)) {
      // In the order that trails give them.
      const opening = ({ from, to }: TripUpdate): number => (from < to && this.list.time(from)) || 0;
      twins.sort((a, b) => a.to - a.from - (b.to - b.from) || opening(a) - opening(b));
      for (const followed of this.byKey.get(this.names.subjects.keys[subject]) ?? []) {
        const { listing, place } = followed;
        if (index < listing.first || index > listing.last || listing.twins !== twins.length) continue;
        if (this.scoredIn[place] === index) continue;
        this.scoredIn[place] = index;
        this.score(followed, twins[listing.twin]);
      }
    }
  }

  private score(followed: Followed, update: TripUpdate): void {
    const { place, target, listing } = followed;
    const { scheduledArrivals, scheduledDepartures, carriesDelays } = listing;
    const calls = target.stopIds.length;
    const rows = getOrAdd(this.rows, place, () => new Uint16Array(calls * ROW_LENGTH));
    // The trip's own delay holds up to the first stop that gives one.
    let delay = update.delay;
    for (let call = this.placeStops(followed, update); call < calls; call++) {
      const row = this.listedAt[call];
      const relationship = row === UNLISTED ? 0 : this.stopTimes.flags[row] & RELATIONSHIP_BITS;
      if (relationship === STOP_RELATIONSHIP.NO_DATA) delay = NaN;
      if (relationship === STOP_RELATIONSHIP.NO_DATA || relationship === STOP_RELATIONSHIP.SKIPPED) continue;
      let arrival = row === UNLISTED ? NaN : this.arrivalAt(row, scheduledArrivals[call]);
      let departure = row === UNLISTED ? NaN : this.departureAt(row, scheduledDepartures[call]);
      const isCarried = !arrival && !departure;
      if (!isCarried)
        delay = departure ? departure - scheduledDepartures[call] : arrival - scheduledArrivals[call];
      else if (carriesDelays) {
        arrival = scheduledArrivals[call] + delay;
        departure = scheduledDepartures[call] + delay;
      } else continue;

      const isOfDeparture = !arrival || (call === 0 && target.startsAtOrigin && departure > 0);
      const actual = isOfDeparture ? target.departures[call] : target.arrivals[call];
      const error = actual - (isOfDeparture ? departure : arrival);
      const ahead = actual - this.now;
      if (ahead >= 0 && ahead < HORIZON && !Number.isNaN(error))
        addPrediction(rows, call, ahead, actual - this.next, error, isCarried);
    }
  }

  /** Fills `listedAt`, and gives the first call that the update speaks of. */
  private placeStops(followed: Followed, { from, to }: TripUpdate): number {
    const { stopIds, roughTimes } = followed.target;
    const { stations, shufflesLists } = this.reading;
    const finder = (followed.finder ??= new CallFinder(
      stopIds,
      followed.listing.sequences,
      roughTimes,
      stations,
    ));
    if (this.listedAt.length < stopIds.length) this.listedAt = new Int32Array(2 * stopIds.length);
    this.listedAt.fill(UNLISTED, 0, stopIds.length);
    let first = from === to ? 0 : stopIds.length;
    for (let row = from, previous = -1; row < to; row++) {
      const call = shufflesLists
        ? finder.find(this.list, row, row + 1, -1, this.now)
        : finder.find(this.list, row, to, previous, this.now);
      if (call < 0 || this.listedAt[call] !== UNLISTED) continue;
      this.listedAt[call] = row;
      previous = call;
      first = Math.min(first, call);
    }
    return first;
  }

  /** A time outranks a delay. `NaN` where the stop has neither. */
  private arrivalAt(row: number, scheduled: number): number {
    const { flags, arrivalTime, arrivalDelay } = this.stopTimes;
    if (flags[row] & HAS_ARRIVAL_TIME) return this.repaired(arrivalTime[row]);
    if (flags[row] & HAS_ARRIVAL_DELAY) return scheduled + arrivalDelay[row];
    return flags[row] & HAS_ARRIVAL && this.meansOnTime(row) ? scheduled : NaN;
  }

  private departureAt(row: number, scheduled: number): number {
    const { flags, departureTime, departureDelay } = this.stopTimes;
    if (flags[row] & HAS_DEPARTURE_TIME) return this.repaired(departureTime[row]);
    if (flags[row] & HAS_DEPARTURE_DELAY) return scheduled + departureDelay[row];
    return flags[row] & HAS_DEPARTURE && this.meansOnTime(row) ? scheduled : NaN;
  }

  private meansOnTime(row: number): boolean {
    return this.reading.omitsZeroDelays && (this.stopTimes.flags[row] & (HAS_TIME | HAS_DELAY)) === 0;
  }

  private repaired(given: number): number {
    const time = given + this.reading.timeShift;
    return this.reading.rollsDates && Math.abs(this.now - time - DAY) < ROLL_SLACK ? time + DAY : time;
  }
}

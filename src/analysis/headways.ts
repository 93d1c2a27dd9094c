/** The time since the vehicle before, for every departure of the logbook. */
import { getOrAdd, sumOf } from '../base/collections';
import { HOUR } from '../base/time';
import type { Timeline } from '../realtime/timeline';
import type { DueRun } from '../trips/events/dueRuns';
import type { Logbook } from '../trips/events/logbook';
import { dueTimes } from './dueTimes';
import {
  type CallColumns,
  CODES,
  HeadwayGauge,
  NO_WATCH,
  OBSERVED,
  SCHEDULED,
  TYPICAL,
} from './headwayGauge';

/** What the logbook alone does not tell. */
export interface Surroundings {
  streams: readonly { name: string; timeline: Timeline }[];
  /** Scheduled runs that no feed showed, which belong in the scheduled headway all the same. */
  unseen: readonly DueRun[];
}

/** Trips that follow one another: one route in one direction, or several routes that a rider takes alike. */
export interface Succession {
  /** Places in the logbook, ascending. */
  trips: number[];
  /** In order of their start. */
  unseen: DueRun[];
  /** Where no direction is given, the next stop stands for it. */
  hasDirection: boolean;
}

/** Codes count half seconds from 1, and 0 is none. */
const secondsOf = (code: number): number => (code === 0 ? NaN : (code - 1) / 2);

/** In seconds for a row of the logbook; `NaN` where there is none. */
export class Headways {
  constructor(private readonly codes: Uint16Array) {}

  observed(row: number): number {
    return secondsOf(this.codes[CODES * row + OBSERVED]);
  }

  scheduled(row: number): number {
    return secondsOf(this.codes[CODES * row + SCHEDULED]);
  }

  /** The median of the nearby headways at the same stop. */
  typical(row: number): number {
    return secondsOf(this.codes[CODES * row + TYPICAL]);
  }

  observedAt(rows: Int32Array): Float32Array {
    return this.gather(rows, OBSERVED);
  }

  scheduledAt(rows: Int32Array): Float32Array {
    return this.gather(rows, SCHEDULED);
  }

  private gather(rows: Int32Array, kind: number): Float32Array {
    const { codes } = this;
    const picked = new Float32Array(rows.length);
    for (let at = 0; at < rows.length; at++) picked[at] = secondsOf(codes[CODES * rows[at] + kind]);
    return picked;
  }
}

/** A longer gap is a break in service, such as the night. Its code must fit two bytes. */
export const LONGEST_HEADWAY = 3 * HOUR;

/** One for each route and `direction_id`. */
export function successionsOf({ trips }: Logbook, unseen: readonly DueRun[]): Succession[] {
  const byRoute = new Map<string, Map<number, Succession>>();
  const of = (routeId: string, directionId: number): Succession =>
    getOrAdd(
      getOrAdd(byRoute, routeId, () => new Map()),
      directionId,
      () => ({ trips: [], unseen: [], hasDirection: directionId >= 0 }),
    );
  trips.forEach(({ routeId, directionId }, at) => of(routeId, directionId).trips.push(at));
  for (const run of unseen) of(run.trip.route?.id ?? '', run.trip.directionId).unseen.push(run);
  return [...byRoute.values()].flatMap((ofRoute) => [...ofRoute.values()]);
}

/** Rows outside the successions have no headways. */
export function headwaysOf(
  { trips, events, eventCount, stopIds }: Logbook,
  departures: Uint32Array,
  streams: Surroundings['streams'],
  successions: readonly Succession[],
): Headways {
  const all = new Uint16Array(CODES * eventCount);
  const seen = { stop: events.stop, departure: departures, scheduled: events.scheduledDeparture };
  const stopCodes = new Map(stopIds.map((id, code) => [id, code]));
  const gauge = new HeadwayGauge(stopIds.length + 1, streams);
  // A succession's trips lie far apart in memory, so what is needed of them is copied in one sweep.
  const [firstRows, counts, watches, starts] = [0, 1, 2, 3].map(() => new Uint32Array(trips.length));
  trips.forEach((trip, at) => {
    firstRows[at] = trip.firstEvent;
    counts[at] = trip.eventCount;
    watches[at] = gauge.watchOf(trip.stream);
    starts[at] = trip.startTime;
  });
  for (const { trips: own, unseen, hasDirection } of successions) {
    gauge.begin(
      own.length + unseen.length,
      sumOf(own, (trip) => counts[trip]) + sumOf(unseen, ({ trip }) => trip.pattern.stopIds.length),
    );
    let added = 0;
    const addUnseenUntil = (time: number): void => {
      for (; added < unseen.length && unseen[added].start <= time; added++) {
        const calls = unseenCalls(unseen[added], stopCodes);
        gauge.add(NO_WATCH, calls, 0, calls.stop.length);
      }
    };
    const firsts = own.map((trip) => {
      addUnseenUntil(starts[trip]);
      return gauge.add(watches[trip], seen, firstRows[trip], counts[trip]);
    });
    addUnseenUntil(Infinity);
    gauge.measure(hasDirection);
    own.forEach((trip, at) => gauge.read(firsts[at], counts[trip], all, firstRows[trip]));
  }
  return new Headways(all);
}

/** The stops at which no trip was seen share the number after the logbook's last. */
function unseenCalls(run: DueRun, stopCodes: ReadonlyMap<string, number>): CallColumns {
  const { stopIds } = run.trip.pattern;
  return {
    stop: new Int32Array(stopIds.map((id) => stopCodes.get(id) ?? stopCodes.size)),
    departure: new Uint32Array(stopIds.length),
    scheduled: new Uint32Array(dueTimes(run)),
  };
}

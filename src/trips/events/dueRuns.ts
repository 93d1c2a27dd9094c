/** The scheduled runs that fell due while a feed was up, each with the trip that showed it, if any did. */
import { firstIndexWhere, getOrAdd, groupBy } from '../../base/collections';
import { localDay, MINUTE, serviceDayStart } from '../../base/time';
import type { Timeline } from '../../realtime/timeline';
import type { Schedule } from '../../schedule/schedule';
import type { ScheduledTrip } from '../../schedule/trips';
import type { Trip } from './trip';
import { durationOf, indexOf, startOf } from '../matching/tripIndex';

export interface DueRun<Shown = Trip> {
  stream: string;
  schedule: Schedule;
  trip: ScheduledTrip;
  /** The service day, counted from 1970-01-01. */
  day: number;
  /** When it was due to leave its first stop and to reach its last, in Unix seconds. */
  start: number;
  end: number;
  /** A cancelled trip was shown too. */
  shownAs: Shown | null;
}

interface Watched {
  name: string;
  timeline: Timeline;
}

type Stretch = { from: number; to: number };

/** A feed must stay up this long after a run's start, or to its end, for its absence to mean anything. */
const GRACE = 10 * MINUTE;
/** Times such as 49:00:00 reach this many days beyond their service day. */
const LONGEST_OVERRUN = 2;

/**
 * Each run comes once, however many streams could have shown it. A stream answers only for the routes of its
 * own trips, and for the schedules that some trip of it matched. Runs at inexact headways have no time to be due.
 */
export function* dueRuns<Shown extends Trip>(
  streams: readonly Watched[],
  trips: readonly Shown[],
): Generator<DueRun<Shown>> {
  const sightings = new Sightings(trips);
  const byStream = groupBy(trips, (trip) => trip.stream);
  const counted = new Map<number, Set<ScheduledTrip>>();
  for (const { name, timeline } of streams) {
    const stretches = stretchesOf(timeline);
    for (const { schedule, day, routeId } of routeDays(byStream.get(name) ?? [], stretches)) {
      const dayStart = serviceDayStart(day, schedule.timeZone ?? 'UTC');
      for (const trip of indexOf(schedule).ofRoute(routeId)) {
        if (!trip.service?.runsOn(day) || sightings.hasUnknownRun(trip, day)) continue;
        const [first, duration] = [startOf(trip), durationOf(trip)];
        for (const clock of startsOf(trip, first)) {
          const start = dayStart + clock;
          if (!isUp(stretches, start, start + Math.min(duration, GRACE))) continue;
          const offset = start - first;
          const alike = counted.get(offset) ?? getOrAdd(counted, offset, () => new Set());
          if (alike.has(trip)) continue;
          alike.add(trip);
          const shownAs = sightings.of(trip, offset);
          yield { stream: name, schedule, trip, day, start, end: start + duration, shownAs };
        }
      }
    }
  }
}

class Sightings<Shown extends Trip> {
  /** Nearly all of a day's runs have one offset. */
  private readonly byOffset = new Map<number, Map<ScheduledTrip, Shown>>();
  private readonly unknownRuns = new Map<ScheduledTrip, Set<number>>();

  constructor(trips: readonly Shown[]) {
    for (const shown of trips) {
      if (!shown.match || shown.match.isCopy) continue;
      const { trip, day, offset } = shown.match;
      if (Number.isNaN(offset)) getOrAdd(this.unknownRuns, trip, () => new Set()).add(day);
      else getOrAdd(this.byOffset, offset, () => new Map()).set(trip, shown);
    }
  }

  of(trip: ScheduledTrip, offset: number): Shown | null {
    return this.byOffset.get(offset)?.get(trip) ?? null;
  }

  /** Whether some run was shown that day without saying which, so that any of them may have been. */
  hasUnknownRun(trip: ScheduledTrip, day: number): boolean {
    return this.unknownRuns.get(trip)?.has(day) ?? false;
  }
}

/** Each route of a stream on each service day, with the schedule that the stream followed for it then. */
function* routeDays(
  trips: readonly Trip[],
  stretches: readonly Stretch[],
): Generator<{ schedule: Schedule; day: number; routeId: string }> {
  const daysMatched = new Map<Schedule, Set<number>>();
  for (const { match } of trips) {
    if (match) getOrAdd(daysMatched, match.schedule, () => new Set()).add(match.day);
  }
  const schedules = [...daysMatched.keys()].sort((a, b) => b.firstDay - a.firstDay);
  if (schedules.length === 0) return;
  const routeIds = new Set(trips.map((trip) => (trip.match?.trip.route?.id ?? trip.routeId).trim()));
  const zone = schedules[0].timeZone ?? 'UTC';
  const days = new Set<number>();
  for (const { from, to } of stretches) {
    for (let day = localDay(from, zone) - LONGEST_OVERRUN; day <= localDay(to, zone) + 1; day++)
      days.add(day);
  }
  for (const day of days) {
    const inForce = schedules.filter(({ firstDay, lastDay }) => day >= firstDay && day <= lastDay);
    const followed = inForce.filter((schedule) => daysMatched.get(schedule)!.has(day));
    for (const routeId of routeIds) {
      const schedule = [...followed, ...inForce].find((one) => indexOf(one).ofRoute(routeId).length > 0);
      if (schedule) yield { schedule, day, routeId };
    }
  }
}

function startsOf({ frequencies }: ScheduledTrip, first: number): number[] {
  if (Number.isNaN(first)) return [];
  if (frequencies.length === 0) return [first];
  return frequencies.flatMap(({ start, end, headway, exact }) =>
    exact
      ? Array.from({ length: Math.ceil((end - start) / headway) }, (_, run) => start + run * headway)
      : [],
  );
}

function stretchesOf({ times, outages }: Timeline): Stretch[] {
  const lasts = [...outages, times.length - 1];
  return lasts.map((last, at) => ({ from: times[at === 0 ? 0 : lasts[at - 1] + 1], to: times[last] }));
}

function isUp(stretches: readonly Stretch[], from: number, to: number): boolean {
  const at = firstIndexWhere(stretches.length, (index) => stretches[index].to >= to);
  return at < stretches.length && stretches[at].from <= from;
}

/** Which day's run of a scheduled trip a realtime trip is. */
import { DAY, HOUR, localDay, MINUTE, serviceDayStart } from '../../base/time';
import { isCanceled } from '../../realtime/subject';
import type { Schedule } from '../../schedule/schedule';
import { arrivalOf, departureOf, type Frequency, type ScheduledTrip } from '../../schedule/trips';
import type { Claim } from './claims';
import type { Clues, Match } from './match';
import { durationOf, indexOf, startOf, timeOfDay } from './tripIndex';

export interface DatedRun {
  day: number;
  offset: number;
  /** Seconds between when it was due and when it was seen or predicted. */
  gap: number;
}

/** Any further, and another day's run is nearer. */
export const HALF_DAY = 12 * HOUR;
/** A trip with no predicted times must be seen this near another day's run for its date to be overruled. */
const OVERRULING_GAP = 3 * HOUR;
/** A run at exact times is told by its predictions only within this share of the headway, and this long. */
const CLEAR_SHARE = 0.25;
const CLEAR_GAP = 10 * MINUTE;

/** None where it does not run then, and two where the days cannot be told apart. */
export function datedRuns(schedule: Schedule, trip: ScheduledTrip, claim: Claim, clues: Clues): DatedRun[] {
  const zone = schedule.timeZone ?? 'UTC';
  const first = startOf(trip);
  const duration = durationOf(trip);
  const predicted = predictedStart(schedule, trip, clues);
  const isTimed = !Number.isNaN(predicted);
  const [earliest, latest] = isTimed ? [predicted, predicted] : [clues.firstSeen - duration, clues.lastSeen];
  const [from, to] = startRange(trip, claim, first);

  const runOn = (day: number): DatedRun | null => {
    if (!claim.isCopy && !trip.service?.runsOn(day)) return null;
    const dayStart = serviceDayStart(day, zone);
    const gap = Math.max(0, dayStart + from - latest, earliest - dayStart - to);
    const start = from === to ? from : claim.isCopy ? NaN : clearStart(trip, predicted - dayStart);
    return { day, offset: dayStart + start - first, gap };
  };
  const near: DatedRun[] = [];
  const lastDay = localDay(latest - from, zone) + 1;
  for (let day = localDay(earliest - to, zone) - 1; day <= lastDay; day++) {
    const run = runOn(day);
    if (run && run.gap <= HALF_DAY) near.push(run);
  }
  const least = Math.min(...near.map((run) => run.gap));
  const nearest = near.filter((run) => run.gap === least);

  const stated = Number.isNaN(claim.day) ? null : runOn(claim.day);
  if (!stated) return nearest;
  if (stated.gap <= HALF_DAY) return [stated];
  if (isTimed) return nearest;
  // Cancellations are announced days ahead, so only the usual slip is put right: the calendar's date after midnight.
  const isSlip = to + duration >= DAY && nearest[0]?.day === claim.day - 1;
  return least <= OVERRULING_GAP && (isSlip || !clues.subjects.some(isCanceled)) ? nearest : [stated];
}

/** Seconds into its service day at which the matched run was due to start; `NaN` where the run is unknown. */
export function scheduledStart({ schedule, trip, day, offset }: Match): number {
  return offset + startOf(trip) - serviceDayStart(day, schedule.timeZone ?? 'UTC');
}

/** The start of the run of a frequency-based trip that a start time names, perhaps modulo 24 hours; else `NaN`. */
export function namedRun({ frequencies }: ScheduledTrip, start: number): number {
  const isRun = (time: number): boolean =>
    frequencies.some(({ start: from, end, headway, exact }) =>
      exact
        ? time >= from && time < end && (time - from) % headway === 0
        : time >= from - headway && time <= end + headway,
    );
  return [start, timeOfDay(start) + DAY].find(isRun) ?? NaN;
}

/** The earliest and latest that the run can start, in seconds into its service day. */
function startRange(trip: ScheduledTrip, claim: Claim, first: number): [number, number] {
  const { frequencies } = trip;
  if (claim.isCopy) return Number.isNaN(claim.start) ? [0, DAY] : [claim.start, claim.start];
  if (frequencies.length === 0) return Number.isNaN(first) ? [0, DAY] : [first, first];
  const named = namedRun(trip, claim.start);
  const start = Number.isNaN(named) && !frequencies.some(({ exact }) => exact) ? claim.start : named;
  if (!Number.isNaN(start)) return [start, start];
  return [frequencies[0].start, Math.max(...frequencies.map(({ end }) => end))];
}

/** The one run at exact times that is clearly nearest, else `NaN`. */
function clearStart({ frequencies }: ScheduledTrip, predicted: number): number {
  const nearestIn = ({ start, end, headway, exact }: Frequency): number[] => {
    const run = start + Math.round((predicted - start) / headway) * headway;
    const isClear = Math.abs(predicted - run) <= Math.min(CLEAR_SHARE * headway, CLEAR_GAP);
    return exact && run >= start && run < end && isClear ? [run] : [];
  };
  const runs = frequencies.flatMap(nearestIn);
  return runs.length === 1 ? runs[0] : NaN;
}

/** When the trip started, going by its first predicted time and the scheduled run time to there; else `NaN`. */
function predictedStart(schedule: Schedule, trip: ScheduledTrip, { stops, firstSeen }: Clues): number {
  const index = indexOf(schedule);
  for (const { stopId, sequence, time } of stops) {
    // Also passes over times such as 0, which some feeds give for none.
    if (!(Math.abs(time - firstSeen) < 7 * DAY)) continue;
    const stations = index.stationsOf(trip.pattern);
    const station = index.stationOf(stopId);
    const numbered = trip.pattern.sequences.indexOf(sequence);
    const call = station === '' || stations[numbered] === station ? numbered : stations.indexOf(station);
    const due = Math.max(arrivalOf(trip, call), departureOf(trip, call));
    if (due >= 0) return time - due + startOf(trip);
  }
  return NaN;
}

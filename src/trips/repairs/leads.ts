/** Measures by how many seconds each kind of time in a stream is ahead of another. `NaN` where nothing steady shows. */
import { evenSample } from '../../base/collections';
import { median, quantile } from '../../base/statistics';
import { DAY, HOUR, localDay, MINUTE, serviceDayStart } from '../../base/time';
import { timeInName } from '../../realtime/fileTimes';
import type { SnapshotFile } from '../../realtime/streams';
import type { Subject } from '../../realtime/subject';
import type { Timeline } from '../../realtime/timeline';
import type { Schedule } from '../../schedule/schedule';
import { arrivalOf } from '../../schedule/trips';
import { dueTime, type Forecast, type ListedStop, type UpdateSpan } from '../../trails/trail';
import type { StreamSample } from './sample';

/** Clocks that differ by less than this may just lag. */
export const CLEARLY_OFF = 2 * MINUTE;
/** A feed can run this far behind, or drop its stops this early, and be right. */
export const LONGEST_LAG = 5 * MINUTE;
/** Time zones differ by whole quarters of an hour, and by at least two of them. */
export const ZONE_STEP = 15 * MINUTE;
export const LEAST_ZONE = 25 * MINUTE;
const FEWEST_CASES = 5;
const SAMPLED_NAMES = 100;

/** The middle value, where half of the values lie within `width` of each other; else `NaN`. */
function steady(values: readonly number[], width: number, fewest = FEWEST_CASES): number {
  const known = values.filter((value) => !Number.isNaN(value));
  return known.length >= fewest && quantile(known, 0.75) - quantile(known, 0.25) <= width
    ? median(known)
    : NaN;
}

/** Of the times in files' names, over their headers'. */
export function nameLead(snapshots: readonly SnapshotFile[]): number {
  const leads = evenSample(snapshots, SAMPLED_NAMES).map(({ path, time, table }) => {
    const named = table === undefined ? timeInName(path) : null;
    return named?.zoned ? named.seconds - time : NaN;
  });
  return steady(leads, MINUTE);
}

/** Of entities' timestamps, over the header's. A timestamp is freshest when it has just changed. */
export function reportLead({ updates, positions }: StreamSample, { times, interval }: Timeline): number {
  const leads = [
    ...updates.flatMap(({ spans }) =>
      spans.map(({ timestamp, last }, at) =>
        timestamp > spans[at - 1]?.timestamp ? timestamp - times[last] : NaN,
      ),
    ),
    ...positions.flatMap(({ spans }) =>
      spans.map(({ timestamp, first }, at) =>
        timestamp > spans[at - 1]?.timestamp ? timestamp - times[first] : NaN,
      ),
    ),
  ];
  return steady(leads, MINUTE + (interval ?? 0)) + (quantile(leads, 0.75) - median(leads));
}

/** When the timetable has a trip at a stop, on whichever day is nearest. Without a stop, halfway through the trip. */
function scheduledNear(
  schedule: Schedule | undefined,
  { tripId }: Subject,
  stop: Pick<ListedStop, 'stopId' | 'sequence'> | undefined,
  near: number,
): number {
  const trip = schedule?.tripsById.get(tripId);
  if (!schedule || !trip || trip.frequencies.length > 0 || Number.isNaN(near)) return NaN;
  const { stopIds, sequences } = trip.pattern;
  const call = !stop
    ? stopIds.length >> 1
    : stop.stopId
      ? stopIds.indexOf(stop.stopId)
      : sequences.indexOf(stop.sequence);
  const clock = arrivalOf(trip, call);
  if (!(clock >= 0)) return NaN;
  const zone = schedule.timeZone ?? 'UTC';
  const time = serviceDayStart(localDay(near, zone), zone) + clock;
  return time + DAY * Math.round((near - time) / DAY);
}

const leavingDelayOf = ({ arrivalDelay, departureDelay }: Forecast): number =>
  Number.isNaN(departureDelay) ? arrivalDelay : departureDelay;
const headOf = ({ stops }: UpdateSpan): string => stops[0]?.stopId || String(stops[0]?.sequence);

export interface StopTimeLeads {
  /** Of stop times over the header's clock, and whether that hardly varies from stop to stop. */
  stops: number;
  isExact: boolean;
  /** Of stop times, less their delays, over the timetable's. */
  planned: number;
  /** Whether the feed gives only delays, so that the times are the timetable's own. */
  areDerived: boolean;
}

/** A stop leaves the list at about its time, and a trip the feed at about its last. */
export function stopTimeLeads(
  { updates }: StreamSample,
  timeline: Timeline,
  schedule: Schedule | undefined,
): StopTimeLeads {
  const { times, patience } = timeline;
  const areDerived = !updates.some(({ spans }) => spans.some(({ forecasts }) => forecasts.some(dueTime)));
  const [drops, ends, starts, offsets]: number[][] = [[], [], [], []];
  for (const { subject, spans } of updates) {
    const leavesAt = ({ stops, forecasts, last }: UpdateSpan, at: number): number =>
      !forecasts[at]
        ? NaN
        : areDerived
          ? scheduledNear(schedule, subject, stops[at], times[last]) + leavingDelayOf(forecasts[at])
          : forecasts[at].departure || forecasts[at].arrival;
    const [
      {
        stops,
        forecasts: [opening],
      },
    ] = spans;
    const due = opening ? dueTime(opening) - (leavingDelayOf(opening) || 0) : NaN;
    offsets.push(due - scheduledNear(schedule, subject, stops[0], due));
    spans.forEach((span, at) => {
      const gone = times[span.last + 1];
      const next = spans[at + 1]?.first === span.last + 1 ? spans[at + 1] : undefined;
      if (at === 0 && !timeline.opensAt(span.first)) starts.push(span.openingTime - times[span.first]);
      if (!(gone - times[span.last] <= patience)) return;
      if (!next) ends.push(leavesAt(span, span.forecasts.length - 1) - gone);
      else if (headOf(next) !== headOf(span)) drops.push(leavesAt(span, 0) - (gone + times[span.last]) / 2);
    });
  }
  const planned = areDerived ? 0 : steady(offsets, HOUR / 2, 3);
  const lead = drops.length >= FEWEST_CASES ? steady(drops, LONGEST_LAG) : steady(ends, LONGEST_LAG, 3);
  // Some feeds keep a stop for an hour after it was passed. Their trips still appear before they start, and keep to the schedule.
  const isKept =
    lead < -CLEARLY_OFF &&
    !(Math.abs(lead - planned) < ZONE_STEP) &&
    !(median(starts) < Math.min(lead + 2 * LEAST_ZONE, 0));
  return { stops: isKept ? NaN : lead, isExact: !Number.isNaN(steady(drops, MINUTE)), planned, areDerived };
}

/** Of vehicles' timestamps over the timetable, roughly: in the middle of each trip. */
export function vehicleLead({ positions }: StreamSample, schedule: Schedule | undefined): number {
  const leads = positions.map(({ subject, spans }) => {
    const middle = spans[spans.length >> 1];
    const stop = middle.stopId || middle.sequence >= 0 ? middle : undefined;
    return middle.timestamp - scheduledNear(schedule, subject, stop, middle.timestamp);
  });
  return steady(leads, HOUR, 1);
}

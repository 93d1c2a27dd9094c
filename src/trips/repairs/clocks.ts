/**
 * Finds which of a stream's clocks is off: the header's, its reports' or its stop times'. File names and the schedule
 * are the outside witnesses.
 */
import { evenSample } from '../../base/collections';
import { median, quantile } from '../../base/statistics';
import { DAY, formatDuration, HOUR, localDay, MINUTE, serviceDayStart } from '../../base/time';
import { timeInName } from '../../realtime/fileTimes';
import type { SnapshotFile } from '../../realtime/streams';
import type { Timeline } from '../../realtime/timeline';
import type { Schedule } from '../../schedule/schedule';
import { dueTime, type Forecast, type UpdateSpan } from '../../trails/trail';
import type { RepairLog } from './kinds';
import type { StreamSample } from './sample';

/** Seconds to add to each kind of time. */
export interface ClockShifts {
  header: number;
  reports: number;
  stopTimes: number;
}

/** Clocks that differ by less than this may just lag. */
const CLEARLY_OFF = 2 * MINUTE;
/** A feed can run this far behind and be right, so a header that seems fast by less needs the file names to show it. */
const LONGEST_LAG = 5 * MINUTE;
/** Time zones differ by whole quarters of an hour, and by at least two of them. */
const ZONE_STEP = 15 * MINUTE;
const LEAST_ZONE = 25 * MINUTE;
const FEWEST_CASES = 5;
const SAMPLED_NAMES = 100;

/** The middle value, where half of the values lie within `width` of each other; else `NaN`. */
function steady(values: readonly number[], width: number, fewest = FEWEST_CASES): number {
  const known = values.filter((value) => !Number.isNaN(value));
  return known.length >= fewest && quantile(known, 0.75) - quantile(known, 0.25) <= width
    ? median(known)
    : NaN;
}

const toZone = (seconds: number): number => Math.round(seconds / ZONE_STEP) * ZONE_STEP;
const isZone = (seconds: number): boolean =>
  Math.abs(seconds) >= LEAST_ZONE && Math.abs(seconds - toZone(seconds)) <= LONGEST_LAG;
const offBy = (seconds: number): string =>
  `${formatDuration(Math.abs(seconds))} ${seconds > 0 ? 'ahead of' : 'behind'}`;

export function clockShifts(
  sample: StreamSample,
  snapshots: readonly SnapshotFile[],
  timeline: Timeline,
  schedule: Schedule | undefined,
  log: RepairLog,
): ClockShifts {
  // Each is by how much that clock is ahead of the header's.
  const names = steady(
    evenSample(snapshots, SAMPLED_NAMES).map(({ path, time, table }) => {
      const named = table === undefined ? timeInName(path) : null;
      return named?.zoned ? named.seconds - time : NaN;
    }),
    MINUTE,
  );
  // NYCT dates a train that has yet to start by when it should.
  const reports = snapshots[0].nyct ? NaN : reportLead(sample, timeline);
  const planned = schedule ? scheduleLead(sample, schedule) : NaN;
  const stops = stopTimeLead(sample, timeline, planned);
  const agree = (a: number, b: number): boolean =>
    Math.abs(a) >= CLEARLY_OFF && Math.abs(a - b) <= Math.min(Math.abs(a) / 3, LONGEST_LAG);

  let header = 0;
  if (agree(reports, names)) header = reports;
  else if (agree(names, stops)) header = names;
  else if (isZone(stops) && toZone(stops) % DAY !== 0 && Math.abs(planned) < ZONE_STEP)
    header = toZone(stops);
  else if (
    agree(reports, stops) &&
    !isZone(stops) &&
    (reports > 0 || (reports < -LONGEST_LAG && Number.isNaN(names)))
  )
    header = reports;
  if (isZone(header) && Math.abs(header - toZone(header)) < MINUTE) header = toZone(header);

  const shifts = { header: 0, reports: 0, stopTimes: 0 };
  if (header !== 0) {
    const found = `The header’s clock is ${offBy(-header)} the other times in and around the feed.`;
    if (log.note('header-clock', found, 'Every snapshot was dated anew by that much.', snapshots.length))
      shifts.header = header;
  }
  const [stopsLeft, reportsLeft] = [stops - header, reports - header];
  // An offset that is no time zone's needs the schedule to bear it out.
  const stopsLead = isZone(stopsLeft)
    ? toZone(stopsLeft)
    : Math.abs(stopsLeft) >= LEAST_ZONE && agree(stopsLeft, planned)
      ? planned
      : 0;
  if (stopsLead !== 0) {
    const found = `Stop times are ${offBy(stopsLead)} the moments at which their stops are passed, as when local time is written as UTC.`;
    if (log.note('stop-times', found, 'Every stop time was moved by that much.'))
      shifts.stopTimes = -stopsLead;
  }
  if (reportsLeft >= CLEARLY_OFF || reportsLeft <= -LEAST_ZONE) {
    const lead = isZone(reportsLeft) ? toZone(reportsLeft) : reportsLeft;
    if (
      log.note(
        'report-clock',
        `The entities’ timestamps are ${offBy(lead)} their snapshots.`,
        'Every such timestamp was moved by that much.',
      )
    )
      shifts.reports = -lead;
  }
  return shifts;
}

/** A timestamp is freshest when it has just changed. */
function reportLead({ updates, positions }: StreamSample, { times, interval }: Timeline): number {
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

const leavesAt = (forecast: Forecast | undefined): number =>
  forecast ? forecast.departure || forecast.arrival : NaN;
const headOf = ({ stops }: UpdateSpan): string => stops[0]?.stopId || String(stops[0]?.sequence);

/** A stop leaves the list at about its time, and a trip the feed at about its last. */
function stopTimeLead({ updates }: StreamSample, timeline: Timeline, planned: number): number {
  const { times, patience } = timeline;
  const [drops, ends, starts]: number[][] = [[], [], []];
  for (const { spans } of updates) {
    spans.forEach((span, at) => {
      const gone = times[span.last + 1];
      const next = spans[at + 1]?.first === span.last + 1 ? spans[at + 1] : undefined;
      if (at === 0 && !timeline.opensAt(span.first)) starts.push(span.openingTime - times[span.first]);
      if (!(gone - times[span.last] <= patience)) return;
      if (!next) ends.push(leavesAt(span.forecasts.at(-1)) - gone);
      else if (headOf(next) !== headOf(span))
        drops.push(leavesAt(span.forecasts[0]) - (gone + times[span.last]) / 2);
    });
  }
  const lead = drops.length >= FEWEST_CASES ? steady(drops, LONGEST_LAG) : steady(ends, LONGEST_LAG, 3);
  // Some feeds keep a stop for an hour after it was passed. Their trips still appear before they start, and keep to the schedule.
  const isKept =
    lead < -CLEARLY_OFF &&
    !(Math.abs(lead - planned) < ZONE_STEP) &&
    !(median(starts) < Math.min(lead + 2 * LEAST_ZONE, 0));
  return isKept ? NaN : lead;
}

/** By how much stop times, less their delays, are ahead of the timetable's. */
function scheduleLead({ updates }: StreamSample, { tripsById, stopTimes, timeZone }: Schedule): number {
  const zone = timeZone ?? 'UTC';
  const leads = updates.map(({ subject, spans: [{ stops, forecasts }] }) => {
    const trip = tripsById.get(subject.tripId);
    if (!trip || trip.frequencies.length > 0 || forecasts.length === 0) return NaN;
    const { stopIds, sequences } = trip.pattern;
    const call = stops[0].stopId ? stopIds.indexOf(stops[0].stopId) : sequences.indexOf(stops[0].sequence);
    const time = dueTime(forecasts[0]) - (forecasts[0].arrivalDelay || forecasts[0].departureDelay || 0);
    if (call < 0 || stopTimes.arrivals[trip.from + call] < 0 || Number.isNaN(time)) return NaN;
    const lead = time - serviceDayStart(localDay(time, zone), zone) - stopTimes.arrivals[trip.from + call];
    return lead - DAY * Math.round(lead / DAY);
  });
  return steady(leads, HOUR / 2, 3);
}

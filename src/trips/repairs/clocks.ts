/**
 * Finds which of a stream's clocks is off: the header's, its reports' or its stop times'. File names and the schedule
 * are the outside witnesses.
 */
import { DAY, formatDuration, MINUTE } from '../../base/time';
import type { SnapshotFile } from '../../realtime/streams';
import type { Timeline } from '../../realtime/timeline';
import type { Schedule } from '../../schedule/schedule';
import type { RepairLog } from './kinds';
import {
  CLEARLY_OFF,
  LEAST_ZONE,
  LONGEST_LAG,
  nameLead,
  reportLead,
  type StopTimeLeads,
  stopTimeLeads,
  vehicleLead,
  ZONE_STEP,
} from './leads';
import type { StreamSample } from './sample';

/** Seconds to add to each kind of time. */
export interface ClockShifts {
  header: number;
  reports: number;
  stopTimes: number;
}

const toZone = (seconds: number): number => Math.round(seconds / ZONE_STEP) * ZONE_STEP;
const isZone = (seconds: number): boolean =>
  Math.abs(seconds) >= LEAST_ZONE && Math.abs(seconds - toZone(seconds)) <= LONGEST_LAG;
const offBy = (seconds: number): string =>
  `${formatDuration(Math.abs(seconds))} ${seconds > 0 ? 'ahead of' : 'behind'}`;

const agree = (a: number, b: number): boolean =>
  Math.abs(a) >= CLEARLY_OFF && Math.abs(a - b) <= Math.min(Math.abs(a) / 3, LONGEST_LAG);

/** The seconds by which the header's clock is behind; 0 unless the evidence is clear. */
function headerLag({
  names,
  reports,
  vehicles,
  stops,
  isExact,
  planned,
  areDerived,
}: StopTimeLeads & Record<'names' | 'reports' | 'vehicles', number>): number {
  if (agree(reports, names)) return reports;
  if (agree(names, stops)) return names;
  const isWitnessed = Math.abs(names) < CLEARLY_OFF;
  if (isWitnessed && areDerived && !Number.isNaN(stops)) return 0;
  // The timetable cannot tell one day from the next.
  if (isZone(stops) && toZone(stops) % DAY !== 0 && Math.abs(planned) < ZONE_STEP) return toZone(stops);
  if (
    agree(reports, stops) &&
    !isZone(stops) &&
    (reports > 0 || (reports < -LONGEST_LAG && Number.isNaN(names)))
  )
    return reports;
  if (isWitnessed) return 0;
  if (isExact && stops > LONGEST_LAG && !isZone(stops) && !agree(stops, planned)) return stops;
  // Between the header and the vehicles alone, the one that is nearer the timetable is right.
  const areApart = Number.isNaN(stops) && (reports >= CLEARLY_OFF || reports <= -LEAST_ZONE);
  return areApart && Math.abs(vehicles) < Math.abs(vehicles - reports) ? reports : 0;
}

export function clockShifts(
  sample: StreamSample,
  snapshots: readonly SnapshotFile[],
  timeline: Timeline,
  schedule: Schedule | undefined,
  log: RepairLog,
): ClockShifts {
  const leads = {
    names: nameLead(snapshots),
    // NYCT dates a train that has yet to start by when it should.
    reports: snapshots[0].nyct ? NaN : reportLead(sample, timeline),
    vehicles: vehicleLead(sample, schedule),
    ...stopTimeLeads(sample, timeline, schedule),
  };
  const { reports, stops, planned, areDerived } = leads;
  const lag = headerLag(leads);
  const header = isZone(lag) && Math.abs(lag - toZone(lag)) < MINUTE ? toZone(lag) : lag;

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
  if (stopsLead !== 0 && !areDerived) {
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

/** What a vehicle's report holds. */
import type { Timeline } from '../../realtime/timeline';
import type { PositionSpan } from '../../trails/trail';
import type { Fix } from '../paths/stretches';

/** A report dated further ahead than clocks differ is a plan, as NYCT gives for trips not yet running. */
const MOST_CLOCK_SKEW = 60;

export function withoutPlans(reports: readonly PositionSpan[], { times }: Timeline): PositionSpan[] {
  return reports.filter((report) => !(report.timestamp > times[report.last] + MOST_CLOCK_SKEW));
}

export const namesStop = ({ stopId, sequence }: PositionSpan): boolean => stopId !== '' || sequence >= 0;
export const hasFix = ({ latitude, longitude }: PositionSpan): boolean =>
  Math.abs(latitude) + Math.abs(longitude) > 0;

export const timeOf = ({ timestamp, first }: PositionSpan, { times }: Timeline): number =>
  timestamp || times[first];

/** One for each report. A fix has no place where the report has none, or where it stays put while the stops go by. */
export function fixesOf(reports: readonly PositionSpan[], timeline: Timeline): Fix[] {
  let stopsPassed = 0;
  return reports.map((report, at) => {
    const { latitude, longitude, speed, stopId, sequence } = report;
    const before = reports[at - 1];
    if (before?.latitude !== latitude || before.longitude !== longitude) stopsPassed = 0;
    else if (before.stopId !== stopId || before.sequence !== sequence) stopsPassed++;
    const isPlaced = hasFix(report) && stopsPassed < 2;
    return { time: timeOf(report, timeline), latitude: isPlaced ? latitude : NaN, longitude, speed };
  });
}

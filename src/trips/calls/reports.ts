/** What a vehicle's report holds. */
import type { Timeline } from '../../realtime/timeline';
import type { PositionSpan } from '../../trails/trail';
import type { PositionRun } from '../identity/positionRuns';
import type { Fix } from '../paths/stretches';
import type { StreamReader } from '../streams/reader';
import { isAhead } from '../streams/repaired';

/**
 * Leaves out plans: NYCT dates a train that is not yet running by when it should start. A report that is older than
 * one before it is no news of the stop, though its fix still says where the vehicle was.
 */
export function usable(reports: readonly PositionSpan[], reader: StreamReader): PositionSpan[] {
  const real = reports.filter((report) => !isAhead(report, reader.timeline.times));
  const fresh = reader.withoutStale(real);
  let next = 0;
  return fresh.length === real.length
    ? real
    : real.map((report) => (fresh[next] === report ? fresh[next++] : unnamed(report)));
}

/** Under another trip's ID, a report gives only its place. */
export function reportsOf(chain: readonly PositionRun[], reader: StreamReader): PositionSpan[] {
  const reports: PositionSpan[] = [];
  const read = ({ trail, first, last }: PositionRun): PositionSpan[] => reader.positions(trail, first, last);
  for (const run of chain) for (const report of read(run)) reports.push(report);
  const borrowed = chain.flatMap(({ interludes = [] }) => interludes.flatMap(read).map(unnamed));
  return usable(
    borrowed.length > 0 ? [...reports, ...borrowed].sort((a, b) => a.first - b.first) : reports,
    reader,
  );
}

export const unnamed = (report: PositionSpan): PositionSpan => ({
  ...report,
  stopId: '',
  sequence: -1,
  status: -1,
});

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
    const before = reports[Math.max(0, at - 1)];
    if (before.latitude !== latitude || before.longitude !== longitude) stopsPassed = 0;
    else if (before.stopId !== stopId || before.sequence !== sequence) stopsPassed++;
    const isPlaced = hasFix(report) && stopsPassed < 2;
    return { time: timeOf(report, timeline), latitude: isPlaced ? latitude : NaN, longitude, speed };
  });
}

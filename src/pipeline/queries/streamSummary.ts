/** What the Sources view and the report say of each stream. */
import { compareText, groupBy, naturalKey, sortedByText, sumOf } from '../../base/collections';
import { isSplittable } from '../../realtime/arrangement';
import { HOLDS_ALERT, HOLDS_POSITION, HOLDS_TRIP_UPDATE } from '../../realtime/snapshot';
import { LOSSES } from '../../trips/ledger';
import type { StreamSummary, TimeSpan } from '../api';
import type { Results, TimedStream } from '../results/results';

const HOLDINGS = [
  [HOLDS_TRIP_UPDATE, 'trip updates'],
  [HOLDS_POSITION, 'vehicle positions'],
  [HOLDS_ALERT, 'alerts'],
] as const;

/** From the first of some spans to the last. */
export function spanOver(spans: readonly TimeSpan[]): TimeSpan | null {
  const from = spans.reduce((least, span) => Math.min(least, span.from), Infinity);
  const to = spans.reduce((most, span) => Math.max(most, span.to), 0);
  return spans.length > 0 ? { from, to } : null;
}

export function summarizeStream(
  { name, holds, routes, snapshots, timeline, repairs: { log } }: TimedStream,
  { logbook, readings }: Results,
): StreamSummary {
  const trips = logbook.trips.filter((trip) => trip.stream === name);
  const unmatched = trips.filter((trip) => !trip.match);
  const { times } = timeline;
  const { styles, withoutSchedule, ledger } = readings.get(name)!;
  return {
    name,
    holds: HOLDINGS.filter(([bit]) => holds & bit).map(([, word]) => word),
    routes: sortedByText(routes, naturalKey),
    from: times[0],
    to: times[times.length - 1],
    snapshots: snapshots.length,
    bytes: sumOf(snapshots, (snapshot) => snapshot.size),
    interval: timeline.interval,
    isSplittable: isSplittable(snapshots),
    isTable: snapshots[0].table !== undefined,
    gaps: timeline.outages.map((at) => ({ from: times[at], to: times[at + 1] })),
    trips: trips.length,
    styles,
    withoutSchedule,
    usedReports: ledger.used,
    losses: ledger.losses.map(({ kind, ...loss }) => ({ ...loss, cause: LOSSES[kind].cause })),
    repairs: log.repairs.map((repair) => log.describe(repair)),
    matched: trips.length - unmatched.length,
    mismatches: [...groupBy(unmatched, (trip) => trip.mismatch)]
      .map(([reason, { length }]) => ({ reason, count: length }))
      .sort((a, b) => b.count - a.count || compareText(a.reason, b.reason)),
  };
}

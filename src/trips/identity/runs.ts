/** Cuts trails into runs: stretches in which a subject is plainly one vehicle on one trip. */
import { sumOf } from '../../base/collections';
import { isCanceled, type Subject } from '../../realtime/subject';
import type { Timeline } from '../../realtime/timeline';
import { dueTime, type ListedStop, type Span, type UpdateSpan } from '../../trails/trail';
import type { Trail } from '../../trails/reader';

/** Feeds take back a stop or two that they dropped too soon. More than this is a new start. */
export const LONGEST_STEP_BACK = 3;

/** Holds just enough to link runs, so that a month of them fits in memory. */
export interface Run extends Span {
  trail: Trail;
  /** Its first and last lists of stops; empty where it is cancelled or never lists any. */
  opening: string[];
  closing: string[];
  /** When the first of `opening` was due, and each of `closing`; `NaN` where unknown. */
  openingTime: number;
  closingTimes: number[];
  openingSequence: number;
  closingSequence: number;
  /** Whether its first listed stop ever changed. */
  advanced: boolean;
  /** How many more of its past arrival times kept pace with the clock than stayed put. */
  clockVotes: number;
}

/** What is still needed of a run once it has been linked. */
export type ListedRun = Pick<Run, 'trail' | 'first' | 'last' | 'opening' | 'openingSequence' | 'advanced'>;

export const subjectsOf = (chain: readonly { trail: Trail }[]): Subject[] => [
  ...new Set(chain.map((run) => run.trail.subject)),
];

export const stopKey = (stop: Pick<ListedStop, 'stopId' | 'sequence'>): string =>
  stop.stopId || `#${stop.sequence}`;

export function runsOf(trail: Trail, spans: readonly UpdateSpan[], timeline: Timeline): Run[] {
  const runs: Run[] = [];
  let from = 0;
  let listing: UpdateSpan | undefined;
  spans.forEach((span, at) => {
    const interrupted = at > 0 && (span.first > spans[at - 1].last + 1 || timeline.opensAt(span.first));
    if (interrupted || (listing && startsOver(spans, from, at, listing))) {
      runs.push(summarize(trail, spans.slice(from, at), timeline.times));
      from = at;
      listing = undefined;
    }
    if (span.stops.length > 0) listing = span;
  });
  if (spans.length > 0) runs.push(summarize(trail, spans.slice(from), timeline.times));
  return runs;
}

/** Back to the first stops from well along the way. Sequence numbers may have gaps, so their ratio tells. */
export const sequenceStartsOver = (from: number, to: number): boolean =>
  to >= 0 && from - to > LONGEST_STEP_BACK && to < from / 4;

/** Whether the list at `at` is a new trip under the same ID, as opposed to a step back or a reroute. */
function startsOver(spans: readonly UpdateSpan[], from: number, at: number, listing: UpdateSpan): boolean {
  const { stops } = spans[at];
  const grown = stops.length - listing.stops.length;
  if (stops.length === 1 && grown === 0)
    return sequenceStartsOver(listing.stops[0].sequence, stops[0].sequence);
  if (grown < 2) return false;
  const passed = new Set(spans.slice(from, at).flatMap((span) => span.stops.map(stopKey)));
  if (listing.stops.length === 1) return passed.size > 1;
  for (const stop of listing.stops) passed.delete(stopKey(stop));
  return stops.filter((stop) => passed.has(stopKey(stop))).length > LONGEST_STEP_BACK;
}

function clockVote({ first, last, openingTime, forecasts }: UpdateSpan, times: readonly number[]): number {
  if (first === last || !(openingTime <= times[first])) return 0;
  return dueTime(forecasts[0]) > openingTime ? 1 : -1;
}

function summarize(trail: Trail, spans: readonly UpdateSpan[], times: readonly number[]): Run {
  const listings = isCanceled(trail.subject) ? [] : spans.filter((span) => span.stops.length > 0);
  const opening = listings.at(0);
  const closing = listings.at(-1);
  return {
    trail,
    first: spans[0].first,
    last: spans[spans.length - 1].last,
    opening: opening?.stops.map(stopKey) ?? [],
    closing: closing?.stops.map(stopKey) ?? [],
    openingTime: opening?.openingTime ?? NaN,
    closingTimes: closing?.forecasts.map(dueTime) ?? [],
    openingSequence: opening?.stops[0].sequence ?? -1,
    closingSequence: closing?.stops[0].sequence ?? -1,
    advanced: listings.some((span) => stopKey(span.stops[0]) !== stopKey(listings[0].stops[0])),
    clockVotes: sumOf(listings, (span) => clockVote(span, times)),
  };
}

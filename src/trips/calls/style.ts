/** Works out from a sample of its trips how a stream's updates are to be read. */
import { sumOf } from '../../base/collections';
import { HAS_DELAY, HAS_TIME } from '../../realtime/snapshot';
import type { Plan } from '../matching/plan';
import { completeUpdates } from './propagation';
import { stopKey } from '../identity/runs';
import { dueTime, type UpdateSpan } from '../../trails/trail';

export interface UpdateStyle {
  /**
   * What the first listed stop is. `next`: the one ahead of the vehicle, as passed stops are dropped.
   * `passed`: the one just behind it. `fixed`: nothing, as past stops stay.
   */
  head: 'next' | 'passed' | 'fixed';
  /** Whether an update names only a stop or two. */
  single: boolean;
  /** Whether updates leave out scheduled stops that the trip still serves. */
  sparse: boolean;
  delaysOnly: boolean;
  sequencesOnly: boolean;
}

export interface SampledTrip {
  spans: readonly UpdateSpan[];
  plan: Plan | null;
}

/** In seconds: a stop listed for this long after its departure is kept on purpose, not by lag. */
const PLAINLY_PAST = 45;
const PLAINLY_AHEAD = 120;
const LONGEST_SINGLE = 2;

export function detectStyle(sample: readonly SampledTrip[], times: readonly number[]): UpdateStyle {
  const most = (vote: (trip: SampledTrip) => number): boolean =>
    sample.reduce((sum, trip) => sum + Math.sign(vote(trip) || 0), 0) > 0;
  const yes = (truth: boolean): number => (truth ? 1 : -1);
  const timed = ({ spans, plan }: SampledTrip): readonly UpdateSpan[] =>
    plan ? completeUpdates(spans, plan, { fillsGaps: false, keepsPast: false }, times) : spans;

  // A trip at its last stops has a short list in any style, but never one that moves on without overlap.
  const isLong = ({ spans }: SampledTrip): boolean =>
    spans.some(({ stops }) => stops.length > LONGEST_SINGLE || stops.length === 0);
  const single =
    sample.filter(isLong).length <= 0.1 * sample.length &&
    most(({ spans, plan }) => {
      if (isLong({ spans, plan })) return -1;
      if (plan) return Number(plan.find(spans[0].stops[0], 0) + LONGEST_SINGLE < plan.stopIds.length);
      return Number(
        new Set(spans.map((span) => stopKey(span.stops.at(-1)!))).size > 1 ||
          (times.length < 3 && sample.length > 5),
      );
    });
  const sparse = most(({ spans: [{ stops }], plan }) => {
    if (plan?.match.by !== 'trip_id') return 0;
    const remaining = plan.stopIds.length - (stops.length > 0 ? Math.max(0, plan.find(stops[0], 0)) : 0);
    return remaining <= LONGEST_SINGLE ? 0 : yes(stops.length < 0.8 * remaining);
  });
  const isBehind = most((trip) => (single ? arrivesPast : staysPast)(timed(trip), times));
  const flags = (trip: SampledTrip): number => trip.spans[0].stops.reduce((all, stop) => all | stop.flags, 0);
  return {
    head: !isBehind ? 'next' : single ? 'passed' : 'fixed',
    single,
    sparse: sparse || single,
    delaysOnly: most((trip) =>
      flags(trip) & HAS_TIME ? -1 : Number(flags(trip) & HAS_DELAY || trip.spans[0].stops.length === 0),
    ),
    sequencesOnly: most(({ spans: [{ stops }] }) => (stops.length === 0 ? 0 : yes(stops[0].stopId === ''))),
  };
}

/** For one stop at a time: how many more were already past when first named than were still ahead. */
function arrivesPast(spans: readonly UpdateSpan[], times: readonly number[]): number {
  let votes = 0;
  spans.forEach(({ stops, first, openingTime }, at) => {
    const isNew =
      at === 0
        ? spans.length === 1 || times.length < 3
        : stopKey(stops[0]) !== stopKey(spans[at - 1].stops[0]);
    if (isNew && openingTime < times[first] + 10 * PLAINLY_AHEAD)
      votes += openingTime <= times[first] ? 1 : -1;
  });
  return votes;
}

/**
 * For whole lists: how many more first stops were dropped late than promptly. Where none is ever dropped, for
 * how many more snapshots the first was long past than about now.
 */
function staysPast(spans: readonly UpdateSpan[], times: readonly number[]): number {
  const dropping = spans.filter(
    (span, at) =>
      at + 1 < spans.length &&
      span.stops.length > 0 &&
      stopKey(span.stops[0]) !== stopKey(spans[at + 1].stops[0]),
  );
  if (dropping.length > 0) {
    return sumOf(dropping, ({ forecasts: [head], last }) =>
      (head.departure || head.arrival) < times[last] - PLAINLY_PAST ? 1 : -1,
    );
  }
  let votes = 0;
  for (const { first, last, forecasts, stops } of spans) {
    if (stops.length < 2 || forecasts.length === 0) continue;
    const leaves = forecasts[0].departure || dueTime(forecasts[0]);
    for (let at = first; at <= last; at++) {
      if (leaves < times[at] - PLAINLY_PAST) votes++;
      else if (leaves < times[at] + PLAINLY_AHEAD) votes--;
    }
  }
  return votes;
}

export function describeStyle({ head, single, sparse, delaysOnly, sequencesOnly }: UpdateStyle): string[] {
  const lists = head === 'fixed' ? 'past stops stay in the update' : 'stops are dropped once passed';
  return [
    single ? `one stop a trip: ${head === 'passed' ? 'the one just passed' : 'the next'}` : lists,
    sparse && !single ? 'some stops are left out' : '',
    delaysOnly ? 'delays only' : '',
    sequencesOnly ? 'stop_sequence only' : '',
  ].filter((words) => words !== '');
}

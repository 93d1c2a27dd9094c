/** Puts right the lists of stops of one trail. Spans that need nothing are handed back as they are. */
import { sumOf } from '../../base/collections';
import { DAY, HOUR, MINUTE } from '../../base/time';
import { HAS_DELAY } from '../../realtime/snapshot';
import type { Schedule } from '../../schedule/schedule';
import type { Pattern } from '../../schedule/trips';
import { reliesOnDelays } from '../../trails/reader';
import { dueTime, type Forecast, type ListedStop, type UpdateSpan } from '../../trails/trail';
import { isEmptyEvent, scheduledPattern } from './fields';
import type { StreamSample } from './sample';

const SILENT: Forecast = { arrival: NaN, departure: NaN, arrivalDelay: NaN, departureDelay: NaN, track: '' };

/** Lists share their stops from span to span, which keeps them quick to compare, so each is changed only once. */
export function withStops(
  spans: readonly UpdateSpan[],
  change: (stop: ListedStop) => ListedStop,
): UpdateSpan[] {
  const changed = new Map<ListedStop, ListedStop>();
  const changeOnce = (stop: ListedStop): ListedStop =>
    changed.get(stop) ?? changed.set(stop, change(stop)).get(stop)!;
  return spans.map((span) => ({ ...span, stops: span.stops.map(changeOnce) }));
}

export const withShiftedTimes = (spans: readonly UpdateSpan[], seconds: number): UpdateSpan[] =>
  spans.map((span) => ({
    ...span,
    openingTime: span.openingTime + seconds,
    forecasts: span.forecasts.map((forecast) => ({
      ...forecast,
      arrival: forecast.arrival + seconds,
      departure: forecast.departure + seconds,
    })),
  }));

export function withZeroDelays(spans: readonly UpdateSpan[]): UpdateSpan[] {
  const filled = spans.map((span) => ({
    ...span,
    forecasts: span.forecasts.map((forecast, at) =>
      isEmptyEvent(span.stops[at]) ? { ...forecast, arrivalDelay: 0, departureDelay: 0 } : forecast,
    ),
  }));
  return withStops(filled, (stop) =>
    isEmptyEvent(stop) ? { ...stop, flags: stop.flags | HAS_DELAY } : stop,
  );
}

/** Lists are shuffled if this share of their steps go back by over a minute. Sound ones have a few such steps. */
const BACKWARD_SHARE = 0.2;

/** What a list can be sorted by, in minutes or in stops: its times, or else its trip's stops. */
function ranksOf({ stops, forecasts }: UpdateSpan, pattern: Pattern | undefined): number[] {
  if (forecasts.length === stops.length && forecasts.every(dueTime))
    return forecasts.map((forecast) => dueTime(forecast) / MINUTE);
  const calls = stops.map(
    ({ stopId, sequence }) =>
      (sequence >= 0 ? pattern?.sequences.indexOf(sequence) : pattern?.stopIds.indexOf(stopId)) ?? -1,
  );
  return calls.includes(-1) ? [] : calls;
}

const backwardSteps = (ranks: readonly number[]): number =>
  ranks.filter((rank, at) => rank <= ranks[at - 1] - 1).length;

export function shufflesLists({ updates }: StreamSample, schedule: Schedule | undefined): boolean {
  const lists = updates
    .flatMap(({ subject, spans }) => spans.map((span) => ranksOf(span, scheduledPattern(schedule, subject))))
    .filter(({ length }) => length > 3);
  return sumOf(lists, backwardSteps) > BACKWARD_SHARE * sumOf(lists, ({ length }) => length);
}

/** Whether a list is the one before without its first stops. Lists share their stops, so this takes no walk. */
export const isRestOf = (stops: readonly ListedStop[], before: readonly ListedStop[] | undefined): boolean =>
  before !== undefined && stops[0] === before[before.length - stops.length];

/** By `stop_sequence`, or by time or schedule in a stream that shuffles its lists, with each call once. */
export function inOrder(span: UpdateSpan, shuffles: boolean, pattern: Pattern | undefined): UpdateSpan {
  const { stops, forecasts } = span;
  let isNumbered = stops[0]?.sequence >= 0;
  let isSorted = true;
  let repeats = false;
  for (let at = 1; at < stops.length; at++) {
    const before = stops[at - 1];
    const stop = stops[at];
    isNumbered &&= stop.sequence >= 0;
    isSorted &&= stop.sequence >= before.sequence;
    repeats ||= stop.sequence === before.sequence && stop.stopId === before.stopId;
  }
  const ranks = shuffles && !isNumbered ? ranksOf(span, pattern) : [];
  const isShuffled = isNumbered ? !isSorted : backwardSteps(ranks) > 0;
  if (!isShuffled && !repeats) return span;
  const keyOf = (at: number): number => (!isShuffled ? at : isNumbered ? stops[at].sequence : ranks[at]);
  const sorted = [...stops.keys()].sort((a, b) => keyOf(a) - keyOf(b));
  const order = sorted.filter((at, place) => {
    const before = sorted[place - 1];
    // Without a number, two times for one stop are two calls there.
    const isSameTime = !(
      Math.abs(dueTime(forecasts[at] ?? SILENT) - dueTime(forecasts[before] ?? SILENT)) > 0
    );
    return (
      stops[before]?.sequence !== stops[at].sequence ||
      stops[before].stopId !== stops[at].stopId ||
      !(isNumbered || isSameTime)
    );
  });
  if (!isShuffled && order.length === stops.length) return span;
  const spoken = order.slice(0, order.findLastIndex((at) => at < forecasts.length) + 1);
  return {
    ...span,
    stops: order.map((at) => stops[at]),
    forecasts: spoken.map((at) => forecasts[at] ?? SILENT),
    openingTime: order[0] === 0 ? span.openingTime : dueTime(forecasts[order[0]] ?? SILENT),
  };
}

/** Whether `stop_sequence` is the place in the list as it now stands, so that it changes as stops are dropped. */
export function numbersItsList(spans: readonly UpdateSpan[]): boolean {
  let renumbered = 0;
  let kept = 0;
  for (let at = 1; at < spans.length; at++) {
    const before = spans[at - 1].stops;
    const now = spans[at].stops;
    const dropped = before.length - now.length;
    if (dropped <= 0 || !now[0]?.stopId || now[0].sequence < 0 || before[dropped].stopId !== now[0].stopId)
      continue;
    if (now[0].sequence === before[0].sequence && now[0].sequence !== before[dropped].sequence) renumbered++;
    else kept++;
  }
  return renumbered > kept;
}

/** A time is a day early if it lies about that far before the latest time that the trip has yet been given. */
const A_DAY_EARLY = { least: DAY - 3 * HOUR, most: DAY + 3 * HOUR };

const isADayEarly = (time: number, now: number): boolean =>
  now - time > A_DAY_EARLY.least && now - time < A_DAY_EARLY.most;

function hasEarlyTime({ forecasts, openingTime }: UpdateSpan, now: number): boolean {
  for (const { arrival, departure } of forecasts)
    if (isADayEarly(arrival, now) || isADayEarly(departure, now)) return true;
  return isADayEarly(openingTime, now);
}

export function withRolledDates(spans: UpdateSpan[], times: readonly number[]): UpdateSpan[] {
  // A list without times at its head is one of delays, and the longest to look through.
  if (!spans.some((span) => !reliesOnDelays(span.stops) && hasEarlyTime(span, times[span.last])))
    return spans;
  const mended: UpdateSpan[] = [];
  for (const span of spans) mended.push(rolled(span, mended.at(-1), times[span.last]));
  // A trip that starts after midnight has no sound time to go by until then.
  for (let at = mended.length - 2; at >= 0; at--)
    mended[at] = rolled(mended[at], mended[at + 1], times[mended[at].last]);
  return mended;
}

/** `before` is a span next to it, already mended. */
function rolled(span: UpdateSpan, before: UpdateSpan | undefined, now: number): UpdateSpan {
  if (!hasEarlyTime(span, now)) return span;
  const isEarly = (time: number): boolean => isADayEarly(time, now);
  const hasEarly = ({ arrival, departure }: Forecast): boolean => isEarly(arrival) || isEarly(departure);
  // A trip left over from yesterday has no time near now, and one that takes days has times all the way back.
  const near = [...span.forecasts, ...(before?.forecasts ?? [])]
    .filter((forecast) => !hasEarly(forecast))
    .map(dueTime);
  const isCurrent = (time: number): boolean => time > now - 3 * HOUR;
  if (!near.some(isCurrent) || near.some((time) => time < now - 3 * HOUR)) return span;
  const roll = (time: number): number => (isEarly(time) ? time + DAY : time);
  return {
    ...span,
    openingTime: roll(span.openingTime),
    forecasts: span.forecasts.map((forecast) => ({
      ...forecast,
      arrival: roll(forecast.arrival),
      departure: roll(forecast.departure),
    })),
  };
}

/**
 * A call is a place in the trip, so one that changes platform is given its last platform from the start. Without a
 * schedule that knows both stops, the new one must take the old one's number and leave the rest of the list alone.
 */
export function withLastPlatforms(spans: UpdateSpan[], schedule: Schedule | undefined): UpdateSpan[] {
  let mended = spans;
  for (let at = spans.length - 2; at >= 0; at--) {
    const { stops } = spans[at];
    const later = mended[at + 1].stops;
    if (mended[at + 1] === spans[at + 1] && isRestOf(later, stops)) continue;
    const isKnown = (stop: ListedStop, place: number): boolean =>
      stop.stopId === later[place + later.length - stops.length]?.stopId;
    let renamed: ListedStop[] | undefined;
    for (let place = Math.max(0, stops.length - later.length - LOOK_BACK); place < stops.length; place++) {
      const stop = stops[place];
      if (isKnown(stop, place) || stop.stopId === '') continue;
      const stopId = platformFor(stops, place, later, schedule);
      if (stopId !== undefined) (renamed ??= [...stops])[place] = { ...stop, stopId };
    }
    if (!renamed) continue;
    if (mended === spans) mended = [...spans];
    mended[at] = { ...spans[at], stops: renamed };
  }
  return mended;
}

/** A list that moves along, and does not just shrink, may hold a call this many places further forward. */
const LOOK_BACK = 1;

function platformFor(
  stops: readonly ListedStop[],
  place: number,
  later: readonly ListedStop[],
  schedule: Schedule | undefined,
): string | undefined {
  const { stopId, sequence } = stops[place];
  const aligned = place + later.length - stops.length;
  const at = sequence >= 0 ? later.findIndex((other) => other.sequence === sequence) : aligned;
  const other = later[at];
  if (
    !other?.stopId ||
    other.stopId === stopId ||
    stops.some((stop) => stop.stopId === other.stopId && stop.sequence !== sequence)
  )
    return undefined;
  const [was, is] = [stopId, other.stopId].map((id) => schedule?.stopsById.get(id));
  if (was && is)
    return (was.parent ?? was) === (is.parent ?? is) ||
      (!was.parent && !is.parent && sequence >= 0 && was.name === is.name)
      ? is.id
      : undefined;
  const keeps = (step: number): boolean =>
    !later[at + step] || !stops[place + step] || later[at + step].stopId === stops[place + step].stopId;
  return sequence >= 0 && at === aligned && stops.length > 1 && keeps(-1) && keeps(1)
    ? other.stopId
    : undefined;
}

/** Seconds by which a timestamp may fall back without the entity being an old one. */
const CLOCK_WOBBLE = 5;

/**
 * Leaves out what a lagging server sent again: an entity whose own timestamp has gone back or, for an update without
 * one, a list that takes back stops with their old times.
 */
export function withoutStale<
  Kind extends {
    timestamp: number;
    first: number;
    last: number;
    forecasts?: Forecast[];
    stops?: ListedStop[];
  },
>(spans: readonly Kind[], times: readonly number[]): Kind[] {
  let newest: number = -Infinity;
  let fresh: Kind | undefined = undefined;
  return spans.filter((span) => {
    const now = times[span.last];
    const isOld = span.timestamp < newest - CLOCK_WOBBLE && span.timestamp > newest - HOUR;
    if (
      isOld ||
      (!span.timestamp && fresh && now - times[fresh.last] < HOUR && repeatsThePast(span, fresh, now))
    )
      return false;
    // A timestamp that was still ahead when it was published is a plan, which the real time may well precede.
    if (span.timestamp <= times[span.first] + MINUTE)
      newest = Math.max(newest, Math.min(span.timestamp, times[span.first]));
    if (span.stops?.length !== 0) fresh = span;
    return true;
  });
}

function repeatsThePast(
  { stops = [], forecasts = [] }: Partial<UpdateSpan>,
  fresh: Partial<UpdateSpan>,
  now: number,
): boolean {
  const grown = stops.length - (fresh.stops?.length ?? Infinity);
  if (grown < 2 || stops[grown].stopId !== fresh.stops![0].stopId) return false;
  return dueTime(forecasts[0] ?? SILENT) < Math.min(now, dueTime(fresh.forecasts![0] ?? SILENT) - 2 * MINUTE);
}

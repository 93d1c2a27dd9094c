/** Completes trip updates from the schedule: stop IDs for sequence numbers, times for delays, and stops left out. */
import { getOrAdd } from '../../base/collections';
import { HAS_DELAY, HAS_TIME, RELATIONSHIP_BITS, STOP_RELATIONSHIP } from '../../realtime/snapshot';
import type { Plan } from '../matching/plan';
import { delayOf, type Forecast, type ListedStop, SILENT, type UpdateSpan } from '../../trails/trail';
import { isRestOf } from '../repairs/lists';
import { NEAR_AHEAD } from './itinerary';

export interface Completion {
  /** Whether scheduled stops that an update leaves out are added to it. */
  fillsGaps: boolean;
  /** Whether lists then start at one stop throughout, however their first listed stop moves. */
  keepsPast: boolean;
}

const isComplete = ({ stopId, flags }: ListedStop): boolean =>
  stopId !== '' && (flags & (HAS_TIME | RELATIONSHIP_BITS)) !== 0;

export function completeUpdates(
  spans: readonly UpdateSpan[],
  plan: Plan,
  completion: Completion,
  times: readonly number[],
): readonly UpdateSpan[] {
  const isWhole = ({ stops }: UpdateSpan, at: number): boolean =>
    stops.length > 0 && (isRestOf(stops, spans[at - 1]?.stops) || stops.every(isComplete));
  if (!completion.fillsGaps && spans.every(isWhole)) return spans;
  const completer = new Completer(spans, plan, completion);
  return spans.map((span, at) =>
    completion.fillsGaps || span.stops.length === 0
      ? completer.filled(at)
      : completer.asListed(at, span.saidAt ?? times[span.last]),
  );
}

interface PlacedList {
  /** Its stops, each with its ID, and their calls or -1. */
  stops: ListedStop[];
  calls: number[];
  /** Whether every stop has a delay and nothing else, in which case a span speaks of them all. */
  hasOnlyDelays: boolean;
}

class Completer {
  /** By span. One whose list is the rest of the last shares that, aligned by their ends. */
  private readonly lists: PlacedList[] = [];
  /** The same objects stand for the same stops from span to span, which makes lists quick to compare. */
  private readonly known = new Map<number | ListedStop, ListedStop>();
  /** By call, the last that the feed named, so that a stop is filled in at the platform that it moves to. */
  private readonly platforms: string[];
  private earliest = Infinity;
  /** What the stop before passes on. */
  private delay = NaN;

  constructor(
    private readonly spans: readonly UpdateSpan[],
    private readonly plan: Plan,
    private readonly completion: Completion,
  ) {
    this.platforms = [...plan.stopIds];
    let reached = 0;
    spans.forEach(({ stops }, at) => {
      const isRest = stops.length > 0 && isRestOf(stops, spans[at - 1]?.stops);
      this.lists.push(isRest ? this.lists[at - 1] : this.place(stops, reached));
      const first = this.firstCall(at);
      if (first < Infinity) reached = Math.max(reached, first);
      this.earliest = Math.min(this.earliest, first);
    });
  }

  /** With times for its delays. `now` is when they were given. */
  asListed(index: number, now: number): UpdateSpan {
    const span = this.spans[index];
    const list = this.lists[index];
    const skipped = list.stops.length - span.stops.length;
    const next = this.spans[index + 1];
    // Only the last word on a stop counts, and the first from near by. The next span speaks again of all that it keeps.
    const isSaidAgain = list.hasOnlyDelays && this.lists[index + 1] === list && !this.completion.keepsPast;
    const needed = isSaidAgain ? span.stops.length - next.stops.length + 1 : Infinity;
    const isUniform = this.isUniform(span);
    const forecasts: Forecast[] = [];
    this.delay = span.delay;
    for (let at = 0; at < span.forecasts.length; at++) {
      const forecast = this.timedAt(span, at, list.calls[skipped + at], isUniform);
      if (at >= needed && forecast.arrival > now + NEAR_AHEAD) break;
      forecasts.push(forecast);
    }
    return completed(span, list.stops.slice(skipped), forecasts);
  }

  /** The same, and with the scheduled stops that it leaves out. */
  filled(index: number): UpdateSpan {
    const { plan } = this;
    const span = this.spans[index];
    const list = this.lists[index];
    const skipped = list.stops.length - span.stops.length;
    const stops: ListedStop[] = [];
    const forecasts: Forecast[] = [];
    let next = this.completion.keepsPast ? this.earliest : this.firstCall(index);
    const fillUpTo = (end: number, isSpokenOf: boolean): void => {
      for (; next < end; next++) {
        stops.push(this.scheduledStop(next));
        if (isSpokenOf) forecasts.push(carriedOn(SILENT, plan, next, this.delay));
      }
    };
    const isUniform = this.isUniform(span);
    // A trip's own delay holds up to its first stop that gives one.
    this.delay = span.delay;
    for (let at = 0; at < span.stops.length; at++) {
      const call = list.calls[skipped + at];
      fillUpTo(call, at <= span.forecasts.length && forecasts.length === stops.length);
      next = Math.max(next, call + 1);
      stops.push(list.stops[skipped + at]);
      if (at < span.forecasts.length) forecasts.push(this.timedAt(span, at, call, isUniform));
    }
    fillUpTo(plan.stopIds.length, forecasts.length === stops.length);
    return completed(span, stops, forecasts);
  }

  private place(given: ListedStop[], reached: number): PlacedList {
    const { plan, known, platforms } = this;
    // Without sequence numbers, a loop's stop is the call that the trip has come to, give or take a step back.
    let from = Math.max(0, reached - 1);
    const calls = given.map((stop) => {
      const call = plan.findInList(stop, from);
      from = Math.max(from, call + 1);
      if (call >= 0 && stop.stopId !== '') platforms[call] = stop.stopId;
      return call;
    });
    const stops = given.map((stop, at) =>
      stop.stopId !== '' || calls[at] < 0
        ? stop
        : getOrAdd(known, stop, () => ({ ...stop, stopId: plan.stopIds[calls[at]] })),
    );
    return {
      calls,
      stops,
      hasOnlyDelays: given.every(
        ({ flags }) => (flags & (HAS_TIME | RELATIONSHIP_BITS)) === 0 && flags & HAS_DELAY,
      ),
    };
  }

  private firstCall(index: number): number {
    const { calls } = this.lists[index];
    const { length } = this.spans[index].stops;
    for (let at = calls.length - length; at < calls.length; at++) if (calls[at] >= 0) return calls[at];
    return length === 0 ? 0 : Infinity;
  }

  private scheduledStop(call: number): ListedStop {
    return getOrAdd(this.known, call, () => ({
      stopId: this.platforms[call],
      assignedStopId: '',
      sequence: this.plan.sequences[call],
      flags: 0,
    }));
  }

  /** A delay that is given to every stop alike says nothing new of those already passed. */
  private isUniform({ forecasts }: UpdateSpan): boolean {
    return (
      this.completion.keepsPast &&
      forecasts.length > 2 &&
      forecasts.every((forecast) => isBareDelay(forecast, forecasts[0]))
    );
  }

  /** Call it for a span's stops in order. */
  private timedAt({ stops, forecasts }: UpdateSpan, at: number, call: number, isUniform: boolean): Forecast {
    const { plan } = this;
    const relationship = stops[at].flags & RELATIONSHIP_BITS;
    if (relationship === STOP_RELATIONSHIP.NO_DATA) this.delay = NaN;
    const forecast = call < 0 ? forecasts[at] : timed(forecasts[at], plan, call, this.delay);
    const own =
      (forecast.departure || forecast.arrival + plan.departures[call] - plan.arrivals[call]) -
      plan.offset -
      plan.departures[call];
    if (relationship !== STOP_RELATIONSHIP.SKIPPED && !Number.isNaN(own)) this.delay = own;
    return isUniform ? withTimes(forecast, forecast.arrival, forecast.departure, true) : forecast;
  }
}

function completed(span: UpdateSpan, stops: ListedStop[], forecasts: Forecast[]): UpdateSpan {
  const { first, last, isDue, timestamp, delay, saidAt } = span;
  const openingTime = Number.isNaN(span.openingTime)
    ? forecasts[0]?.arrival || (forecasts[0]?.departure ?? NaN)
    : span.openingTime;
  return { first, last, stops, openingTime, isDue, forecasts, timestamp, delay, saidAt };
}

const withTimes = (
  { arrivalDelay, departureDelay, track }: Forecast,
  arrival: number,
  departure: number,
  derived?: boolean,
): Forecast => ({
  arrival,
  departure,
  arrivalDelay,
  departureDelay,
  track,
  derived,
});

const carriedOn = (
  forecast: Forecast,
  { offset, arrivals, departures }: Plan,
  call: number,
  delay: number,
): Forecast => withTimes(forecast, offset + arrivals[call] + delay, offset + departures[call] + delay, true);

function isBareDelay(forecast: Forecast, like: Forecast): boolean {
  return (
    Number.isNaN(forecast.arrival) && Number.isNaN(forecast.departure) && delayOf(forecast) === delayOf(like)
  );
}

/** A time outranks a delay. A stop with neither inherits the delay before it. */
function timed(forecast: Forecast, plan: Plan, call: number, inherited: number): Forecast {
  const arrival = forecast.arrival || plan.offset + plan.arrivals[call] + forecast.arrivalDelay;
  const departure = forecast.departure || plan.offset + plan.departures[call] + forecast.departureDelay;
  if (!arrival && !departure) return carriedOn(forecast, plan, call, inherited);
  const dwell = plan.departures[call] - plan.arrivals[call];
  const byDelay = Number.isNaN(forecast.arrival) && Number.isNaN(forecast.departure);
  return withTimes(
    forecast,
    arrival || (byDelay ? departure - dwell : NaN),
    departure || (byDelay ? arrival + dwell : NaN),
    forecast.derived,
  );
}

/** Completes trip updates from the schedule: stop IDs for sequence numbers, times for delays, and stops left out. */
import { getOrAdd } from '../../base/collections';
import { HAS_TIME, RELATIONSHIP_BITS, STOP_RELATIONSHIP } from '../../realtime/snapshot';
import type { Plan } from '../matching/plan';
import { delayOf, type Forecast, type ListedStop, SILENT, type UpdateSpan } from '../../trails/trail';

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
  { fillsGaps, keepsPast }: Completion,
): readonly UpdateSpan[] {
  if (
    !fillsGaps &&
    spans.every(
      ({ stops }, at) => stops.length > 0 && (stops === spans[at - 1]?.stops || stops.every(isComplete)),
    )
  )
    return spans;
  // The same objects stand for the same stops from span to span, which makes lists quick to compare.
  const known = new Map<number | ListedStop, ListedStop>();
  /** By call, the last that the feed named, so that a stop is filled in at the platform that it moves to. */
  const platforms = [...plan.stopIds];
  const scheduledStop = (call: number): ListedStop =>
    getOrAdd(known, call, () => ({
      stopId: platforms[call],
      assignedStopId: '',
      sequence: plan.sequences[call],
      flags: 0,
    }));
  const named = (stop: ListedStop, call: number): ListedStop =>
    stop.stopId !== '' || call < 0
      ? stop
      : getOrAdd(known, stop, () => ({ ...stop, stopId: plan.stopIds[call] }));

  let reached = 0;
  const callsBySpan = spans.map(({ stops }) => {
    // Without sequence numbers, a loop's stop is the call that the trip has come to, give or take a step back.
    let from = Math.max(0, reached - 1);
    const calls = stops.map((stop) => {
      const call = plan.findInList(stop, from);
      from = Math.max(from, call + 1);
      if (call >= 0 && stop.stopId !== '') platforms[call] = stop.stopId;
      return call;
    });
    reached = Math.max(reached, calls.find((call) => call >= 0) ?? 0);
    return calls;
  });
  const firstCalls = callsBySpan.map((calls) =>
    calls.length === 0 ? 0 : (calls.find((call) => call >= 0) ?? Infinity),
  );
  const earliest = firstCalls.reduce((least, call) => Math.min(least, call));

  return spans.map((span, index) => {
    const stops: ListedStop[] = [];
    const forecasts: Forecast[] = [];
    // A trip's own delay holds up to its first stop that gives one.
    let delay = span.delay;
    let next = keepsPast ? earliest : firstCalls[index];
    const fillUpTo = (end: number, isSpokenOf: boolean): void => {
      for (; (fillsGaps || span.stops.length === 0) && next < end; next++) {
        stops.push(scheduledStop(next));
        if (isSpokenOf)
          forecasts.push({
            ...SILENT,
            arrival: plan.offset + plan.arrivals[next] + delay,
            departure: plan.offset + plan.departures[next] + delay,
          });
      }
    };
    const isUniform =
      span.forecasts.length > 2 &&
      span.forecasts.every((forecast) => isBareDelay(forecast, span.forecasts[0]));
    span.stops.forEach((stop, at) => {
      const call = callsBySpan[index][at];
      fillUpTo(call, at <= span.forecasts.length && forecasts.length === stops.length);
      next = Math.max(next, call + 1);
      stops.push(named(stop, call));
      if (at >= span.forecasts.length) return;
      const relationship = stop.flags & RELATIONSHIP_BITS;
      if (relationship === STOP_RELATIONSHIP.NO_DATA) delay = NaN;
      const forecast = call < 0 ? span.forecasts[at] : timed(span.forecasts[at], plan, call, delay);
      // A delay that is given to every stop alike says nothing new of those already passed.
      forecasts.push(isUniform && keepsPast ? { ...forecast, derived: true } : forecast);
      const own =
        (forecast.departure || forecast.arrival + plan.departures[call] - plan.arrivals[call]) -
        plan.offset -
        plan.departures[call];
      if (relationship !== STOP_RELATIONSHIP.SKIPPED && !Number.isNaN(own)) delay = own;
    });
    fillUpTo(plan.stopIds.length, forecasts.length === stops.length);
    const openingTime = Number.isNaN(span.openingTime)
      ? forecasts[0]?.arrival || (forecasts[0]?.departure ?? NaN)
      : span.openingTime;
    return { ...span, stops, forecasts, openingTime };
  });
}

function isBareDelay(forecast: Forecast, like: Forecast): boolean {
  return (
    Number.isNaN(forecast.arrival) && Number.isNaN(forecast.departure) && delayOf(forecast) === delayOf(like)
  );
}

/** A time outranks a delay. A stop with neither inherits the delay before it. */
function timed(forecast: Forecast, plan: Plan, call: number, inherited: number): Forecast {
  const arrival = forecast.arrival || plan.offset + plan.arrivals[call] + forecast.arrivalDelay;
  const departure = forecast.departure || plan.offset + plan.departures[call] + forecast.departureDelay;
  if (arrival || departure) {
    const dwell = plan.departures[call] - plan.arrivals[call];
    const byDelay = Number.isNaN(forecast.arrival) && Number.isNaN(forecast.departure);
    return {
      ...forecast,
      arrival: arrival || (byDelay ? departure - dwell : NaN),
      departure: departure || (byDelay ? arrival + dwell : NaN),
    };
  }
  const start = plan.offset + inherited;
  return {
    ...forecast,
    arrival: start + plan.arrivals[call],
    departure: start + plan.departures[call],
    derived: true,
  };
}

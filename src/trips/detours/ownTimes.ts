/** The timetable that a NEW, REPLACEMENT or DUPLICATED trip gives itself, in `scheduled_time`. */
import type { ScheduledCall } from '../../realtime/amendments/recorder';
import type { UpdateSpan } from '../../trails/trail';
import type { StopEvent } from '../events/trip';
import type { TracedStream } from '../streams/traced';
import type { Piece } from './renumbering';

/** Those given while the pieces lasted, the latest first. */
export function ownTimesOf(pieces: readonly Piece[], { amendments }: TracedStream): ScheduledCall[] {
  if (!amendments) return [];
  return pieces
    .flatMap(({ trail, first, last }) =>
      amendments
        .scheduledCallsOf(trail.subject)
        .filter((call) => call.first <= last && call.last >= first)
        .map((call) => ({ ...call, last: Math.min(call.last, last) })),
    )
    .sort((a, b) => b.last - a.last);
}

/** `near` is about when the call was due, which tells two at one stop apart where neither has a number. */
function timesAt(
  calls: readonly ScheduledCall[],
  { stopId, sequence }: { stopId: string; sequence: number },
  near: number,
): { arrival: number; departure: number } | undefined {
  const named = calls.filter((call) => stopId !== '' && call.stopId === stopId);
  const numbered = (
    named.length > 0 ? named : calls.filter((call) => stopId === '' || call.stopId === '')
  ).find((call) => sequence >= 0 && call.sequence === sequence);
  const gap = (call: ScheduledCall): number => Math.abs((call.arrival || call.departure) - near);
  // Only a stop that was listed twice at once is called at twice. Otherwise its time was revised.
  const isLoop = (call: ScheduledCall): boolean =>
    named.some((other) => gap(other) !== gap(call) && other.first <= call.last && call.first <= other.last);
  const call =
    numbered ?? (named.some(isLoop) ? named.toSorted((a, b) => gap(a) - gap(b) || 0) : named).at(0);
  return call && { arrival: call.arrival || call.departure, departure: call.departure || call.arrival };
}

/** A delay counts from the trip's own scheduled time, so together they give a time. */
export function listsByOwnTimes(
  lists: UpdateSpan[],
  calls: readonly ScheduledCall[],
  times: readonly number[],
): UpdateSpan[] {
  if (calls.length === 0) return lists;
  return lists.map((span) => {
    const current = calls.filter(({ first, last }) => first <= span.last && span.last <= last);
    const forecasts = span.forecasts.map((forecast, at) => {
      if (forecast.arrival && forecast.departure) return forecast;
      const own = timesAt(current.length > 0 ? current : calls, span.stops[at], times[span.last]);
      if (!own) return forecast;
      return {
        ...forecast,
        arrival: forecast.arrival || own.arrival + forecast.arrivalDelay,
        departure: forecast.departure || own.departure + forecast.departureDelay,
      };
    });
    const openingTime = span.openingTime || forecasts[0]?.arrival || (forecasts[0]?.departure ?? NaN);
    return { ...span, forecasts, openingTime };
  });
}

/** They outrank the static times. A stop without any keeps its static time, moved as far as the last one was. */
export function scheduleByOwnTimes(
  events: readonly StopEvent[],
  visits: readonly { stopId: string; sequence: number }[],
  calls: readonly ScheduledCall[],
): void {
  if (calls.length === 0) return;
  let shift = 0;
  events.forEach((event, at) => {
    const own = timesAt(calls, visits[at], event.arrival || event.latestInformationTime);
    if (own && event.scheduledDeparture) shift = own.departure - event.scheduledDeparture;
    event.scheduledArrival = own?.arrival ?? event.scheduledArrival + shift;
    event.scheduledDeparture = own?.departure ?? event.scheduledDeparture + shift;
  });
}

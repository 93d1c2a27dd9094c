/** The rows for the scheduled stops that a detour leaves out. */
import type { StopEvent } from '../events/trip';
import type { Plan } from '../matching/plan';

/**
 * `visits` are parallel to the events. Bypassed stops come before those that replace them, but after them at the
 * trip's start, so that a trip begins and ends with a stop that it serves. They have no number in the modified trip.
 */
export function withBypassed(
  events: StopEvent[],
  visits: readonly { call: number }[],
  plan: Plan | null,
): StopEvent[] {
  const origins = plan?.match.detour?.origins;
  if (!plan || !origins) return events;
  const original = plan.unmodified;
  const rowsFor = (from: number, to: number, beside: StopEvent): StopEvent[] =>
    original.stopIds.slice(from, to).map((stopId, at) => ({
      ...beside,
      stopId,
      sequence: -1,
      track: '',
      action: 'SKIPPED',
      arrival: NaN,
      departure: NaN,
      arrivalMargin: NaN,
      departureMargin: NaN,
      basis: '',
      scheduledArrival: plan.offset + original.arrivals[from + at],
      scheduledDeparture: plan.offset + original.departures[from + at],
    }));
  const firstKept = origins.findIndex((origin) => origin >= 0);
  const keptFrom = (call: number): number =>
    origins.find((origin, at) => at >= call && origin >= 0) ?? original.stopIds.length;
  return events.flatMap((event, at) => {
    const { call } = visits[at];
    if (call < 0) return event;
    const isLast = call === origins.length - 1 && origins[call] >= 0;
    const before =
      call === Math.max(0, firstKept)
        ? rowsFor(0, keptFrom(call), event)
        : origins[call - 1] >= 0
          ? rowsFor(origins[call - 1] + 1, keptFrom(call), event)
          : [];
    return [...before, event, ...(isLast ? rowsFor(origins[call] + 1, Infinity, event) : [])];
  });
}

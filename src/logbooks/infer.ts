/** What the eight columns of a logbook leave unsaid: which stops were abandoned, and when the others were served. */
import { MINUTE } from '../base/time';
import { isServed, type StopEvent } from '../trips/events/trip';
import { isCut, type Log } from './log';

/** Feeds drop a trip as it pulls in, often with its last stop still a little ahead. */
const TERMINAL_SLACK = 150;
/** A wider window is an outage, and gives no estimate. */
export const WIDEST_WINDOW = 30 * MINUTE;

/** When a trip vanishes, all its remaining stops are logged as passed at that moment. */
export function markAbandoned(log: Log): void {
  const { events } = log;
  const last = events[events.length - 1];
  if (log.namesAbandoned || isCut(log)) return;
  const start =
    events.findLastIndex(
      ({ action, minimumTime, maximumTime }) =>
        action !== 'STOPPED_OR_SKIPPED' ||
        minimumTime !== last.minimumTime ||
        maximumTime !== last.maximumTime,
    ) + 1;
  const tail = events.slice(start);
  if (tail.length === 1 && (start > 0 || log.atOpening)) return;
  const window = last.maximumTime - last.minimumTime;
  if (start > 1 && window > 0) {
    const pace = (events[start - 1].maximumTime - events[0].maximumTime) / (start - 1);
    if ((tail.length - 0.5) * pace <= window + TERMINAL_SLACK) return;
  }
  for (const event of tail)
    Object.assign(event, { action: 'ABANDONED', arrival: NaN, departure: NaN, basis: '' });
}

/** Stops passed in one window are spread evenly over it. Estimates that the file gives are kept. */
export function estimateFromWindows(events: readonly StopEvent[]): void {
  const served = events.filter((event) => isServed(event.action));
  let floor = -Infinity;
  for (const event of served) {
    const { minimumTime: opens, maximumTime: closes, latestInformationTime: seen } = event;
    if (Number.isNaN(event.arrival)) {
      let [arrival, departure] = [(opens + seen) / 2, (seen + (closes || seen)) / 2];
      if (event.action !== 'STOPPED_AT' || !(seen >= opens)) {
        const peers = served.filter((other) => other.minimumTime === opens && other.maximumTime === closes);
        arrival = departure = opens + ((closes - opens) * (peers.indexOf(event) + 1)) / (peers.length + 1);
      }
      if (!(arrival >= opens && 2 * (arrival - opens) <= WIDEST_WINDOW)) continue;
      event.arrival = Math.max(Math.round(arrival), floor);
      event.departure = Math.max(Math.round(departure), event.arrival);
      event.basis = 'interpolated';
    }
    floor = event.departure || event.arrival;
  }
}

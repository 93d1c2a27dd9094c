/** Makes one log of two that tell of the same trip. */
import { align } from '../trips/matching/alignment';
import { isServed, type StopEvent } from '../trips/events/trip';
import { isCut, isPending, type Log } from './log';

const NO_ESTIMATE = { arrival: NaN, departure: NaN, basis: '' } as const;
/** The weight of two events with the same stop and latest time. No pair may weigh more. */
const SUREST_PAIR = 4;

/** For each event of `later`, the same event in `earlier`, or -1. Times tell the visits of a loop apart. */
export function counterparts(earlier: Log, later: Log): number[] {
  return align(
    earlier.events,
    later.events,
    (a, b) => {
      if (a.stopId !== b.stopId || a.maximumTime < b.minimumTime) return 0;
      return a.maximumTime === b.maximumTime ? SUREST_PAIR : isPending(a) ? 3 : 1;
    },
    SUREST_PAIR,
  );
}

/** A stop that was pending at the cut, and behind the vehicle or gone from the feed at `time`. */
export function passedBy(event: StopEvent, time: number): StopEvent {
  if (event.action === 'STOPPED_AT') return { ...event, maximumTime: time };
  const closed = { ...event, maximumTime: time, latestInformationTime: time };
  return event.action === 'EN_ROUTE_TO'
    ? { ...closed, ...NO_ESTIMATE, action: 'STOPPED_OR_SKIPPED' }
    : closed;
}

/** `earlier` comes from a logbook that begins no later. */
export function join(earlier: Log, later: Log): Log {
  const goesOn = isCut(earlier) && (later.lastSeen > earlier.lastSeen || !isCut(later));
  if (!goesOn) return earlier;
  const same = counterparts(earlier, later);
  const settled = earlier.events.findLastIndex((event) => !isPending(event)) + 1;
  const resumed = same.findLastIndex((at) => at >= 0 && at < settled) + 1;
  const next = same.find((at) => at >= settled) ?? settled;
  // Pending stops that the later log lacks were passed at the cut, unless it shows the trip before them.
  const passed = earlier.events
    .slice(settled, next)
    .filter((event) => resumed === 0 || isServed(event.action))
    .map((event) => passedBy(event, Math.max(later.firstSeen, earlier.lastSeen)));
  const rest = later.events
    .map((event, at) => continued(earlier.events[same[at]], event, earlier.lastSeen))
    .slice(resumed);
  return {
    ...earlier,
    tripIds: [...new Set([...earlier.tripIds, ...later.tripIds])],
    vehicleIds: [...new Set([...earlier.vehicleIds, ...later.vehicleIds])],
    lastSeen: Math.max(earlier.lastSeen, later.lastSeen),
    namesAbandoned: later.namesAbandoned,
    events: [...earlier.events.slice(0, settled), ...passed, ...rest],
  };
}

function continued(before: StopEvent | undefined, after: StopEvent, cut: number): StopEvent {
  if (!before || !isServed(before.action)) return { ...after, minimumTime: after.minimumTime || cut };
  if (before.action !== 'STOPPED_AT') return { ...after, minimumTime: before.minimumTime };
  const departure = Math.max(before.departure, after.departure || 0);
  return { ...before, maximumTime: after.maximumTime, departure };
}

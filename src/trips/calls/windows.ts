/** Opens a call's window earlier where the snapshot that bounds it was already out of date. */
import type { Timeline } from '../../realtime/timeline';
import { dueTime } from '../../trails/trail';
import { isServed, type StopEvent } from '../events/trip';
import type { Visit } from './itinerary';
import type { Vehicle } from './vehicle';
import type { VehicleEvidence } from './vehicleReports';

/** A snapshot may be this many seconds behind its header time. */
const FEED_LAG = 10;
/** Metres a second at which a vehicle may have gone on since its last fix. */
const LIKELY_SPEED = 12;

/** A snapshot that gives a stop's arrival as past and its departure as now may be from after the stay. */
export function allowForLag(
  events: readonly StopEvent[],
  visits: readonly Visit[],
  timeline: Timeline,
): void {
  events.forEach((event, at) => {
    const visit = visits[at];
    const { minimumTime } = event;
    const arrival = dueTime(visit);
    const departure = Math.max(visit.departure || 0, arrival);
    const isReported = isServed(event.action) && arrival <= visit.saidAt && !visit.derived;
    if (!isReported || !(arrival < minimumTime && departure < minimumTime + FEED_LAG)) return;
    const earlier = timeline.times[timeline.indexFrom(minimumTime) - 1];
    if (earlier <= departure) event.minimumTime = earlier;
  });
}

/** A fix may be so much older than its snapshot that the vehicle had reached the next stop by then. */
export function allowForOldFixes(
  events: readonly StopEvent[],
  visits: readonly Visit[],
  { marks, course, timeline }: Vehicle,
  { stays, approaches }: VehicleEvidence,
): void {
  let next = 0;
  events.forEach((event, at) => {
    const stop = course?.path.stops[visits[at].waypoint];
    if (stop === undefined || !isServed(event.action) || stays[at] || approaches[at]) return;
    while (marks[next]?.along < stop) next++;
    const reached = marks[next - 1]?.time + (stop - marks[next - 1]?.along) / LIKELY_SPEED;
    if (reached < event.minimumTime)
      event.minimumTime = timeline.times[timeline.indexFrom(reached) - 1] ?? NaN;
  });
}

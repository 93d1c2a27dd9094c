/** Best estimates of arrival and departure for the stops that a trip served. */
import type { Timeline } from '../realtime/timeline';
import type { Visit } from './itinerary';
import { dueTime } from './trail';
import { isServed, type StopEvent } from './trip';
import type { Stay } from './vehicleReports';

/**
 * Fills in `events`, which are parallel to `visits` and `stays`. Where `followsClock`, the feed gives the present
 * as the arrival time for as long as a vehicle stands, so only what it predicted says when it came.
 */
export function estimateTimes(
  events: readonly StopEvent[],
  visits: readonly Visit[],
  stays: readonly (Stay | undefined)[],
  timeline: Timeline,
  followsClock: boolean,
): void {
  events.forEach(
    (event, at) =>
      isServed(event.action) && takeEvidence(event, visits[at], stays[at], timeline, followsClock),
  );
  const served = events.filter((event) => isServed(event.action));
  for (let from = 0, to = 1; from < served.length; from = to++) {
    const sameWindow = (event: StopEvent): boolean =>
      event.minimumTime === served[from].minimumTime && event.maximumTime === served[from].maximumTime;
    while (to < served.length && sameWindow(served[to])) to++;
    fitWindow(served.slice(from, to), timeline);
  }
  putInOrder(served.filter((event) => event.basis !== ''));
  if (!stays.some(Boolean)) for (const event of served) allowForLag(event, timeline);
}

/** A snapshot may be this many seconds behind its header time. */
const FEED_LAG = 10;

/** A snapshot that gives a stop's arrival as past and its departure as now may be from after the stay. */
function allowForLag(event: StopEvent, timeline: Timeline): void {
  const { basis, arrival, departure, minimumTime } = event;
  if (basis !== 'reported' || !(arrival < minimumTime && departure < minimumTime + FEED_LAG)) return;
  const earlier = timeline.times[timeline.indexFrom(event.minimumTime) - 1];
  if (earlier <= event.departure) event.minimumTime = earlier;
}

function takeEvidence(
  event: StopEvent,
  visit: Visit,
  stay: Stay | undefined,
  timeline: Timeline,
  followsClock: boolean,
): void {
  const foreseen =
    followsClock &&
    stay !== undefined &&
    visit.predicted >= event.minimumTime &&
    visit.predicted < visit.arrival;
  const due = foreseen ? visit.predicted : dueTime(visit);
  if (stay) {
    // The vehicle's first report may come well into its stay, so an earlier time from the update wins.
    const updateIsEarlier = due < stay.since;
    event.arrival = updateIsEarlier ? due : stay.since;
    event.departure = Math.max(visit.departure || 0, stay.until);
    event.basis = !updateIsEarlier ? 'vehicle' : due <= visit.saidAt && !foreseen ? 'reported' : 'prediction';
  } else if (!Number.isNaN(due)) {
    // A prediction says little about what happened deep inside an outage.
    const blind = timeline.downtime(visit.saidAt, due) > timeline.patience;
    if (blind) return;
    event.arrival = due;
    event.departure = Math.max(visit.departure || 0, due);
    event.basis = due <= visit.saidAt ? 'reported' : 'prediction';
  }
}

/** Brings the stops passed between the same two snapshots inside that window. */
function fitWindow(events: readonly StopEvent[], timeline: Timeline): void {
  const { minimumTime: opens, maximumTime: closes } = events[0];
  const predicted = events.filter((event) => event.basis === 'prediction' && event.arrival > opens);
  const latest = predicted.at(-1)?.arrival ?? NaN;
  if (latest > closes) {
    // The vehicle beat its predictions. Keep their proportions, and leave time to get clear of the last.
    const scale = (((closes - opens) / (latest - opens)) * predicted.length) / (predicted.length + 0.5);
    for (const event of predicted) {
      event.arrival = Math.round(opens + (event.arrival - opens) * scale);
      event.departure = Math.round(opens + (event.departure - opens) * scale);
    }
  }
  events.forEach((event, at) => {
    if (event.basis === '' && closes - opens > 0 && timeline.downtime(opens, closes) === 0) {
      event.arrival = event.departure = Math.round(
        opens + ((closes - opens) * (at + 1)) / (events.length + 1),
      );
      event.basis = 'interpolated';
    }
    if (event.arrival > closes) event.arrival = closes;
    if (event.departure > closes) event.departure = closes;
  });
}

/** Times never decrease along a trip. Where two disagree, a guess gives way to an observation. */
function putInOrder(events: readonly StopEvent[]): void {
  const isObserved = (event: StopEvent): boolean =>
    event.basis !== 'prediction' && event.basis !== 'interpolated';
  let ceiling = Infinity;
  for (const event of events.toReversed()) {
    if (isObserved(event)) {
      event.departure = Math.max(event.arrival, Math.min(event.departure, ceiling));
      ceiling = event.arrival;
    } else {
      event.arrival = Math.min(event.arrival, ceiling);
      event.departure = Math.min(event.departure, ceiling);
    }
  }
  let floor = -Infinity;
  for (const event of events) {
    event.arrival = Math.max(event.arrival, floor);
    floor = event.departure = Math.max(event.departure, event.arrival);
  }
}

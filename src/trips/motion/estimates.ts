/** Best estimates of arrival and departure for the stops that a trip served, or is on its way to. */
import type { Timeline } from '../../realtime/timeline';
import type { Visit } from '../calls/itinerary';
import { dueTime } from '../../trails/trail';
import { isServed, type StopEvent } from '../events/trip';
import type { Stay } from '../calls/vehicleReports';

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
  for (const event of served) allowForOldFix(event, timeline);
  predict(events, visits);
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

/** GPS beats a time that was worked out, or predicted from further ahead than this many seconds. */
const FRESH_PREDICTION = 60;

export function wantsGps({ action }: StopEvent, visit: Visit): boolean {
  return isServed(action) && (visit.derived || !(dueTime(visit) - visit.saidAt <= FRESH_PREDICTION));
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
  const passage = wantsGps(event, visit) ? visit.passage : undefined;
  let due = passage?.arrival ?? (foreseen ? visit.predicted : dueTime(visit));
  let leaves = passage?.departure ?? (visit.departure || 0);
  const isReported = due <= visit.saidAt && !foreseen && !visit.derived;
  const basis = passage
    ? 'gps'
    : visit.interpolated
      ? 'interpolated'
      : isReported
        ? 'reported'
        : 'prediction';
  // A prediction says little of what happened deep inside an outage, or once the vehicle is seen to miss it.
  const isBlind =
    visit.blind || (basis === 'prediction' && timeline.downtime(visit.saidAt, due) > timeline.patience);
  const isOvertaken = basis === 'prediction' && due < event.minimumTime - FRESH_PREDICTION;
  if (!passage && (isBlind || isOvertaken || (stay && visit.derived))) [due, leaves] = [NaN, 0];

  // The vehicle's first report may come well into its stay, so an earlier time from elsewhere wins.
  if (stay && !(due < stay.since)) [event.arrival, event.basis] = [stay.since, 'vehicle'];
  else if (!Number.isNaN(due)) [event.arrival, event.basis] = [due, basis];
  event.departure = Math.max(leaves, stay?.until ?? 0, event.arrival);
}

/** The last word on the stops that the data ends before. */
function predict(events: readonly StopEvent[], visits: readonly Visit[]): void {
  let floor = -Infinity;
  events.forEach((event, at) => {
    const visit = visits[at];
    if (event.action === 'EN_ROUTE_TO' && !Number.isNaN(dueTime(visit))) {
      event.arrival = Math.max(dueTime(visit), floor);
      event.departure = Math.max(visit.departure || 0, event.arrival);
      event.basis = 'prediction';
    }
    if (event.basis !== '') floor = event.departure;
  });
}

/** A fix may be older than its snapshot, so the window takes in the time that GPS gives. */
function allowForOldFix(event: StopEvent, timeline: Timeline): void {
  if (event.basis === 'gps' && event.departure < event.minimumTime + FEED_LAG)
    event.minimumTime =
      timeline.times[timeline.indexFrom(Math.min(event.arrival, event.minimumTime)) - 1] ?? NaN;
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

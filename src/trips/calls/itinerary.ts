/** Follows a trip's changing lists of stops to find the one order in which it visited them. */
import { MINUTE } from '../../base/time';
import { RELATIONSHIP_BITS, STOP_RELATIONSHIP } from '../../realtime/snapshot';
import { align, isSameStop } from '../matching/alignment';
import { LONGEST_STEP_BACK, stopKey } from '../identity/runs';
import { dueTime, type Forecast, type ListedStop, type Span, type UpdateSpan } from '../../trails/trail';
import { sharedTail } from '../../trails/reader';

/** One call at one stop, with the last that the trip updates said of it. Unknown times are `NaN`. */
export class Visit {
  skipped = false;
  track = '';
  assignedStopId = '';
  /** Whether its times were worked out from other stops', and if so whether from both sides. */
  derived = false;
  interpolated = false;
  /** Whether only the vehicle's reports, and no update, put it in the trip. */
  unlisted = false;
  /** Its place among the scheduled trip's stops, and among those of the run's course; -1 for none. */
  call = -1;
  waypoint = -1;
  arrival = NaN;
  departure = NaN;
  /** The header time of the snapshot that gave those times. */
  saidAt = NaN;
  /** The last arrival time that was still ahead when it was given. */
  predicted = NaN;
  predictedAt = NaN;
  /** The first such time, from when the stop was near or first in the list. */
  firstPredicted = NaN;
  firstPredictedAt = NaN;
  /** The header times of the last snapshot that listed it first, and of the next that listed a later stop. */
  listedUntil = NaN;
  droppedAt = NaN;
  /** Stops just before it that a reroute took off the list. */
  bypassed: Visit[] | null = null;
  /** Its place in the finished itinerary. */
  index = -1;
  /** Where a reroute took it off the trip: the stop that the vehicle headed for instead. */
  replacedBy: Visit | null = null;

  constructor(
    public stopId: string,
    public sequence: number,
  ) {}
}

export interface Itinerary {
  visits: Visit[];
  /** The first listed stop in each span. */
  heads: (Span & { visit: Visit })[];
}

/** Stops that leave the list this long before they are due were routed around, not passed. */
const EARLIEST_PASSING = 3 * MINUTE;
/** One stop alone may be a vehicle leaving early. */
const EARLIEST_LONE_PASSING = 10 * MINUTE;

/** A stop that is due within this long is near. */
export const NEAR_AHEAD = 2 * MINUTE;

/** Every span must list a stop. */
export function followLists(spans: readonly UpdateSpan[], times: readonly number[]): Itinerary {
  const passed: Visit[] = [];
  const heads: Itinerary['heads'] = [];
  let listed: Visit[] = [];
  let stops: ListedStop[] = [];
  for (const span of spans) {
    const tail = span.stops === stops ? stops.length : sharedTail(stops, span.stops);
    const gone = listed.slice(0, listed.length - tail);
    const kept = gone.length === 0 ? listed : listed.slice(gone.length);
    const change =
      tail === span.stops.length
        ? { dropped: gone, added: [], removed: [], trailing: [] }
        : realign(passed, gone, span, tail);
    listed = change.added.length > 0 ? change.added.concat(kept) : kept;
    stops = span.stops;
    for (const visit of change.removed) visit.replacedBy = listed[0];
    if (kept.length > 0) bypass(change.trailing, kept[0]);
    leave(change.dropped, listed[0], span.openingTime, times[span.first], passed);
    for (let at = 0; at < span.forecasts.length; at++)
      note(listed[at], span.forecasts[at], span.saidAt ?? times[span.last]);
    noteHead(listed[0], heads.at(-1)?.visit, span, times);
    heads.push({ first: span.first, last: span.last, visit: listed[0] });
  }
  for (const head of heads) while (head.visit.replacedBy) head.visit = head.visit.replacedBy;
  return { visits: withBypassed(passed.concat(listed)), heads };
}

function noteHead(head: Visit, before: Visit | undefined, span: UpdateSpan, times: readonly number[]): void {
  if (before && before !== head) before.droppedAt = times[span.first];
  head.listedUntil = span.saidAt ?? times[span.last];
  head.droppedAt = NaN;
  if (Number.isNaN(head.firstPredicted) && span.openingTime > times[span.first]) {
    head.firstPredicted = span.openingTime;
    head.firstPredictedAt = times[span.first];
  }
}

function bypass(removed: readonly Visit[], next: Visit): void {
  if (removed.length > 0)
    next.bypassed = [
      ...removed.flatMap((visit) => [...(visit.bypassed ?? []), visit]),
      ...(next.bypassed ?? []),
    ];
}

/** Taking a stop out from between two others is how some feeds mark it skipped. */
function withBypassed(visits: Visit[]): Visit[] {
  if (!visits.some((visit) => visit.bypassed)) return visits;
  // A stop that came back onto the list was not skipped after all.
  const present = new Set(visits.map(stopKey));
  return visits.flatMap((visit, at) => {
    const skipped =
      at === 0
        ? []
        : (visit.bypassed ?? []).filter((stop) => !present.has(stopKey(stop)) && present.add(stopKey(stop)));
    for (const stop of skipped) stop.skipped = true;
    return [...skipped, visit];
  });
}

interface Change {
  /** Left the front of the list. */
  dropped: Visit[];
  /** Left its middle or end. */
  removed: Visit[];
  /** Those of `removed` that no visit of `added` follows. */
  trailing: Visit[];
  /** The visits for the new list, up to its unchanged tail. */
  added: Visit[];
}

/** The weight of a stop that was listed just before, with the same number. No pair may weigh more. */
const SUREST_PAIR = 5;

/** The rare case, where a list does more than lose its first stops. It may take visits back from `passed`. */
function realign(passed: Visit[], gone: Visit[], span: UpdateSpan, tail: number): Change {
  const wanted = span.stops.slice(0, span.stops.length - tail);
  const recent = passed.slice(-LONGEST_STEP_BACK);
  const known = recent.concat(gone);
  const matches = align(
    known,
    wanted,
    (visit, stop, at) => {
      if (!isSameStop(visit, stop)) return 0;
      const sameSequence = visit.sequence === stop.sequence;
      if (at >= recent.length) return sameSequence ? SUREST_PAIR : 3;
      // A later sequence number is a second call at the stop.
      return sameSequence ? 4 : stop.sequence > visit.sequence ? 0 : 2;
    },
    SUREST_PAIR,
  );
  const firstMatch = matches.find((match) => match >= 0) ?? known.length;
  const added = wanted.map((stop, at) => {
    const visit = matches[at] >= 0 ? known[matches[at]] : new Visit('', stop.sequence);
    visit.stopId ||= stop.stopId;
    // A stop that is only filled in from the schedule keeps what was last said of it.
    if (stop.flags === 0 && matches[at] >= 0) return visit;
    visit.assignedStopId = stop.assignedStopId;
    visit.derived ||= stop.flags === 0;
    if (visit.sequence < 0) visit.sequence = stop.sequence;
    visit.skipped = (stop.flags & RELATIONSHIP_BITS) === STOP_RELATIONSHIP.SKIPPED;
    if ((stop.flags & RELATIONSHIP_BITS) === STOP_RELATIONSHIP.NO_DATA) visit.arrival = visit.departure = NaN;
    return visit;
  });
  passed.length -= Math.max(0, recent.length - firstMatch);
  const removed: Visit[] = [];
  let trailing: Visit[] = [];
  // Matches keep their order, so one walk finds them.
  for (let at = firstMatch, next = 0; at < known.length; at++) {
    const visit = known[at];
    while (next < matches.length && matches[next] < at) next++;
    if (next < matches.length && matches[next] === at) {
      bypass(trailing, visit);
      if (trailing.length > 0) trailing = [];
    } else {
      removed.push(visit);
      trailing.push(visit);
    }
  }
  return {
    dropped: known.slice(recent.length, Math.max(firstMatch, recent.length)),
    removed,
    trailing,
    added,
  };
}

function leave(dropped: readonly Visit[], head: Visit, headDue: number, now: number, passed: Visit[]): void {
  // A vehicle that was further on than the feed thought is due sooner at its next stop too.
  const gained = Math.max(0, dueTime(head) - headDue) || 0;
  const earliest = dropped.length === 1 ? EARLIEST_LONE_PASSING : EARLIEST_PASSING;
  for (const visit of dropped) {
    if (dueTime(visit) - gained > now + earliest && !visit.skipped && !visit.derived) visit.replacedBy = head;
    else passed.push(visit);
  }
  bypass(
    dropped.filter((visit) => visit.replacedBy),
    head,
  );
}

function note(visit: Visit, forecast: Forecast, time: number): void {
  const isSilent = Number.isNaN(dueTime(forecast));
  // A delay from further along says nothing of a stop that has been passed, or that had its own time.
  if (forecast.derived && (isSilent || (visit.departure || visit.arrival) <= visit.saidAt)) return;
  if (visit.derived && !isSilent) visit.arrival = visit.departure = NaN;
  if (!isSilent) visit.derived = forecast.derived ?? false;
  // Some feeds stop giving the arrival once it has happened.
  if (!Number.isNaN(forecast.arrival)) visit.arrival = forecast.arrival;
  if (!Number.isNaN(forecast.departure)) visit.departure = forecast.departure;
  if (
    Number.isNaN(visit.firstPredicted) &&
    forecast.arrival > time &&
    forecast.arrival <= time + NEAR_AHEAD
  ) {
    visit.firstPredicted = forecast.arrival;
    visit.firstPredictedAt = time;
  }
  if (forecast.arrival > time) {
    visit.predicted = forecast.arrival;
    visit.predictedAt = time;
  }
  visit.saidAt = time;
  visit.track = forecast.track || visit.track;
}

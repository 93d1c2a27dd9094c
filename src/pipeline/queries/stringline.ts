/** Chooses a line and a window of time, and gathers their journeys for the diagram. */
import { type Call, diagramOf, type Journey } from '../../analysis/stringline/diagram';
import { groupBy } from '../../base/collections';
import { DAY, HOUR, MINUTE } from '../../base/time';
import type { Logbook, LoggedTrip } from '../../trips/events/logbook';
import type { Match } from '../../trips/matching/match';
import { startOf } from '../../trips/matching/tripIndex';
import { Plan } from '../../trips/matching/plan';
import { scheduleOf } from '../../trips/events/tables';
import { isServed } from '../../trips/events/trip';
import { ACTIONS } from '../../trips/events/vocabulary';
import type { TimeSpan } from '../api';
import type { Results } from '../results/results';
import { chooseSchedules } from '../results/scheduleChoice';
import type { Line, Stringline, StringlineQuery } from '../api/stringline';
import { unseenTrips } from '../results/unseenTrips';
import type { QueryContext } from './context';
import { linePasses } from './filters';
import { linesOf } from './lines';

const USUAL_WINDOW = 3 * HOUR;
const LONGEST_WINDOW = DAY;
const NO_TIME = { from: 0, to: 0 };

interface Service {
  line: Line;
  /** Each with the time from its first observed call to its last, which is empty if there is none. */
  trips: (TimeSpan & { trip: LoggedTrip })[];
  extent: TimeSpan;
  observed: number;
}

const known = new WeakMap<Results, Service[]>();

const overlap = (a: TimeSpan, b: TimeSpan): boolean => a.from <= b.to && a.to >= b.from;
const largest = <Item>(groups: Map<unknown, Item[]>): Item[] =>
  [...groups.values()].reduce((most, group) => (group.length > most.length ? group : most));

function hull(spans: readonly TimeSpan[]): TimeSpan {
  const all = { from: Infinity, to: -Infinity };
  for (const { from, to } of spans) {
    if (from < all.from) all.from = from;
    if (to > all.to) all.to = to;
  }
  return all;
}

const spanOf = (calls: readonly Call[]): TimeSpan =>
  hull(calls.map(({ arrival, departure }) => ({ from: arrival, to: departure })));

/** Stops still ahead have predicted times, so they help to order the stops and are not drawn. */
function observedCalls(results: Results, trip: LoggedTrip): Call[] {
  const { events, stopIds, stopNames } = results.logbook;
  const schedule = scheduleOf(trip, chooseSchedules(results));
  const calls: Call[] = [];
  for (let at = 0; at < trip.eventCount; at++) {
    const row = trip.firstEvent + at;
    const action = ACTIONS[events.action[row]];
    if (action === 'ABANDONED') continue;
    const stopId = stopIds[events.stop[row]];
    const arrival = (isServed(action) && (events.arrival[row] || events.departure[row])) || NaN;
    const due = events.arrival[row] && events.scheduledArrival[row];
    calls.push({
      stopId,
      stop: schedule?.stopsById.get(stopId) ?? null,
      stopName: stopNames.get(stopId),
      arrival,
      departure: Math.max(arrival, events.departure[row]),
      order: at + 1,
      delay: due ? arrival - due : null,
    });
  }
  return calls;
}

function scheduledCalls(match: Match): Call[] {
  const { pattern, stopIds, arrivals, departures, offset } = new Plan(match);
  return stopIds.map((stopId, at) => ({
    stopId,
    stop: pattern.stops[at],
    arrival: offset + arrivals[at],
    departure: offset + departures[at],
    order: at + 1,
    delay: null,
  }));
}

function observedSpan(logbook: Logbook, { firstEvent, eventCount }: LoggedTrip): TimeSpan {
  const { action, arrival, departure } = logbook.events;
  const span = { from: Infinity, to: -Infinity };
  for (let row = firstEvent; row < firstEvent + eventCount; row++) {
    const time = arrival[row] || departure[row];
    if (!time || !isServed(ACTIONS[action[row]])) continue;
    span.from = Math.min(span.from, time);
    span.to = Math.max(span.to, time, departure[row]);
  }
  return span;
}

function serviceOf(results: Results, { routeId, directionId, towards }: Line, all: LoggedTrip[]): Service {
  const trips = all.map((trip) => ({ trip, ...observedSpan(results.logbook, trip) }));
  return {
    line: { routeId, directionId, towards },
    trips,
    extent: hull(trips),
    observed: trips.filter(({ from, to }) => from <= to).length,
  };
}

function servicesOf(results: Results): Service[] {
  let services = known.get(results);
  if (services) return services;
  const { all, ofTrip } = linesOf(results);
  const { trips } = results.logbook;
  const byLine = groupBy(trips.keys(), (trip) => all[ofTrip[trip]]);
  services = Array.from(byLine, ([line, own]) =>
    serviceOf(
      results,
      line,
      own.map((trip) => trips[trip]),
    ),
  )
    .filter(({ observed }) => observed > 0)
    .sort((a, b) => b.observed - a.observed);
  known.set(results, services);
  return services;
}

/** The filter's time, else all of a short archive, else the hours around the given trip or the busiest hour. */
function windowOf(
  { trips, extent }: Service,
  { from, to, near }: StringlineQuery,
  outages: TimeSpan[],
): TimeSpan {
  if (from !== null) return { from, to: Math.min(to ?? from + USUAL_WINDOW, from + LONGEST_WINDOW) };
  if (to !== null) return { from: to - USUAL_WINDOW, to };
  if (extent.to - extent.from <= USUAL_WINDOW + HOUR)
    return { from: extent.from - MINUTE, to: extent.to + MINUTE };
  const seen = trips.filter((span) => span.from <= span.to);
  const hourOf = (span: TimeSpan): number => Math.floor(span.from / HOUR) * HOUR;
  const centre = seen.find(({ trip }) => trip.uniqueId === near) ?? largest(groupBy(seen, hourOf))[0];
  const start = Math.max(extent.from, Math.min(hourOf(centre) - HOUR, extent.to - USUAL_WINDOW));
  const end = start + USUAL_WINDOW;
  // An outage at either edge would only waste room.
  const outageAt = (time: number): TimeSpan | undefined =>
    outages.find(
      (outage) =>
        outage.from < time && time < outage.to && !overlap(outage, { from: centre.from, to: centre.from }),
    );
  return { from: (outageAt(start)?.to ?? start) - MINUTE, to: (outageAt(end)?.from ?? end) + MINUTE };
}

function outagesOf({ streams }: Results, stream: string): TimeSpan[] {
  const timeline = streams.find(({ name }) => name === stream)?.timeline;
  if (!timeline) return [];
  const { times, outages } = timeline;
  return outages.map((at) => ({ from: times[at], to: times[at + 1] }));
}

function plannedJourneys(results: Results, { line, trips }: Service, window: TimeSpan): Journey[] {
  const journeys: Journey[] = [];
  const add = (match: Match, id: string | null): void => {
    const calls = scheduledCalls(match);
    if (!overlap(spanOf(calls), window)) return;
    journeys.push({
      kind: id === null ? 'unseen' : 'scheduled',
      id,
      name: match.trip.id,
      calls,
      outages: [],
    });
  };
  for (const { trip } of trips) {
    if (trip.match && !trip.match.isCopy && Math.abs(trip.startTime - window.from) < 2 * DAY)
      add(trip.match, trip.uniqueId);
  }
  const lines = linesOf(results);
  for (const { schedule, trip, day, start, end } of unseenTrips(results).runs) {
    const { routeId, directionId } = lines.all[lines.ofRun({ schedule, trip })];
    const isOfLine = routeId === line.routeId && directionId === line.directionId;
    if (isOfLine && overlap({ from: start, to: end }, window))
      add({ schedule, trip, day, offset: start - startOf(trip), by: 'trip_id', isCopy: false }, null);
  }
  return journeys;
}

export function stringline({ results }: QueryContext, query: StringlineQuery): Stringline {
  const services = servicesOf(results);
  const lines = services.map(({ line }) => line);
  const allowed = services.filter(({ line }) => linePasses(line, query));
  const service =
    allowed.find(({ trips }) => trips.some(({ trip }) => trip.uniqueId === query.near)) ?? allowed.at(0);
  if (!service) return { ...diagramOf([]), lines, line: null, window: NO_TIME, extent: NO_TIME, outages: [] };

  const streams = new Set(service.trips.map(({ trip }) => trip.stream));
  const outages = new Map(Array.from(streams, (stream) => [stream, outagesOf(results, stream)]));
  const allOutages = [...outages.values()].flat();
  const window = windowOf(service, query, allOutages);
  const observed = service.trips
    .filter((span) => overlap(span, window))
    .map(({ trip }): Journey => ({
      kind: 'observed',
      id: trip.uniqueId,
      name: trip.tripIds[0] ?? trip.uniqueId,
      calls: observedCalls(results, trip),
      outages: outages.get(trip.stream)!,
    }));
  return {
    ...diagramOf([...plannedJourneys(results, service, window), ...observed]),
    lines,
    line: service.line,
    window,
    extent: service.extent,
    outages: allOutages.filter((outage) => overlap(outage, window)),
  };
}

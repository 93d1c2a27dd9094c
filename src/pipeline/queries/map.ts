/** The answers to the map's queries. */
import {
  type AlertProperties,
  boundsOf,
  collectionOf,
  featureOf,
  type IssueProperties,
  lineThrough,
  placesOf,
  pointAt,
  STRAYS,
} from '../../analysis/map/features';
import { detoursOf } from '../../analysis/map/detours';
import { networkOf } from '../../analysis/map/network';
import { alertFeatures, issueFeatures, keyOfIssue, type Notes } from '../../analysis/map/notes';
import { pathBetween, placeOf, simplify } from '../../trips/paths/ways';
import { LONGEST_GPS_SILENCE } from '../../analysis/map/replay';
import { segmentFeatures, stopFeatures } from '../../analysis/map/service';
import { type Fleet, tracksOf } from '../../analysis/map/tracks';
import type { LonLat } from '../../base/geo';
import { HOUR } from '../../base/time';
import type { LoggedTrip } from '../../trips/events/logbook';
import { ACTIONS } from '../../trips/events/vocabulary';
import { type Filter, NO_FILTER } from '../api';
import type { Highlight, Issue, MapNetwork, MapSegments, MapSelection, MapStops, Track } from '../api/map';
import { linesOf } from './lines';
import { observerOf } from './observer';
import { issueLocator, sitesOf, stopWithId } from './places';
import type { Results } from '../results/results';
import { chooseSchedules } from '../results/scheduleChoice';
import type { QueryContext } from './context';

const MOST_TRACES = 1500;
const TRACE_TOLERANCE_METRES = 10;

function fleetOf(results: Results): Fleet {
  const choice = chooseSchedules(results);
  return { streams: results.streams, logbook: results.logbook, scheduleOf: (stream) => choice.get(stream) };
}

function routeTest(
  results: Results,
  filter: Filter,
): (trip: LoggedTrip | undefined, routeId: string) => boolean {
  const { routes, direction } = filter;
  const { all, ofTrip } = linesOf(results);
  const { trip: tripOf } = results.logbook.events;
  const directionOf = ({ directionId, firstEvent, eventCount }: LoggedTrip): number =>
    eventCount > 0 ? all[ofTrip[tripOf[firstEvent]]].directionId : directionId;
  return (trip, routeId) =>
    (routes.length === 0 || routes.includes(routeId)) &&
    (direction === null || (trip !== undefined && directionOf(trip) === direction));
}

/** A track's lines, broken where its GPS fell silent. */
function strokesOf({ points, properties }: Track): LonLat[][] {
  const lines: LonLat[][] = [[]];
  for (let at = 0; at < points.length; at += 3) {
    if (properties.source === 'gps' && points[at] - points[at - 3] > LONGEST_GPS_SILENCE) lines.push([]);
    lines[lines.length - 1].push([points[at + 1], points[at + 2]]);
  }
  return lines;
}

export function mapNetwork({ results }: QueryContext, filter: Filter): MapNetwork {
  const fleet = fleetOf(results);
  const network = networkOf(
    results.schedules,
    filter,
    new Set(results.logbook.trips.map(({ routeId }) => routeId)),
  );
  const undrawn = results.streams.filter(({ name }) => !fleet.scheduleOf(name)?.patterns.length);
  const traces = undrawn.flatMap((stream) => {
    const { times } = stream.timeline;
    const middle = times[times.length >> 1];
    return tracksOf({ ...fleet, streams: [stream] }, middle - HOUR, middle + HOUR, routeTest(results, filter))
      .filter(({ properties }) => properties.source === 'gps')
      .slice(0, MOST_TRACES)
      .flatMap((track) =>
        strokesOf(track).map((line) =>
          // A lone fix draws nothing, but the map is fitted to it.
          featureOf(lineThrough(simplify([line[0], ...line], TRACE_TOLERANCE_METRES)), {
            color: track.properties.color,
          }),
        ),
      );
  });
  const { routes, stops, zones } = network;
  const detours = detoursOf(results.streams, filter);
  const shown = [
    ...[...stops.features, ...routes.features].filter(({ properties }) => properties.active),
    ...traces,
    ...detours.features,
  ];
  const core = boundsOf(
    shown.flatMap(({ geometry }) => placesOf(geometry)),
    STRAYS,
  );
  const corners: LonLat[] = core
    ? [
        [core[0], core[1]],
        [core[2], core[3]],
      ]
    : [];
  const bounds = boundsOf([...corners, ...zones.features.flatMap(({ geometry }) => placesOf(geometry))]);
  return { ...network, traces: collectionOf(traces), detours, bounds };
}

export function mapStops({ presentation, results }: QueryContext, filter: Filter): MapStops {
  const rows = presentation.select({ table: 'stop_events', filter });
  return stopFeatures(observerOf(results), rows, sitesOf(results));
}

export function mapSegments({ presentation, results }: QueryContext, filter: Filter): MapSegments {
  const rows = presentation.select({ table: 'stop_events', filter });
  return segmentFeatures(observerOf(results), rows, sitesOf(results));
}

/** `where` narrows by the columns of the issues table. */
export function mapIssues(
  { presentation }: QueryContext,
  filter: Filter,
  where: Record<string, string>,
): Notes<IssueProperties> {
  const { results } = presentation;
  const rows = presentation.select({ table: 'issues', filter, where });
  // The most severe come last, and so lie on top.
  return issueFeatures(Array.from(rows, (row) => results.issues[row]).reverse(), issueLocator(results));
}

export function mapAlerts({ presentation }: QueryContext, filter: Filter): Notes<AlertProperties> {
  return alertFeatures(
    Array.from(presentation.select({ table: 'alerts', filter }), (row) => presentation.results.alerts[row]),
  );
}

export function mapTracks({ presentation }: QueryContext, filter: Filter, from: number, to: number): Track[] {
  const { results } = presentation;
  const { stops, actions, text, days, weekdays, hours } = filter;
  const rows =
    stops.length + actions.length + days.length + weekdays.length > 0 || hours || text.trim()
      ? presentation.select({
          table: 'trips',
          filter: { ...NO_FILTER, stops, actions, text, days, weekdays, hours },
        })
      : null;
  const chosen =
    rows && new Set<LoggedTrip | undefined>(Array.from(rows, (row) => results.logbook.trips[row]));
  const passes = routeTest(results, filter);
  return tracksOf(
    fleetOf(results),
    from,
    to,
    (trip, routeId) => passes(trip, routeId) && (chosen?.has(trip) ?? true),
  );
}

export const issuesWithKey = ({ results }: QueryContext, key: string): Issue[] =>
  results.issues.filter((issue) => keyOfIssue(issue) === key);

type Marks = Highlight['features']['features'];

/** Its whole way from stop to stop, or else where its GPS went. */
function tripMarks(results: Results, trip: LoggedTrip, stopOrder: number | null): Marks {
  const known = sitesOf(results);
  const sites = Array.from({ length: trip.eventCount }, (_, at) => known.at(trip.firstEvent + at));
  const isSkipped = (at: number): boolean =>
    ACTIONS[results.logbook.events.action[trip.firstEvent + at]] === 'SKIPPED';
  const detour = trip.match?.detour;
  const way = sites
    .filter((_, at) => !(detour && isSkipped(at)))
    .filter((site) => site !== undefined)
    .flatMap(({ schedule, stop }, at, all) =>
      at > 0 ? pathBetween(schedule, all[at - 1].stop, stop, detour?.shape).places : [],
    );
  const lines =
    way.length > 0
      ? [way]
      : tracksOf(fleetOf(results), trip.firstSeen, trip.lastSeen, (other) => other === trip).flatMap(
          strokesOf,
        );
  const marks: Marks = lines
    .filter((line) => line.length > 1)
    .map((line) => featureOf(lineThrough(line), {}));
  const stop = sites[(stopOrder ?? 0) - 1]?.stop;
  return stop ? [...marks, featureOf(pointAt(placeOf(stop)), { name: stop.name })] : marks;
}

function momentOf({ logbook }: Results, trip: LoggedTrip, stopOrder: number | null): Highlight['moment'] {
  const [from, to] = [Math.max(trip.startTime, trip.firstSeen), trip.endTime || trip.lastSeen];
  const time =
    stopOrder && stopOrder <= trip.eventCount ? logbook.events.arrival[trip.firstEvent + stopOrder - 1] : 0;
  if (time && time <= trip.lastSeen) return { time, from: time, to: time };
  return from <= to ? { time: (from + to) / 2, from, to } : null;
}

export function mapHighlight(context: QueryContext, selection: MapSelection): Highlight {
  const { results } = context;
  const trip = results.logbook.trips.find(({ uniqueId }) => uniqueId === selection.trip);
  const stop = selection.stop === null ? undefined : stopWithId(results, selection.stop);
  const issues = selection.issue === null ? [] : issuesWithKey(context, selection.issue);
  const parts: Marks[] = [
    issueFeatures(issues, issueLocator(results)).features.map(({ geometry }) => featureOf(geometry, {})),
    stop?.located ? [featureOf(pointAt(placeOf(stop)), { name: stop.name || stop.id })] : [],
    trip ? tripMarks(results, trip, selection.stopOrder) : [],
  ];
  const foremost = parts.find((marks) => marks.length > 0) ?? [];
  return {
    features: collectionOf(parts.flat()),
    bounds: boundsOf(foremost.flatMap(({ geometry }) => placesOf(geometry))),
    moment: trip ? momentOf(results, trip, selection.stopOrder) : null,
  };
}

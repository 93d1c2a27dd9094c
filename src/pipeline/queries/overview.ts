/** Sums results up for the Overview and the filter's choices. */
import { serviceDaysOf } from '../../analysis/serviceDays';
import { getOrAdd, groupBy, naturalKey, sortedByText, sumOf } from '../../base/collections';
import { isTimeZone, machineTimeZone } from '../../base/time';
import { filesOf } from '../../schedule/browse';
import { fullRouteName, stopName } from '../../schedule/labels';
import type { Schedule } from '../../schedule/schedule';
import type { Logbook } from '../../trips/events/logbook';
import { scheduleOf } from '../../trips/events/tables';
import { ACTIONS, TRIP_STATUSES } from '../../trips/events/vocabulary';
import { countByRule } from '../../validation/issueTable';
import { DEFAULT_SPEED_LIMITS } from '../../validation/schedule/speedLimits';
import type { Overview, ScheduleSummary, Settings } from '../api';
import { downloadsFor } from './downloads';
import { linesOf } from './lines';
import { spanOver, summarizeStream } from './streamSummary';
import type { Results } from '../results/results';
import { chooseSchedules, type ScheduleChoice } from '../results/scheduleChoice';
import { unseenTrips } from '../results/unseenTrips';
import type { Workspace } from '../ingest/workspace';

export function chooseTimeZone(
  results: Results,
  settings: Settings,
): Pick<Overview, 'timeZone' | 'timeZoneSource'> {
  if (settings.timeZone && isTimeZone(settings.timeZone))
    return { timeZone: settings.timeZone, timeZoneSource: 'setting' };
  const zoneOf = (schedules: Iterable<Schedule>): string | null | undefined =>
    [...schedules].find((schedule) => schedule.timeZone)?.timeZone;
  // Only New York's subway uses the NYCT extension.
  const sources = [...results.streams.map((stream) => stream.snapshots[0]), ...results.logbooks];
  const nyct = sources.some((source) => source.nyct) ? 'America/New_York' : null;
  const timeZone =
    zoneOf(chooseSchedules(results).values()) ??
    nyct ??
    zoneOf([...(results.alerts[0]?.schedules ?? []), ...results.schedules]);
  if (timeZone) return { timeZone, timeZoneSource: 'data' };
  return { timeZone: machineTimeZone(), timeZoneSource: 'machine' };
}

export function overviewOf(workspace: Workspace, results: Results, settings: Settings): Overview {
  const { logbook, logbooks } = results;
  const streams = results.streams.map((stream) => summarizeStream(stream, results));
  const choice = chooseSchedules(results);
  const users = streamsBySchedule(logbook, choice);
  const used = [...users.keys()];
  const unseen = unseenTrips(results);
  const named = (ids: Iterable<string>): string[] =>
    sortedByText(new Set(ids), naturalKey).filter((id) => id !== '');
  const routeSchedules = schedulesByRoute(logbook, choice);
  for (const { routeIds, schedules } of results.alerts) {
    for (const id of routeIds.filter((named) => !routeSchedules.has(named)))
      routeSchedules.set(
        id,
        schedules.find(({ routesById }) => routesById.has(id)),
      );
  }
  const zone = chooseTimeZone(results, settings);
  return {
    files: workspace.files,
    simulated: workspace.simulated,
    arrangement: workspace.arrangement,
    ...zone,
    days: serviceDaysOf(logbook, zone.timeZone).all,
    span: spanOver([...streams, ...logbooks]),
    streams,
    logbooks,
    tables: workspace.tableReading.summaries,
    matchedTrips: sumOf(logbook.trips, (trip) =>
      Number(Boolean(trip.match ?? trip.imported?.scheduledTripId)),
    ),
    schedules: results.schedules.map((schedule) =>
      summarizeSchedule(
        schedule,
        used.filter(({ data }) => data === schedule.data).flatMap((view) => [...users.get(view)!]),
      ),
    ),
    validated: results.validated,
    usualSpeeds: { ...DEFAULT_SPEED_LIMITS, ...workspace.speedLimits },
    issueSources: named(results.issues.map((issue) => issue.source)),
    trips: tally(
      TRIP_STATUSES,
      logbook.trips.map((trip) => TRIP_STATUSES.indexOf(trip.status)),
    ),
    scheduledTrips: { due: unseen.due.length, unseen: unseen.runs.length },
    events: tally(ACTIONS, logbook.events.action),
    alerts: { versions: results.alerts.length, effects: named(results.alerts.map(({ effect }) => effect)) },
    issues: countByRule(results.issues),
    routes: named(routeSchedules.keys()).map((id) => {
      const route = routeSchedules.get(id)?.routesById.get(id);
      return {
        id,
        shortName: route?.shortName ?? '',
        name: route ? fullRouteName(route) : '',
        color: route?.color ?? '',
        directions: linesOf(results)
          .ofRoute(id)
          .filter(({ directionId }) => directionId >= 0)
          .map(({ directionId, towards }) => ({ id: directionId, towards }))
          .sort((a, b) => a.id - b.id),
      };
    }),
    stops: named(logbook.stopIds).map((id) => ({
      id,
      name:
        [...new Set(used.map((schedule) => stopName(schedule, id)))].filter(Boolean).join(' / ') ||
        (logbook.stopNames.get(id) ?? ''),
    })),
    downloads: downloadsFor({ results }).map(({ name, description }) => ({ name, description })),
  };
}

/** A route ID that streams of different schedules share has no one name or colour, so it gets no schedule. */
function schedulesByRoute({ trips }: Logbook, choice: ScheduleChoice): Map<string, Schedule | undefined> {
  const found = new Map<string, Schedule | undefined>();
  for (const [routeId, ofRoute] of groupBy(trips, (trip) => trip.routeId)) {
    const isShared = new Set(ofRoute.map((trip) => choice.get(trip.stream))).size > 1;
    const named = ofRoute.findLast((trip) => trip.match) ?? ofRoute[0];
    found.set(routeId, isShared ? undefined : scheduleOf(named, choice));
  }
  return found;
}

/** The streams that take names from each schedule, as a whole or for the trips that matched it. */
function streamsBySchedule({ trips }: Logbook, choice: ScheduleChoice): Map<Schedule, Set<string>> {
  const users = new Map<Schedule, Set<string>>();
  for (const [stream, schedule] of choice) getOrAdd(users, schedule, () => new Set()).add(stream);
  for (const { stream, match } of trips)
    if (match) getOrAdd(users, match.schedule, () => new Set()).add(stream);
  return users;
}

function summarizeSchedule(schedule: Schedule, users: Iterable<string> = []): ScheduleSummary {
  const { name, isLoneStops, timeZone, firstDay, lastDay } = schedule;
  return {
    name,
    isLoneStops,
    timeZone,
    agencies: schedule.agencies.map((agency) => agency.name).filter(Boolean),
    days: Number.isNaN(firstDay) ? null : { first: firstDay, last: lastDay },
    routes: schedule.routes.length,
    stops: schedule.stops.length,
    trips: schedule.trips.length,
    files: sortedByText(filesOf(schedule), (file) => file.name),
    otherFiles: schedule.data.otherFiles,
    usedFor: [...new Set(users)],
  };
}

function tally<Word extends string>(words: readonly Word[], codes: ArrayLike<number>): Record<Word, number> {
  const counts = words.map(() => 0);
  for (let at = 0; at < codes.length; at++) counts[codes[at]]++;
  return Object.fromEntries(words.map((word, code) => [word, counts[code]])) as Record<Word, number>;
}

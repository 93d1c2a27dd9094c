/** Sums results up for the Overview and the filter's choices. */
import { naturalKey, sortedByText, sumOf } from '../base/collections';
import { isTimeZone, machineTimeZone } from '../base/time';
import { HOLDS_ALERT, HOLDS_POSITION, HOLDS_TRIP_UPDATE } from '../realtime/snapshot';
import type { Logbook } from '../trips/logbook';
import { ACTIONS, TRIP_STATUSES } from '../trips/vocabulary';
import { countByRule } from '../validation/issueTable';
import type { Overview, Settings, StreamSummary } from './api';
import { DOWNLOADS } from './downloads';
import type { Results, TimedStream } from './results';
import type { Workspace } from './workspace';

const HOLDINGS = [
  [HOLDS_TRIP_UPDATE, 'trip updates'],
  [HOLDS_POSITION, 'vehicle positions'],
  [HOLDS_ALERT, 'alerts'],
] as const;

export function chooseTimeZone(
  results: Results,
  settings: Settings,
): Pick<Overview, 'timeZone' | 'timeZoneSource'> {
  if (settings.timeZone && isTimeZone(settings.timeZone))
    return { timeZone: settings.timeZone, timeZoneSource: 'setting' };
  // Only New York's subway uses the NYCT extension.
  if (results.streams.some((stream) => stream.snapshots[0].nyct))
    return { timeZone: 'America/New_York', timeZoneSource: 'data' };
  return { timeZone: machineTimeZone(), timeZoneSource: 'machine' };
}

export function overviewOf(workspace: Workspace, results: Results, settings: Settings): Overview {
  const { logbook } = results;
  const streams = results.streams.map((stream) => summarize(stream, logbook));
  const named = (ids: Iterable<string>): string[] =>
    sortedByText(new Set(ids), naturalKey).filter((id) => id !== '');
  const from = streams.reduce((least, stream) => Math.min(least, stream.from), Infinity);
  const to = streams.reduce((most, stream) => Math.max(most, stream.to), 0);
  return {
    files: workspace.files,
    simulated: workspace.simulated,
    ...chooseTimeZone(results, settings),
    span: streams.length > 0 ? { from, to } : null,
    streams,
    trips: tally(
      TRIP_STATUSES,
      logbook.trips.map((trip) => TRIP_STATUSES.indexOf(trip.status)),
    ),
    events: tally(ACTIONS, logbook.events.action),
    issues: countByRule(results.issues),
    routes: named(logbook.trips.map((trip) => trip.routeId)).map((id) => ({ id, name: '', color: '' })),
    stops: named(logbook.stopIds).map((id) => ({ id, name: '' })),
    downloads: DOWNLOADS.map(({ name, description }) => ({ name, description })),
  };
}

function tally<Word extends string>(words: readonly Word[], codes: ArrayLike<number>): Record<Word, number> {
  const counts = words.map(() => 0);
  for (let at = 0; at < codes.length; at++) counts[codes[at]]++;
  return Object.fromEntries(words.map((word, code) => [word, counts[code]])) as Record<Word, number>;
}

function summarize(
  { name, holds, routes, snapshots, timeline }: TimedStream,
  logbook: Logbook,
): StreamSummary {
  const { times } = timeline;
  return {
    name,
    holds: HOLDINGS.filter(([bit]) => holds & bit).map(([, word]) => word),
    routes: sortedByText(routes, naturalKey),
    from: times[0],
    to: times[times.length - 1],
    snapshots: snapshots.length,
    bytes: sumOf(snapshots, (snapshot) => snapshot.size),
    interval: timeline.interval,
    gaps: timeline.outages.map((at) => ({ from: times[at], to: times[at + 1] })),
    trips: sumOf(logbook.trips, (trip) => Number(trip.stream === name)),
  };
}

/** The alerts of all streams, and the answers to queries on them. */
import { localDay, parseClock, parseGtfsDate } from '../../base/time';
import { type AlertDetails, type AlertSummary, detailsOf, summaryOf } from '../../realtime/alerts/details';
import { joinAlerts } from '../../realtime/alerts/history';
import { type Journey, touches } from '../../realtime/alerts/reach';
import { findIn } from '../../realtime/alerts/targets';
import { type AlertVersion, versionsOf } from '../../realtime/alerts/versions';
import { ALERT_CATEGORIES } from '../../realtime/alerts/vocabulary';
import { tripIdOf } from '../../realtime/subject';
import type { RowTest } from '../../tables/select';
import type { TracedStream } from '../../trips/feed';
import type { Logbook, LoggedTrip } from '../../trips/events/logbook';
import { scheduledStart } from '../../trips/matching/dating';
import type { Filter } from '../api';
import type { CoveredStream } from '../ingest/coverage';
import type { Results } from '../results/results';

/** In order of first appearance. */
export function alertsOf(streams: readonly (TracedStream & Pick<CoveredStream, 'shards'>)[]): AlertVersion[] {
  const taken = new Set<string>();
  return streams
    .flatMap((stream) => {
      const shards = stream.shards.map(({ shard, offset }) => ({ recorded: shard.alerts, offset }));
      return versionsOf(stream, joinAlerts(shards, stream.snapshots.length), taken);
    })
    .sort((a, b) => a.firstSeen - b.firstSeen);
}

/** Tells whether a trip update of any stream bears a trip ID. */
export function updatedTripTest(streams: readonly TracedStream[]): (tripId: string) => boolean {
  let ids: Set<string> | undefined;
  const gather = (): Set<string> =>
    new Set(
      streams.flatMap(({ trails }) =>
        trails.filter(({ kind }) => kind === 'update').map(({ subject }) => tripIdOf(subject)),
      ),
    );
  return (tripId) => (ids ??= gather()).has(tripId);
}

/** An alert for a whole agency passes any choice of routes. Time is its time in the feed. */
export function alertTests(alerts: readonly AlertVersion[], { routes, from, to }: Filter): RowTest[] {
  const isAgencyWide = ({ targets }: AlertVersion): boolean =>
    targets.some(
      ({ selector, trip, routeIds }) =>
        selector.agency_id && !selector.stop_id && !trip && routeIds.length === 0,
    );
  return [
    (row) => alerts[row].lastSeen >= (from ?? -Infinity) && alerts[row].firstSeen <= (to ?? Infinity),
    (row) =>
      routes.length === 0 ||
      isAgencyWide(alerts[row]) ||
      alerts[row].routeIds.some((id) => routes.includes(id)),
  ];
}

export function alertDetails({ alerts }: Results, uniqueId: string): AlertDetails | null {
  const alert = alerts.find((candidate) => candidate.uniqueId === uniqueId);
  return alert ? detailsOf(alert) : null;
}

/** The most serious first. */
export function alertsOfTrip(
  { alerts, logbook, streams }: Results,
  uniqueTripId: string,
  zone: string,
): AlertSummary[] {
  const trip = logbook.trips.find(({ uniqueId }) => uniqueId === uniqueTripId);
  const stream = streams.find(({ name }) => name === trip?.stream);
  if (!trip || !stream) return [];
  const journey = journeyOf(trip, logbook, stream, zone);
  const own = stream.timetables.all;
  // IDs mean nothing across networks. Without any schedule, there is no telling them apart.
  const isOfNetwork = ({ stream: name, schedules }: AlertVersion): boolean =>
    name === stream.name ||
    schedules.length + own.length === 0 ||
    schedules.some((schedule) => own.includes(schedule));
  return alerts
    .filter((alert) => isOfNetwork(alert) && touches(alert, journey, zone))
    .map(summaryOf)
    .sort((a, b) => ALERT_CATEGORIES.indexOf(a.category) - ALERT_CATEGORIES.indexOf(b.category));
}

function journeyOf(
  trip: LoggedTrip,
  { events, stopIds }: Logbook,
  stream: TracedStream,
  zone: string,
): Journey {
  const schedules = stream.timetables.all;
  const stops = Array.from(
    events.stop.subarray(trip.firstEvent, trip.firstEvent + trip.eventCount),
    (code) => stopIds[code],
  );
  const stationOf = (id: string): string =>
    findIn(schedules, ({ stopsById }) => stopsById.get(id)?.parent?.id) ??
    (stream.snapshots[0].nyct ? id.replace(/[NS]$/, '') : id);
  return {
    // An alert about a scheduled trip does not concern an extra copy of it.
    tripIds: trip.match && !trip.match.isCopy ? [trip.match.trip.id, ...trip.tripIds] : trip.tripIds,
    routeId: trip.routeId,
    directionId: trip.directionId,
    day: trip.startDate
      ? parseGtfsDate(trip.startDate)
      : localDay(trip.startTime, schedules[0]?.timeZone ?? zone),
    start: trip.startClock || !trip.match ? parseClock(trip.startClock) : scheduledStart(trip.match),
    stopIds: new Set([...stops, ...stops.map(stationOf)]),
    listed: trip.firstSeen,
    from: trip.startTime,
    to: Math.max(trip.startTime, trip.lastSeen, trip.endTime || 0),
  };
}

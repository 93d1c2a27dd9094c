/** Answers the Alerts view, and a trip's panel. */
import { localDay, parseClock, parseGtfsDate } from '../../base/time';
import { type AlertDetails, type AlertSummary, detailsOf, summaryOf } from '../../realtime/alerts/details';
import { type Journey, touches } from '../../realtime/alerts/reach';
import { findIn } from '../../realtime/alerts/targets';
import type { AlertVersion } from '../../realtime/alerts/versions';
import { ALERT_CATEGORIES } from '../../realtime/alerts/vocabulary';
import type { TracedStream } from '../../trips/streams/traced';
import type { Logbook, LoggedTrip } from '../../trips/events/logbook';
import { scheduledStart } from '../../trips/matching/dating';
import type { QueryContext } from './context';

/** By its `unique_alert_id`. */
export function alert({ results }: QueryContext, uniqueId: string): AlertDetails | null {
  const version = results.alerts.find((candidate) => candidate.uniqueId === uniqueId);
  return version ? detailsOf(version) : null;
}

/** The alert versions that touched a trip, the most serious first. */
export function alertsOfTrip({ results, presentation }: QueryContext, uniqueTripId: string): AlertSummary[] {
  const { alerts, logbook, streams } = results;
  const { zone } = presentation;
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
    .filter((version) => isOfNetwork(version) && touches(version, journey, zone))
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

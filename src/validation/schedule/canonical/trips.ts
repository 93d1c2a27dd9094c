/** Notices about whole trips. */
import { getOrAdd } from '../../../base/collections';
import { gtfsDate } from '../../../base/time';
import type { Schedule } from '../../../schedule/schedule';
import { arrivalOf, departureOf, type ScheduledTrip } from '../../../schedule/trips';
import { type AddNotice, sampleAt } from '../notices';
import { metresApart, placeOf } from '../plausibility/subjects';
import { stretchOf, stretchSample, topSpeedOf } from '../practices/fastStretches';
import { forEachBlockOverlap } from '../reference/blocks';
import type { LoadedFeed } from './loading';

const CONTINUOUS = [0, 2, 3];

/** From each stop that has a place and a time to the next that does. */
function noticeSpeed(
  schedule: Schedule,
  trip: ScheduledTrip,
  notice: AddNotice,
  hops: Map<number, number>,
): void {
  const {
    route,
    pattern: { stops },
  } = trip;
  const origin = placeOf(stops[0]);
  if (!route || !origin || departureOf(trip, 0) < 0) return;
  const topSpeed = topSpeedOf(route.type);
  for (let start = 0, end = 1; end < stops.length && departureOf(trip, start) >= 0; end++) {
    const place = placeOf(stops[end]);
    if (!place || arrivalOf(trip, end) < 0) continue;
    const km = getOrAdd(
      hops,
      start * stops.length + end,
      () => metresApart(placeOf(stops[start])!, place) / 1000,
    );
    const stretch = stretchOf(trip, start, end, km);
    if (stretch.kmh > topSpeed)
      notice('fast_travel_between_consecutive_stops', () => stretchSample(schedule, trip, stretch));
    start = end;
  }
}

function noticeContinuousWindows(
  schedule: Schedule,
  { id, route, from, to }: ScheduledTrip,
  notice: AddNotice,
): void {
  const [routes, times] = [schedule.table('routes.txt'), schedule.table('stop_times.txt')];
  const windows = ['start', 'end'].map((edge) => times.column(`${edge}_pickup_drop_off_window`));
  const isContinuous = (field: string): boolean =>
    CONTINUOUS.includes(routes.column(field).number(route!.row));
  if (
    !route ||
    windows.every(({ size }) => size === 1) ||
    !['continuous_pickup', 'continuous_drop_off'].some(isContinuous)
  )
    return;
  for (const row of schedule.stopTimes.rows.subarray(from, to))
    if (windows.some((window) => !window.isEmpty(row)))
      notice('forbidden_continuous_pickup_drop_off', () => ({
        routeCsvRowNumber: routes.line(route.row),
        tripId: id,
        ...sampleAt(times, row, 'stopTimeCsvRowNumber startPickupDropOffWindow endPickupDropOffWindow'),
      }));
}

export function noticeTrips({ schedule }: LoadedFeed, notice: AddNotice): void {
  const table = schedule.table('trips.txt');
  for (const trip of schedule.trips) {
    // A repeated trip_id has the stop times of its first row.
    const first = schedule.tripsById.get(trip.id) ?? trip;
    if (first.to - first.from < 2)
      notice('unusable_trip', () => sampleAt(table, trip.row, 'csvRowNumber tripId'));
    if (first === trip && trip.to === trip.from)
      notice('unused_trip', () => sampleAt(table, trip.row, 'tripId csvRowNumber'));
    noticeContinuousWindows(schedule, trip, notice);
  }
  for (const { trips } of schedule.patterns) {
    const hops = new Map<number, number>();
    for (const trip of trips) noticeSpeed(schedule, trip, notice, hops);
  }
  forEachBlockOverlap(schedule, (earlier, later, day) =>
    notice('block_trips_with_overlapping_stop_times', () => ({
      ...sampleAt(table, earlier.row, 'csvRowNumberA tripIdA serviceIdA'),
      ...sampleAt(table, later.row, 'csvRowNumberB tripIdB serviceIdB blockId'),
      intersection: gtfsDate(day),
    })),
  );
}

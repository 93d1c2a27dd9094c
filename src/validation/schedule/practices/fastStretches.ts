/** Speed as the canonical validator judges it, with its own limits and an allowance for times in whole minutes. */
import { formatClock, HOUR, MINUTE } from '../../../base/time';
import type { Schedule } from '../../../schedule/schedule';
import { arrivalOf, departureOf, type Pattern, type ScheduledTrip } from '../../../schedule/trips';
import type { Rule } from '../../rule';
import type { ScheduleCheck } from '../check';
import { type NoticeSample, sampleAt } from '../notices';
import { aboutStopTime, metresApart, placeOf, placesOf, stopLabel } from '../plausibility/subjects';
import { DEFAULT_SPEED_LIMITS } from '../speedLimits';

const FAR_KM = 10;
/** By route_type. */
const TOP_KMH: Record<number, number | undefined> = {
  0: 100,
  1: 150,
  2: 500,
  3: 150,
  4: 80,
  5: 30,
  6: 50,
  7: 50,
  11: 150,
  12: 150,
};
const TOP_KMH_OF_OTHERS = 200;

const TOO_FAST: Rule = {
  code: 'FastOverLongStretch',
  severity: 'Warning',
  explanation: `Over more than ${FAR_KM} km, a trip is faster than any vehicle of its kind. Rounded times cannot explain that, so a time or a stop’s place is wrong. Each pair of stops is listed once.`,
  fix: 'Check the times and the coordinates of the stops along the stretch, and the route_type.',
  alsoKnownAs: ['fast_travel_between_far_stops'],
};

export const topSpeedOf = (routeType: number): number => TOP_KMH[routeType] ?? TOP_KMH_OF_OTHERS;

/** Indexes in a trip's stops. */
export interface Stretch {
  start: number;
  end: number;
  km: number;
  kmh: number;
}

export function stretchOf(trip: ScheduledTrip, start: number, end: number, km: number): Stretch {
  const [departure, arrival] = [departureOf(trip, start), arrivalOf(trip, end)];
  const isRounded = departure % MINUTE === 0 && arrival % MINUTE === 0;
  const seconds = arrival <= departure ? MINUTE : arrival - departure + (isRounded ? MINUTE : 0);
  return { start, end, km, kmh: (km * HOUR) / seconds };
}

export function stretchSample(
  schedule: Schedule,
  trip: ScheduledTrip,
  { start, end, km, kmh }: Stretch,
): NoticeSample {
  const table = schedule.table('stop_times.txt');
  const rowAt = (at: number): number => schedule.stopTimes.rows[trip.from + at];
  return {
    ...sampleAt(schedule.table('trips.txt'), trip.row, 'tripCsvRowNumber tripId routeId'),
    speedKph: kmh,
    distanceKm: km,
    ...sampleAt(table, rowAt(start), 'csvRowNumber1 stopSequence1 stopId1 departureTime1'),
    stopName1: trip.pattern.stops[start]?.name,
    ...sampleAt(table, rowAt(end), 'csvRowNumber2 stopSequence2 stopId2 arrivalTime2'),
    stopName2: trip.pattern.stops[end]?.name,
  };
}

/** From the first stop to each, in straight lines, passing over stops that have no place. */
function kilometresAlong({ stops }: Pattern): Float64Array {
  const along = new Float64Array(stops.length);
  let before = placeOf(stops[0]);
  for (let at = 1; at < stops.length; at++) {
    const place = placeOf(stops[at]);
    along[at] = along[at - 1] + (before && place ? metresApart(before, place) / 1000 : 0);
    before = place ?? before;
  }
  return along;
}

/** The shortest one that ends at the earliest stop. */
function firstFastStretch(trip: ScheduledTrip, along: Float64Array, topSpeed: number): Stretch | null {
  const kmASecond = topSpeed / HOUR;
  // A stretch is too fast only if the trip gains on a vehicle at top speed. Keeping the least lead that it has
  // had at any stop far enough back spares looking at every pair.
  let leastLead = Infinity;
  for (let end = 0, far = 0; end < along.length; end++) {
    for (; along[end] - along[far] > FAR_KM; far++)
      if (departureOf(trip, far) >= 0)
        leastLead = Math.min(leastLead, along[far] - kmASecond * departureOf(trip, far));
    if (arrivalOf(trip, end) < 0 || along[end] - kmASecond * arrivalOf(trip, end) <= leastLead) continue;
    for (let start = far - 1; start >= 0; start--) {
      if (departureOf(trip, start) < 0) continue;
      const stretch = stretchOf(trip, start, end, along[end] - along[start]);
      if (stretch.kmh > topSpeed) return stretch;
    }
  }
  return null;
}

export const FAST_STRETCH_CHECK: ScheduleCheck = {
  rules: [TOO_FAST],
  addsNotices: true,
  run(schedule, report, { speedLimits }, notice) {
    for (const pattern of schedule.patterns) {
      const along = kilometresAlong(pattern);
      if (!(along[along.length - 1] > FAR_KM)) continue;
      for (const trip of pattern.trips) {
        const stretch = trip.route && firstFastStretch(trip, along, topSpeedOf(trip.route.type));
        if (!stretch) continue;
        const { start, end, km, kmh } = stretch;
        const [origin, destination] = [pattern.stops[start], pattern.stops[end]];
        if (!origin || !destination) continue;
        notice('fast_travel_between_far_stops', () => stretchSample(schedule, trip, stretch));
        // That validator holds every extended route type to one limit, which fast trains and aircraft pass.
        const { mode } = trip.route!;
        if (kmh <= (speedLimits[mode] ?? DEFAULT_SPEED_LIMITS[mode])) continue;
        report(
          TOO_FAST,
          () => ({
            ...aboutStopTime(schedule, trip, trip.from + end),
            geometry: placesOf(pattern.stops.slice(start, end + 1)),
            details: `It leaves ${stopLabel(origin)} at ${formatClock(departureOf(trip, start))} and reaches ${stopLabel(destination)}, ${km.toFixed(1)} km on, at ${formatClock(arrivalOf(trip, end))}: at least ${Math.round(kmh)} km/h.`,
          }),
          1,
          `${origin.row} ${destination.row}`,
        );
      }
    }
  },
};

/** Where vehicles say that they are, and how fast. */
import { EARTH_RADIUS, RADIANS } from '../../../base/geo';
import { isInForce, type Modifications } from '../../../realtime/amendments/published';
import { tripNameOf, vehicleOf } from '../../../realtime/subject';
import type { Schedule } from '../../../schedule/schedule';
import { lineOf, type Shape } from '../../../schedule/shapes';
import type { ScheduledTrip } from '../../../schedule/trips';
import type { PositionSpan } from '../../../trails/trail';
import type { Trail } from '../../../trails/reader';
import type { Rule } from '../../rule';
import type { SpeedLimits } from '../../schedule/check';
import { DEFAULT_SPEED_LIMITS } from '../../schedule/speedLimits';
import type { StreamReport } from './context';

/** In metres. */
const AREA_MARGIN = 1609;
const SHAPE_MARGIN = 200;
/** In km/h, where no schedule gives the mode: fast for a train, and no slip of units for a bus. */
const ANY_MODE_SPEED = 200;

const OUTSIDE_AREA: Rule = {
  code: 'VehicleOutsideArea',
  severity: 'Error',
  explanation: `A vehicle is more than ${AREA_MARGIN} m outside the rectangle around the schedule’s stops and shapes.`,
  fix: 'Leave out a position when there is no fix, and check that latitude and longitude are not swapped.',
  alsoKnownAs: ['E028'],
};

const OFF_SHAPE: Rule = {
  code: 'VehicleFarFromShape',
  severity: 'Error',
  explanation: `A vehicle is more than ${SHAPE_MARGIN} m from its trip’s shape, and no alert or TripModifications entity announces a detour there.`,
  fix: 'Correct the shape or the assignment, or publish a DETOUR alert.',
  alsoKnownAs: ['E029'],
};

const UNREALISTIC_SPEED: Rule = {
  code: 'UnrealisticVehicleSpeed',
  severity: 'Warning',
  explanation: `A vehicle’s speed is above the top speed for its mode (${ANY_MODE_SPEED} km/h where that is unknown).`,
  fix: 'Give speed in metres a second.',
  alsoKnownAs: ['W004'],
};

export const PLACE_RULES: readonly Rule[] = [OUTSIDE_AREA, OFF_SHAPE, UNREALISTIC_SPEED];

/** Whether an alert announces a detour for a trip or its route at some time. */
export type DetourTest = (tripId: string, routeId: string, time: number) => boolean;

const nameOf = ({ subject }: Trail): string => vehicleOf(subject) || tripNameOf(subject) || subject.entityId;

const placeOf = ({ latitude, longitude }: PositionSpan): string =>
  `${latitude.toFixed(5)}, ${longitude.toFixed(5)}`;

export function checkSpeeds(
  report: StreamReport,
  trail: Trail,
  spans: readonly PositionSpan[],
  limits: SpeedLimits,
): void {
  const { tripId, routeId } = trail.subject;
  const [schedule] = report.stream.timetables.all;
  const mode = (schedule?.tripsById.get(tripId)?.route ?? schedule?.routesById.get(routeId))?.mode;
  const limit = mode ? (limits[mode] ?? DEFAULT_SPEED_LIMITS[mode]) : ANY_MODE_SPEED;
  for (const span of spans.filter(({ speed }) => speed * 3.6 > limit)) {
    const details = (): string =>
      `${span.speed} m/s is ${Math.round(span.speed * 3.6)} km/h, and the limit is ${limit}.`;
    report.during([span], UNREALISTIC_SPEED, 'vehicle', nameOf(trail), details);
  }
}

export function checkPlace(
  report: StreamReport,
  trail: Trail,
  span: PositionSpan,
  trip: ScheduledTrip | undefined,
  schedule: Schedule,
  isDetoured: DetourTest,
): void {
  const { latitude, longitude } = span;
  if (Number.isNaN(latitude + longitude) || Math.abs(latitude) > 90) return;
  const { west, south, east, north } = areaOf(schedule);
  if (west <= east && (longitude < west || longitude > east || latitude < south || latitude > north)) {
    return report.during([span], OUTSIDE_AREA, 'vehicle', nameOf(trail), () => `It is at ${placeOf(span)}.`);
  }
  const line = trip?.shape && lineOf(trip.shape);
  if (line && !line.isWithin(latitude, longitude, SHAPE_MARGIN))
    checkStray(report, trail, span, trip, schedule, isDetoured);
}

function checkStray(
  report: StreamReport,
  trail: Trail,
  span: PositionSpan,
  trip: ScheduledTrip,
  schedule: Schedule,
  isDetoured: DetourTest,
): void {
  const { latitude, longitude } = span;
  const metresOff = (shape: Shape | null): number =>
    (shape && lineOf(shape)?.nearest(latitude, longitude).off) ?? 0;
  const { amendments, timeline } = report.stream;
  const time = timeline.times[span.first];
  const isOnDetour = (version: Modifications): boolean =>
    isInForce(version, time) &&
    metresOff(amendments!.shapeOf(version, trip.id, schedule, time)) <= SHAPE_MARGIN;
  if (
    amendments?.modificationsOf(trip.id).some(isOnDetour) ||
    isDetoured(trip.id, trip.route?.id ?? '', time)
  )
    return;
  report.during(
    [span],
    OFF_SHAPE,
    'trip',
    trip.id,
    () => `Vehicle ${nameOf(trail)} is ${Math.round(metresOff(trip.shape))} m off it, at ${placeOf(span)}.`,
  );
}

type Area = Record<'west' | 'south' | 'east' | 'north', number>;

const areas = new WeakMap<Schedule, Area>();

const areaOf = (schedule: Schedule): Area =>
  areas.get(schedule) ?? areas.set(schedule, areaAround(schedule)).get(schedule)!;

function areaAround(schedule: Schedule): Area {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  const include = (latitude: number, longitude: number): void => {
    west = Math.min(west, longitude);
    south = Math.min(south, latitude);
    east = Math.max(east, longitude);
    north = Math.max(north, latitude);
  };
  for (const stop of schedule.stops) if (stop.located) include(stop.latitude, stop.longitude);
  for (const { latitudes, longitudes } of schedule.shapes.values())
    latitudes.forEach((latitude, at) => include(latitude, longitudes[at]));
  const tall = AREA_MARGIN / EARTH_RADIUS / RADIANS;
  const wide = tall / Math.cos(Math.max(-south, north) * RADIANS);
  return { west: west - wide, south: south - tall, east: east + wide, north: north + tall };
}

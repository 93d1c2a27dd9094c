/** A run whose calls and their windows are settled, with all the evidence that their times are fitted to. */
import type { Mode } from '../../schedule/routeTypes';
import type { Schedule } from '../../schedule/schedule';
import { snapshotsIn } from '../identity/positionRuns';
import type { Plan } from '../matching/plan';
import { courseThrough } from '../paths/course';
import type { StreamReader } from '../streams/reader';
import type { Visit } from './itinerary';
import type { TripFacts } from './tripRecord';
import { followCourse, type Vehicle } from './vehicle';
import type { VehicleEvidence } from './vehicleReports';

export interface Draft extends TripFacts {
  /** `undefined` where no schedule gives the route's. */
  mode: Mode | undefined;
  /** In place of its reports: how many there were, and how many snapshots had them. */
  vehicle: Omit<Vehicle, 'reports'> & { reportCount: number; snapshots: number };
  sighted: Omit<VehicleEvidence, 'progress'>;
  /** Whether a stop leaves the updates' list when the vehicle leaves the stop. */
  dropsStops: boolean;
  /** Whether the updates give the present as the time of a stop for as long as they list it. */
  followsClock: boolean;
  /** Whether they give only the trip's delay, which may be that of an arrival or a departure, behind or ahead. */
  givesOneDelay: boolean;
}

/** A route's drafts wait for its lessons, and their reports would be most of their memory. */
export function keptForTiming(
  { timeline, schedule, habits, reports, course, marks, misnamed }: Vehicle,
  { stays, approaches }: VehicleEvidence,
): Pick<Draft, 'vehicle' | 'sighted'> {
  const [reportCount, snapshots] = [reports.length, snapshotsIn(reports)];
  return {
    vehicle: { timeline, schedule, habits, course, marks, misnamed, reportCount, snapshots },
    sighted: { stays, approaches },
  };
}

export function noVehicle({ timeline, stream }: StreamReader, habits: Vehicle['habits']): Vehicle {
  return {
    timeline,
    schedule: stream.timetables.best,
    habits,
    reports: [],
    course: null,
    marks: [],
    misnamed: 0,
  };
}

/** Numbers the visits, and gives each its waypoint on the course that the vehicle is then followed along. */
export function layOut(visits: readonly Visit[], vehicle: Vehicle, plan: Plan | null): Vehicle {
  visits.forEach((visit, index) => (visit.index = index));
  if (plan && visits.every(({ call, skipped }) => call >= 0 || skipped)) {
    for (const visit of visits) visit.waypoint = visit.call;
    return vehicle;
  }
  const made = visits.filter(({ skipped }) => !skipped);
  made.forEach((visit, at) => (visit.waypoint = at));
  const source = plan?.match.schedule ?? vehicle.schedule;
  const stopIds = made.map(({ stopId }) => stopId);
  return followCourse(vehicle, source ? courseThrough(source, stopIds) : null);
}

export const modeOf = (
  plan: Plan | null,
  routeId: string,
  schedule: Schedule | undefined,
): Mode | undefined => (plan?.match.trip.route ?? schedule?.routesById.get(routeId))?.mode;

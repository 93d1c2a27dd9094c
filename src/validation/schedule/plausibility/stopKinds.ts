/** Whether each location is used as its location_type allows. */
import { getOrAdd } from '../../../base/collections';
import type { Stop } from '../../../schedule/network';
import type { ScheduledTrip } from '../../../schedule/trips';
import type { Rule } from '../../rule';
import type { ScheduleCheck } from '../check';
import { aboutStop, relatedTrip, stopLabel } from './subjects';

const INVALID_LOCATION_TYPE_IN_TRIP: Rule = {
  code: 'InvalidStopLocationTypeInTrip',
  severity: 'Warning',
  explanation:
    'Trips call at a station, entrance, node or boarding area. They may call only at stops and platforms.',
  fix: 'Refer to a location whose location_type is 0 or empty, such as one of the station’s platforms.',
  alsoKnownAs: ['location_with_unexpected_stop_time', 'E010'],
};

const INVALID_STOP_PARENT: Rule = {
  code: 'InvalidStopParent',
  severity: 'Warning',
  explanation:
    'A location has the wrong kind of parent. A station has none, a stop may have a station, an entrance or node must have a station, and a boarding area must have a platform.',
  fix: 'Correct its parent_station, or the location_type of either.',
  alsoKnownAs: [
    'wrong_parent_location_type',
    'station_with_parent_station',
    'location_without_parent_station',
  ],
};

const [PLATFORM, STATION, BOARDING_AREA] = [0, 1, 4];
/** By location_type. */
const KINDS = ['a stop or platform', 'a station', 'an entrance', 'a generic node', 'a boarding area'];
const kindOf = ({ locationType }: Stop): string => KINDS[locationType] ?? `of location_type ${locationType}`;

const MOST_RELATED_TRIPS = 20;

export const STOP_KIND_CHECK: ScheduleCheck = {
  rules: [INVALID_LOCATION_TYPE_IN_TRIP],
  run(schedule, report) {
    const callers = new Map<Stop, ScheduledTrip[]>();
    for (const { stops, trips } of schedule.patterns) {
      for (const stop of new Set(stops.filter((stop) => stop && stop.locationType !== PLATFORM))) {
        const listed = getOrAdd(callers, stop!, () => []);
        listed.push(...trips.slice(0, MOST_RELATED_TRIPS - listed.length));
      }
    }
    for (const [stop, trips] of callers) {
      report(INVALID_LOCATION_TYPE_IN_TRIP, () => ({
        ...aboutStop(stop),
        related: trips.map((trip) => relatedTrip(schedule, trip)),
        details: `Trip ${trips[0].id} calls at ${stopLabel(stop)}, which is ${kindOf(stop)}.`,
      }));
    }
  },
};

export const STOP_PARENT_CHECK: ScheduleCheck = {
  rules: [INVALID_STOP_PARENT],
  suitsLoneStops: true,
  run(schedule, report) {
    const parentIds = schedule.table('stops.txt').column('parent_station');
    for (const stop of schedule.stopsById.values()) {
      const details = parentFault(stop, parentIds.text(stop.row));
      if (details)
        report(INVALID_STOP_PARENT, () => ({
          ...aboutStop(stop, ...(stop.parent ? [stop.parent] : [])),
          details,
        }));
    }
  },
};

function parentFault(stop: Stop, parentId: string): string | null {
  const { locationType, parent } = stop;
  if (!KINDS[locationType] || (locationType === PLATFORM && !parent)) return null;
  if (locationType === STATION)
    return parentId ? `A station may not have a parent, but this one names ${parentId}.` : null;
  const wanted = locationType === BOARDING_AREA ? PLATFORM : STATION;
  if (parent?.locationType === wanted) return null;
  const need = `The parent of ${kindOf(stop)} must be ${KINDS[wanted]}`;
  if (parent) return `${need}, but ${stopLabel(parent)} is ${kindOf(parent)}.`;
  return `${need}, but ${parentId ? `there is no stop ${parentId}` : 'parent_station is empty'}.`;
}

/** What the count of a realtime issue is a count of, so that it can be given as a share. */
import type { Issue } from './issue';
import { ALERT_RULES } from './realtime/alerts';
import { PLACE_RULES } from './realtime/archive/places';
import { SCHEDULED_STOP_RULES } from './realtime/archive/scheduledStops';
import { SCHEDULED_TRIP_RULES } from './realtime/archive/scheduledTrips';
import { DESCRIPTOR_RULES } from './realtime/snapshot/descriptors';
import { ENTITY_RULES } from './realtime/snapshot/entities';
import { HEADER_RULES } from './realtime/snapshot/header';
import { POSITION_RULES } from './realtime/snapshot/positions';
import { RARE_MESSAGE_RULES } from './realtime/snapshot/rareMessages';
import { STOP_FIELD_RULES } from './realtime/snapshot/stopTimeFields';
import { STOP_ORDER_RULES } from './realtime/snapshot/stopTimes';
import { TIMESTAMP_RULES } from './realtime/snapshot/timestamps';
import type { Rule } from './rule';

/** All but the first three are counted once in each snapshot that holds them. */
export const UNITS = {
  file: 'files',
  snapshot: 'snapshots',
  trip: 'trips',
  entity: 'entities',
  update: 'trip updates',
  position: 'positions',
  stop: 'stop times',
  alert: 'alerts',
} as const;
export type Unit = keyof typeof UNITS;

/** Later lines outrank earlier ones. A rule that is in none is about a stream as a whole, and has no share. */
const GROUPS: [units: Unit[], rules: readonly (Rule | string)[]][] = [
  [
    ['update', 'position'],
    [...DESCRIPTOR_RULES, ...TIMESTAMP_RULES, ...SCHEDULED_TRIP_RULES],
  ],
  [
    ['update', 'position'],
    ['IdMissingFromOtherFeed', 'ReportsUnused', 'NoStopsServed', 'TripModificationsNotFound'],
  ],
  [['stop'], [...STOP_FIELD_RULES, ...STOP_ORDER_RULES, ...SCHEDULED_STOP_RULES]],
  [
    ['stop', 'position'],
    ['UnknownStopId', 'StopIsNotPlatform'],
  ],
  [
    ['update'],
    ['TripUpdateWithoutStops', 'TripUpdateWithoutVehicle', 'DuplicateTripUpdate', 'MissingTripId'],
  ],
  [
    ['update'],
    ['IncompleteTripDescriptor', 'IncompleteDuplicatedTrip', 'ForbiddenTripProperties', 'TripFlickers'],
  ],
  [
    ['position'],
    [...POSITION_RULES, ...PLACE_RULES, 'StaleVehicle', 'DuplicateVehicleId', 'VehicleTripMismatch'],
  ],
  [['entity'], [...ENTITY_RULES, ...RARE_MESSAGE_RULES]],
  [['alert'], ALERT_RULES],
  [['trip'], ['TripIdChanged']],
  [['snapshot'], [...HEADER_RULES, 'SlowRefresh', 'FrozenFeed', 'SnapshotOutOfOrder', 'GuessedSnapshotTime']],
  [['snapshot'], ['OldHeaderTimestamp', 'HeaderTimestampInFuture']],
  [['file'], ['DuplicateSnapshot', 'ContentChangedWithSameTimestamp', 'EmptyFile', 'HtmlInsteadOfFeed']],
  [['file'], ['TruncatedSnapshot', 'MalformedSnapshot', 'TrailingBytes', 'UndatedSnapshot']],
];

export const UNITS_BY_CODE: ReadonlyMap<string, Unit[]> = new Map(
  GROUPS.flatMap(([units, rules]) =>
    rules.map((rule) => [typeof rule === 'string' ? rule : rule.code, units]),
  ),
);

/** An issue about a field is counted in the messages that have that field. */
const UNITS_BY_MESSAGE: Record<string, Unit[] | undefined> = {
  FeedHeader: ['snapshot'],
  TripUpdate: ['update'],
  VehiclePosition: ['position'],
  StopTimeUpdate: ['stop'],
  StopTimeEvent: ['stop'],
};

export function unitsOf({ rule, objectType, objectId }: Issue): Unit[] {
  if (objectType === 'alert') return ['alert'];
  const ofField = objectType === 'field' ? UNITS_BY_MESSAGE[objectId.split('.')[0]] : undefined;
  return ofField ?? UNITS_BY_CODE.get(rule.code) ?? [];
}

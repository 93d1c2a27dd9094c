/** Where findings, stop events and entities lead in the inspector. */
import type { EntitySummary, Target } from '../../pipeline/api/inspector';
import { NO_SNAPSHOT, type SnapshotPlace } from '../state/snapshotPlace';
import type { RowRecord } from '../table/columns';

const IN_ENTITIES = ['entity', 'trip', 'vehicle', 'alert', 'route', 'stop', 'shape'];
/** A finding about a whole route or field names its example in its details, as in "Trip 7 has … at stop A." */
const EXAMPLE = /^(Trip|Vehicle|Entity|Alert) (.+?) [a-z]+\b/;
const EXAMPLE_STOP = / at stop (\S+?)[.,]?(?: |$)/;
const ABOUT_POSITION = /VehiclePosition|has a position/;

export function placeOfFinding(row: RowRecord): SnapshotPlace {
  const [type, id, details] = [row.object_type, row.object_id, row.details].map((cell) => String(cell ?? ''));
  const example = ['entity', 'trip', 'vehicle', 'alert'].includes(type) ? null : EXAMPLE.exec(details);
  const [kind, name] = example ? [example[1].toLowerCase(), example[2]] : [type, id];
  return {
    ...NO_SNAPSHOT,
    stream: String(row.source),
    time: Number(row.first_time),
    file: type === 'file' ? id : null,
    ...(name &&
      IN_ENTITIES.includes(kind) && {
        type: kind === 'trip' && ABOUT_POSITION.test(details) ? 'vehicle' : kind,
        ids: [name],
        stop: type === 'stop' ? id : (EXAMPLE_STOP.exec(details)?.[1] ?? null),
      }),
  };
}

export function placeOfEvent(trip: RowRecord, event: RowRecord): SnapshotPlace {
  const names = trip.trip_ids ?? trip.vehicle_ids;
  return {
    ...NO_SNAPSHOT,
    stream: String(trip.stream),
    time: Number(event.latest_information_time ?? trip.last_seen_time),
    type: trip.trip_ids ? 'trip' : 'vehicle',
    ids: names ? String(names).split(' | ') : [],
    stop: event.stop_id == null ? null : String(event.stop_id),
  };
}

/** Many feeds number their entities afresh in each snapshot, so trips and vehicles are followed by name. */
export function targetOf({ kind, trip, vehicle, id, index }: EntitySummary): Target {
  const name = (kind === 'vehicle' ? vehicle || trip : trip || vehicle) || id;
  return { type: kind, ids: name ? [name] : [], index };
}

/** Where findings, stop events and entities lead in the inspector. */
import type { EntitySummary, Target } from '../../pipeline/inspectorApi';
import { NO_SNAPSHOT, type SnapshotPlace } from '../state/snapshotPlace';
import type { RowRecord } from '../table/columns';

/** These name no entity. */
const WHOLE_SNAPSHOT = ['', 'file', 'stream', 'feed', 'header', 'snapshot', 'schedule', 'field'];

export function placeOfFinding(row: RowRecord): SnapshotPlace {
  const [type, id] = [String(row.object_type ?? ''), String(row.object_id ?? '')];
  return {
    ...NO_SNAPSHOT,
    stream: String(row.source),
    time: Number(row.first_time),
    file: type === 'file' ? id : null,
    ...(id && !WHOLE_SNAPSHOT.includes(type) && { type, ids: [id], stop: type === 'stop' ? id : null }),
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

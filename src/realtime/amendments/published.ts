/** What a stream published to amend the schedule, with when each version of it was in force. */
import { getOrAdd } from '../../base/collections';
import { isPlace } from '../../schedule/network';
import type { Shape } from '../../schedule/shapes';
import { joinAlerts } from '../alerts/history';
import { usualTranslation } from '../alerts/message';
import type { RecordedEntities } from '../alerts/recorder';
import type { Message } from '../messages';
import { decodeMessage } from '../messages/decode';
import { toSeconds } from '../snapshot';
import type { Timeline } from '../timeline';
import { attempt } from '../wire';
import { decodePolyline } from './polyline';
import type { RecordedAmendments, ScheduledCall } from './recorder';

export interface Version<Content> {
  /** The `stop_id`, the `shape_id`, or the entity ID of modifications. */
  id: string;
  content: Content;
  /** Unix seconds, `until` excluded. A side that the data does not show is infinite. */
  from: number;
  until: number;
  /** The header time of the first snapshot that held it. */
  seenAt: number;
}

export interface PublishedStop {
  name: string;
  latitude: number;
  longitude: number;
  parentId: string;
}

export type Modifications = Version<Message<'TripModifications'>>;

/** The lists are in order of first appearance. */
export interface Published {
  stops: Version<PublishedStop>[];
  shapes: Version<Shape>[];
  modifications: Modifications[];
  /** By `journeyOf` their trip, in the stream's own count of snapshots. */
  calls: Map<string, ScheduledCall[]>;
}

interface PlacedShard {
  shard: { amendments?: RecordedAmendments; alerts: RecordedEntities };
  offset: number;
}

export function publishedIn(shards: readonly PlacedShard[], timeline: Timeline): Published {
  const published: Published = { stops: [], shapes: [], modifications: [], calls: new Map() };
  for (const { shard, offset } of shards) {
    for (const [journey, calls] of shard.amendments?.calls ?? [])
      getOrAdd(published.calls, journey, () => []).push(
        ...calls.map((call) => ({ ...call, first: call.first + offset, last: call.last + offset })),
      );
  }
  if (!shards.some(({ shard }) => shard.amendments?.entities.bodies.length)) return published;

  const { times } = timeline;
  const recorded = shards.map(({ shard, offset }) => ({
    recorded: shard.amendments?.entities ?? { bodies: [], sightings: [], headers: shard.alerts.headers },
    offset,
  }));
  for (const { id, bytes, spans } of joinAlerts(recorded, times.length)) {
    // One that cannot be decoded was reported when its snapshot was checked.
    const { stop, shape, trip_modifications } = attempt(() => decodeMessage(bytes, 'FeedEntity')) ?? {};
    const line = shape && shapeOf(shape);
    for (const { first, last } of spans) {
      const before = times[first - 1] ?? -Infinity;
      const during = {
        from: timeline.opensAt(first) ? before : times[first],
        until: times[last + 1] ?? Infinity,
        seenAt: times[first],
      };
      if (stop?.stop_id) published.stops.push({ ...during, id: stop.stop_id, content: stopOf(stop) });
      if (line) published.shapes.push({ ...during, id: line.id, content: line });
      if (!trip_modifications) continue;
      // A feed that is polled seldom still says when, since the snapshot before, a detour was made.
      const made = Math.min(
        ...(trip_modifications.modifications ?? []).map(({ last_modified_time = 0 }) =>
          toSeconds(last_modified_time),
        ),
      );
      if (made > Math.max(before, 0) && made <= times[first]) during.from = made;
      published.modifications.push({ ...during, id, content: trip_modifications });
    }
  }
  return published;
}

function stopOf({
  stop_name,
  stop_lat = NaN,
  stop_lon = NaN,
  parent_station = '',
}: Message<'Stop'>): PublishedStop {
  const name = usualTranslation(stop_name?.translation ?? []);
  return { name, latitude: stop_lat, longitude: stop_lon, parentId: parent_station };
}

function shapeOf({ shape_id: id, encoded_polyline = '' }: Message<'Shape'>): Shape | undefined {
  const points = decodePolyline(encoded_polyline).filter(([latitude, longitude]) =>
    isPlace(latitude, longitude),
  );
  if (!id || points.length < 2) return undefined;
  return {
    id,
    isPublished: true,
    rows: new Int32Array(points.length).fill(-1),
    latitudes: Float64Array.from(points, ([latitude]) => latitude),
    longitudes: Float64Array.from(points, ([, longitude]) => longitude),
  };
}

export const isInForce = ({ from, until }: Version<unknown>, time: number): boolean =>
  from <= time && time < until;

/** The one in force at a time, else the one that was nearest to it. Of equals, the last. */
export function versionAt<Own extends Version<unknown>>(
  versions: readonly Own[],
  time: number,
): Own | undefined {
  const gap = ({ from, until }: Own): number => Math.max(0, from - time, time - until + 1);
  return versions.reduce<Own | undefined>(
    (best, own) => (best && gap(best) < gap(own) ? best : own),
    undefined,
  );
}

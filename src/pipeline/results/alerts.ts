/** The alerts of all streams. */
import { lazy } from '../../base/collections';
import { joinAlerts } from '../../realtime/alerts/history';
import { type AlertVersion, versionsOf } from '../../realtime/alerts/versions';
import { tripIdOf } from '../../realtime/subject';
import type { TracedStream } from '../../trips/streams/traced';
import type { CoveredStream } from '../ingest/coverage';

/** In order of first appearance. */
export function alertsOf(streams: readonly (TracedStream & Pick<CoveredStream, 'shards'>)[]): AlertVersion[] {
  const taken = new Set<string>();
  return streams
    .flatMap((stream) => {
      const shards = stream.shards.map(({ shard, offset }) => ({ recorded: shard.alerts, offset }));
      return versionsOf(stream, joinAlerts(shards, stream.snapshots.length), taken);
    })
    .sort((a, b) => a.firstSeen - b.firstSeen);
}

/** Tells whether a trip update of any stream bears a trip ID. */
export function updatedTripTest(streams: readonly TracedStream[]): (tripId: string) => boolean {
  const ids = lazy(
    () =>
      new Set(
        streams.flatMap(({ trails }) =>
          trails.filter(({ kind }) => kind === 'update').map(({ subject }) => tripIdOf(subject)),
        ),
      ),
  );
  return (tripId) => ids().has(tripId);
}

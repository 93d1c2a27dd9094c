/** Real recordings with their trip IDs taken away, scored against what is found with them. */
import { gunzipSync, strFromU8, unzipSync } from 'fflate';
import { groupBy } from '../../base/collections';
import { fileOf, openFiles } from '../engine';
import { FeedMessage } from '../feeds';
import { sharedFiles } from '../sharedData';
import { openRecording, type Recording, RECORDINGS } from './recordings';
import { isTimedCall } from './scores';

const bytesOf = async (feed: string) => new Uint8Array(await sharedFiles(feed)[0].blob.arrayBuffer());

async function withOnlyRoute(feed: string) {
  const rows = strFromU8(gunzipSync(await bytesOf(feed)))
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const kept = rows[0].map((name) => /route_id|position\.|timestamp|vehicle\.vehicle\./.test(name));
  return [fileOf('positions.csv', rows.map((row) => row.filter((_, at) => kept[at]).join()).join('\n'))];
}

async function withUnknownIds(feed: string) {
  const ids = new Map<string, number>();
  const members = Object.entries(unzipSync(await bytesOf(feed))).filter(([, bytes]) => bytes.length > 0);
  return members.map(([name, bytes]) => {
    const message = FeedMessage.decode(bytes);
    for (const { vehicle } of message.entity) {
      const id = vehicle?.trip?.tripId;
      if (id && !ids.has(id)) ids.set(id, ids.size);
      if (vehicle?.trip) vehicle.trip = id ? { tripId: `unknown${ids.get(id)}` } : null;
    }
    return fileOf(name, Uint8Array.from(FeedMessage.encode(message).finish()));
  });
}

export const NAMELESS = {
  wmata: { name: 'Washington buses: route, vehicle and GPS', of: RECORDINGS.wmata, strip: withOnlyRoute },
  kingston: {
    name: 'Kingston buses: unknown IDs, no route',
    of: RECORDINGS.kingstonGps,
    strip: withUnknownIds,
  },
} satisfies Record<string, { name: string; of: Recording; strip: unknown }>;

/** A call is found if its vehicle serves its stop this near in time. */
const SAME_CALL = 300;

export async function scoreNameless({ of, strip }: (typeof NAMELESS)[keyof typeof NAMELESS]) {
  const truth = (await openRecording(of)).events.filter(isTimedCall);
  const files = [...(await strip(of.feeds[0])), ...sharedFiles(of.schedule)];
  const { csv } = await openFiles(files, { settings: { validate: false } });
  const keyOf = (row: Record<string, string>) => `${row.vehicle_id} ${row.stop_id}`;
  const calls = groupBy((await csv('stop_events.csv')).filter(isTimedCall), keyOf);
  const pairs = truth.map((row) => ({
    row,
    twin: calls
      .get(keyOf(row))
      ?.find((call) => Math.abs(+call.departure_time - +row.departure_time) <= SAME_CALL),
  }));
  const runs = groupBy(
    pairs.filter(({ row }) => row.scheduled_trip_id),
    ({ row }) => row.unique_trip_id,
  );
  // Runs meet at their terminals, so a found run stands only for the true one with which it shares most calls.
  const overlaps = [
    ...groupBy(
      pairs.filter(({ twin }) => twin),
      ({ row, twin }) => `${row.unique_trip_id} ${twin!.unique_trip_id}`,
    ).values(),
  ].sort((a, b) => b.length - a.length);
  const [given, taken] = [new Map<string, string>(), new Set<string>()];
  for (const [{ row, twin }] of overlaps) {
    if (given.has(row.unique_trip_id) || taken.has(twin!.unique_trip_id)) continue;
    given.set(row.unique_trip_id, twin!.scheduled_trip_id);
    taken.add(twin!.unique_trip_id);
  }
  const verdicts = Array.from(runs, ([id, [{ row }]]) =>
    !given.get(id) ? 'none' : given.get(id) === row.scheduled_trip_id ? 'true' : 'other',
  );
  const share = (verdict: string) => verdicts.filter((one) => one === verdict).length / runs.size;
  return {
    calls: truth.length,
    found: pairs.filter(({ twin }) => twin).length / truth.length,
    runs: runs.size,
    trueTrip: share('true'),
    otherTrip: share('other'),
    pairs,
  };
}

/** Cuts the start off a saved shard, where another workspace already covers those snapshots. */
import type { RecordedEntities } from '../../realtime/alerts/recorder';
import type { RecordedAmendments } from '../../realtime/amendments/recorder';
import type { Span } from '../../realtime/timeline';
import type { FindingsData, Tally } from '../../validation/findings';
import type { Shard } from '../pool/scan';

export function withoutFirst(shard: Shard, count: number): Shard {
  if (count === 0) return shard;
  return {
    times: shard.times.slice(count),
    hashes: shard.hashes.slice(count),
    trails: { ...shard.trails, cutTimes: [...shard.trails.cutTimes, ...shard.times.slice(0, count)] },
    alerts: clipEntities(shard.alerts, count),
    amendments: shard.amendments && clipAmendments(shard.amendments, count),
    findings: clipFindings(shard.findings, shard.times, count),
  };
}

function clipSpans<Own extends Span>(spans: readonly Own[], count: number): Own[] {
  return spans
    .filter(({ last }) => last >= count)
    .map((span) => ({ ...span, first: Math.max(0, span.first - count), last: span.last - count }));
}

function clipAmendments({ entities, calls }: RecordedAmendments, count: number): RecordedAmendments {
  return {
    entities: clipEntities(entities, count),
    calls: new Map(Array.from(calls, ([journey, own]) => [journey, clipSpans(own, count)])),
  };
}

function clipEntities({ bodies, sightings, headers }: RecordedEntities, count: number): RecordedEntities {
  return {
    bodies,
    sightings: clipSpans(sightings, count),
    headers: headers
      .filter((_, at) => !(headers[at + 1]?.first <= count))
      .map((change) => ({ ...change, first: Math.max(0, change.first - count) })),
  };
}

/** A finding's count is not kept by snapshot, so one that straddles the cut keeps its share of it. */
function clipFindings(findings: FindingsData, times: readonly number[], count: number): FindingsData {
  const clip = <Counted extends Tally>(tally: Counted): Counted | null => {
    const [first, last] = [times.indexOf(tally.firstTime), times.indexOf(tally.lastTime)];
    if (last < count) return null;
    if (first >= count) return tally;
    return {
      ...tally,
      firstTime: times[count],
      count: Math.max(1, Math.round((tally.count * (last - count + 1)) / (last - first + 1))),
    };
  };
  return new Map(
    Array.from(findings, ([code, { objects, others }]) => {
      const kept = [...objects].flatMap(([id, finding]) =>
        [clip(finding)].filter((rest) => rest !== null).map((rest) => [id, rest] as const),
      );
      return [code, { objects: new Map(kept), others: others && clip(others) }];
    }),
  );
}

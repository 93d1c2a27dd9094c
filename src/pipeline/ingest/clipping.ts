/** Cuts the start off a saved shard, where another workspace already covers those snapshots. */
import type { RecordedAlerts } from '../../realtime/alerts/recorder';
import type { FindingsData, Tally } from '../../validation/findings';
import type { Shard } from '../pool/scan';

export function withoutFirst(shard: Shard, count: number): Shard {
  if (count === 0) return shard;
  return {
    times: shard.times.slice(count),
    hashes: shard.hashes.slice(count),
    trails: { ...shard.trails, cutTimes: [...shard.trails.cutTimes, ...shard.times.slice(0, count)] },
    alerts: clipAlerts(shard.alerts, count),
    findings: clipFindings(shard.findings, shard.times, count),
  };
}

function clipAlerts({ bodies, sightings, headers }: RecordedAlerts, count: number): RecordedAlerts {
  const shifted = (index: number): number => Math.max(0, index - count);
  return {
    bodies,
    sightings: sightings
      .filter(({ last }) => last >= count)
      .map((seen) => ({ ...seen, first: shifted(seen.first), last: shifted(seen.last) })),
    headers: headers
      .filter((_, at) => !(headers[at + 1]?.first <= count))
      .map((change) => ({ ...change, first: shifted(change.first) })),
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

/** A stream's snapshots, outages and findings in a few bins, however long it ran. */
import { SEVERITIES } from '../../validation/rule';
import type { HealthBin } from '../api/inspector';
import { streamNamed } from '../results/results';
import type { QueryContext } from './context';

const MOST_BINS = 160;

/** Equal bins over the span of all streams. */
export function health({ results }: QueryContext, name: string): HealthBin[] {
  const { streams, issues } = results;
  const { timeline, snapshots } = streamNamed(results, name);
  const { times } = timeline;
  const start = streams.reduce((least, stream) => Math.min(least, stream.timeline.times[0]), Infinity);
  const end = streams.reduce((most, stream) => Math.max(most, stream.timeline.times.at(-1)!), 0) + 1;
  const count = Math.min(MOST_BINS, end - start);
  const edge = (bin: number): number => start + Math.ceil((bin * (end - start)) / count);
  const bins = Array.from({ length: count }, (_, bin): HealthBin => {
    const [from, next] = [edge(bin), edge(bin + 1)];
    const [first, after] = [timeline.indexFrom(from), timeline.indexFrom(next)];
    const between = first === after && first < times.length && !timeline.opensAt(first);
    let [least, most] = [Infinity, -1];
    for (let at = between ? first - 1 : first; at < after; at++) {
      least = Math.min(least, snapshots[at].entities);
      most = Math.max(most, snapshots[at].entities);
    }
    return {
      from,
      to: next - 1,
      snapshots: after - first,
      entities: most < 0 ? null : { least, most },
      downtime: timeline.downtime(from, next),
      findings: Object.fromEntries(SEVERITIES.map((severity) => [severity, 0])) as HealthBin['findings'],
      time: times[first < after ? first : Math.max(first - 1, 0)],
    };
  });
  // Issues come gravest first.
  const marked = new Set<HealthBin>();
  for (const { source, firstTime, rule } of issues) {
    if (source !== name || firstTime === undefined) continue;
    const bin = bins[Math.floor(((firstTime - start) * count) / (end - start))];
    if (!bin) continue;
    bin.findings[rule.severity]++;
    if (!marked.has(bin)) bin.time = firstTime;
    marked.add(bin);
  }
  return bins;
}

import { askEach } from './queries';

export interface Timings {
  input: string;
  /** Of each kind of query, in seconds. */
  slowest: [what: string, seconds: number][];
  failure?: string;
}

const slowest: Timings['slowest'] = [];

askEach(async (kind, works) => {
  const laps: Timings['slowest'] = [];
  for (const [name, work] of works) {
    const start = performance.now();
    await work();
    laps.push([name, (performance.now() - start) / 1000]);
  }
  const [name, seconds] = laps.sort((a, b) => b[1] - a[1])[0];
  slowest.push([works.length > 1 ? `${kind}, the slowest of ${works.length} (${name})` : kind, seconds]);
}).then((input) => postMessage({ input, slowest } satisfies Timings), reportError);

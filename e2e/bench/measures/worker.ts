import { askEach } from './queries';

export interface Timings {
  input: string;
  kinds: { kind: string; laps: [name: string, seconds: number][] }[];
}

const kinds: Timings['kinds'] = [];

askEach(async (kind, works) => {
  const laps: [string, number][] = [];
  for (const [name, work] of works) {
    const start = performance.now();
    await work();
    laps.push([name, (performance.now() - start) / 1000]);
  }
  kinds.push({ kind, laps });
}).then((input) => postMessage({ input, kinds } satisfies Timings), reportError);

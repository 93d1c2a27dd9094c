/** Runs contenders in turn, and prints how they compare. */
import { median } from '../../src/simulator/score';
import type { Contender } from './contenders';
import { type Lap, timeDrop } from './stopwatch';

export interface Bench {
  /** By site. Only those that the cases and options need are there. */
  urls: Record<string, string>;
  runs: number;
  /** Whether Tripbook opens and closes each input a few times first, which shows the most that any warm-up could gain. */
  isWarm: boolean;
}

export interface Case {
  name: string;
  /** Whether it reads ../shared/data. */
  isReal?: boolean;
  /** Whether it takes minutes and gigabytes, and so runs once unless told otherwise, and only when named or with `--all`. */
  isLong?: boolean;
  run(bench: Bench): Promise<void>;
}

export const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6).toLocaleString('en')} MB`;

/** The median lap of each. Taking turns spreads the machine's slow moments over all of them. */
export async function race({ urls, runs, isWarm }: Bench, contenders: Contender[]): Promise<Lap[]> {
  const laps: Lap[][] = contenders.map(() => []);
  for (let run = 0; run < runs; run++) {
    for (const [at, contender] of contenders.entries())
      laps[at].push(await timeDrop(urls[contender.site], contender, isWarm));
  }
  const width = Math.max(...contenders.map(({ name }) => name.length));
  return contenders.map(({ name }, at) => {
    const times = laps[at].map((lap) => lap.seconds);
    const lap = {
      ...laps[at][0],
      seconds: median(times),
      memory: median(laps[at].map(({ memory }) => memory)),
    };
    const range = runs > 1 ? ` (${Math.min(...times).toFixed(2)} to ${Math.max(...times).toFixed(2)})` : '';
    const [all, background] = (['all', 'background'] as const).map((part) =>
      median(laps[at].map(({ processor }) => processor[part])).toFixed(1),
    );
    const read = median(laps[at].map((own) => own.reading));
    const reading = read > 0 ? `, ${read.toFixed(2)} s of it reading` : '';
    console.log(
      `  ${name.padEnd(width)} ${lap.seconds.toFixed(2).padStart(6)} s${range}${reading}, ${all} s of processor time (${background} in the background), +${megabytes(lap.memory)}: ${lap.result}`,
    );
    return lap;
  });
}

/** `unit` follows both numbers, as in `times as fast`. */
export function judge(
  what: string,
  figure: number,
  unit: string,
  bound?: { atLeast: number } | { atMost: number },
): void {
  const shown = `  ${what}: ${figure >= 100 ? Math.round(figure) : figure.toFixed(2)} ${unit}`;
  if (!bound) return console.log(shown);
  const [target, isMet] =
    'atLeast' in bound
      ? [`at least ${bound.atLeast}`, figure >= bound.atLeast]
      : [`at most ${bound.atMost}`, figure <= bound.atMost];
  console.log(`${shown}; the target of ${target} is ${isMet ? 'met' : 'MISSED'}`);
}

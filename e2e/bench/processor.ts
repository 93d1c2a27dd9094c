import { readdirSync, readFileSync } from 'node:fs';

/** Seconds. `background` is the part that the page's process spends compiling and collecting garbage beside its own threads. */
export interface ProcessorTime {
  all: number;
  background: number;
}

export interface Process {
  id: number;
  type: string;
}

const TICKS_A_SECOND = 100;

/** Nothing off Linux, or for what has ended. */
function statOf(path: string): { name: string; seconds: number } {
  try {
    const [, name, rest] = /\((.*)\) (.*)/.exec(readFileSync(`${path}/stat`, 'utf8'))!;
    const [user, system] = rest.split(' ').slice(11, 13).map(Number);
    return { name, seconds: (user + system) / TICKS_A_SECOND };
  } catch {
    return { name: '', seconds: 0 };
  }
}

function threadsOf({ id }: Process): string[] {
  try {
    return readdirSync(`/proc/${id}/task`).map((thread) => `/proc/${id}/task/${thread}`);
  } catch {
    return [];
  }
}

function spentBy(processes: Process[]): ProcessorTime {
  const total = (stats: { seconds: number }[]): number =>
    stats.reduce((sum, { seconds }) => sum + seconds, 0);
  const threads = processes.filter(({ type }) => type === 'renderer').flatMap(threadsOf);
  return {
    all: total(processes.map(({ id }) => statOf(`/proc/${id}`))),
    background: total(threads.map(statOf).filter(({ name }) => name.startsWith('ThreadPool'))),
  };
}

/** The function it gives says how much the processes have spent since. */
export function watchProcessor(processes: Process[]): () => ProcessorTime {
  const before = spentBy(processes);
  return () => {
    const { all, background } = spentBy(processes);
    return { all: all - before.all, background: background - before.background };
  };
}

import { readFileSync } from 'node:fs';
import type { Process } from './processor';

const SAMPLE_EVERY_MS = 50;

/** Resident memory that no file backs, in bytes. `NaN` off Linux. */
function residentBytes(pid: number): number {
  try {
    const fields = readFileSync(`/proc/${pid}/status`, 'utf8').matchAll(/^Rss(?:Anon|Shmem):\s+(\d+) kB/gm);
    return [...fields].reduce((sum, [, kilobytes]) => sum + 1024 * Number(kilobytes), 0);
  } catch {
    return process.platform === 'linux' ? 0 : NaN;
  }
}

/** The function it gives stops the watch, and gives the peak above the start. */
export function watchMemory(processes: Process[]): () => number {
  const now = (): number => processes.reduce((sum, { id }) => sum + residentBytes(id), 0);
  const idle = now();
  let peak = idle;
  const timer = setInterval(() => (peak = Math.max(peak, now())), SAMPLE_EVERY_MS);
  return () => {
    clearInterval(timer);
    return Math.max(peak, now()) - idle;
  };
}

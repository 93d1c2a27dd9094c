import { readFileSync } from 'node:fs';
import type { Browser } from '@playwright/test';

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

/** Watches all of the browser's processes. The function it gives stops that, and gives the peak above the start. */
export async function watchMemory(browser: Browser): Promise<() => number> {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  await session.detach();
  const now = (): number => processInfo.reduce((sum, { id }) => sum + residentBytes(id), 0);
  const idle = now();
  let peak = idle;
  const timer = setInterval(() => (peak = Math.max(peak, now())), SAMPLE_EVERY_MS);
  return () => {
    clearInterval(timer);
    return Math.max(peak, now()) - idle;
  };
}

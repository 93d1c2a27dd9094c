import { readFile } from 'node:fs/promises';
import type { Page } from '@playwright/test';
import { scoreAccuracy } from '../../src/simulator/score';
import type { Simulation } from '../../src/simulator/simulate';
import { parseCsv } from '../../src/testing/csv';

export interface Contender {
  name: string;
  site: 'app' | 'untimed' | 'baseline';
  /** Such as `?workers=1`. */
  query?: string;
  files: string[];
  /** Opened first, off the clock. */
  before?: string[];
  /** Runs after the clock stops. It says what the result holds, or throws if the work was not done. */
  check(page: Page): Promise<string>;
}

/** Well short of what the accuracy tests demand: this only shows that the work was done. */
const LEAST_FOUND = 0.95;

async function download(page: Page, name: string): Promise<string> {
  await page.evaluate(`location.hash = '#/export'`);
  const [file] = await Promise.all([page.waitForEvent('download'), page.click(`[data-export="${name}"]`)]);
  return readFile(await file.path(), 'utf8');
}

/** It is never asked to choose among days, however large the drop. */
export function tripbook(
  files: string[],
  check: Contender['check'],
  name = 'Tripbook',
  workers = '',
): Contender {
  return { name, site: 'app', query: `?ask=${Number.MAX_SAFE_INTEGER}&workers=${workers}`, files, check };
}

export const findsTruth =
  (simulation: Simulation): Contender['check'] =>
  async (page) => {
    const rows = parseCsv(await download(page, 'stop_events.csv'));
    const { found } = scoreAccuracy(simulation, rows);
    const result = `${rows.length.toLocaleString('en')} stop events, ${(100 * found).toFixed(2)}% of real stops found`;
    if (!(found >= LEAST_FOUND)) throw new Error(`Tripbook's result is incomplete: ${result}.`);
    return result;
  };

export async function eventCount(page: Page): Promise<number> {
  const announced = await page.getByRole('status').filter({ hasText: 'Ready:' }).textContent();
  return Number(/Ready: ([\d,]+) stop event/.exec(announced!)![1].replaceAll(',', ''));
}

export const hasEvents =
  (least: number): Contender['check'] =>
  async (page) => {
    const events = await eventCount(page);
    if (events < least) throw new Error(`Tripbook found ${events} stop events, short of ${least}.`);
    return `${events.toLocaleString('en')} stop events`;
  };

/** Tripbook as it would be if working out stop times cost nothing: a limit for any tuning of that. */
export const untimed = (files: string[]): Contender => ({
  ...tripbook(files, hasNoEvents, 'With no stop timed'),
  site: 'untimed',
});

async function hasNoEvents(page: Page): Promise<string> {
  const events = await eventCount(page);
  if (events > 0) throw new Error(`The build that times no stop found ${events} stop events.`);
  return 'no stop events';
}

export const hasTrips =
  (trips: number): Contender['check'] =>
  async (page) => {
    const { metadata } = JSON.parse(await download(page, 'validation.json'));
    if (metadata.stats.trips_count !== trips)
      throw new Error(`Tripbook read ${metadata.stats.trips_count} of ${trips} trips.`);
    return `${trips.toLocaleString('en')} trips, ${Object.keys(metadata.issues_count).length} rules broken`;
  };

export function baseline(files: string[], count: number, decodes = true): Contender {
  return {
    name: decodes ? 'fflate + FeedMessage.decode' : 'unzipSync',
    site: 'baseline',
    query: decodes ? '' : '?unzip',
    files,
    async check(page) {
      const answer = await page.textContent('output');
      if (Number(answer) !== count)
        throw new Error(`The baseline should have read ${count} files, but answered: ${answer}`);
      return `${count.toLocaleString('en')} files`;
    },
  };
}

import { readFile } from 'node:fs/promises';
import type { Page } from '@playwright/test';
import { scoreAccuracy } from '../../src/simulator/score';
import type { Simulation } from '../../src/simulator/simulate';
import { parseCsv } from '../../src/testing/csv';
import type { Archive } from './archives';

export interface Contender {
  name: string;
  site: 'app' | 'baseline';
  /** Such as `?workers=1`. */
  query?: string;
  files: string[];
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

export function tripbook(archive: Archive, simulation: Simulation): Contender {
  return {
    name: 'Tripbook',
    site: 'app',
    files: [archive.path],
    async check(page) {
      const rows = parseCsv(await download(page, 'stop_events.csv'));
      const { found } = scoreAccuracy(simulation, rows);
      const result = `${rows.length.toLocaleString('en')} stop events, ${(100 * found).toFixed(2)}% of real stops found`;
      if (!(found >= LEAST_FOUND)) throw new Error(`Tripbook's result is incomplete: ${result}.`);
      return result;
    },
  };
}

export function unzipAndDecode(archive: Archive): Contender {
  return {
    name: 'unzipSync + FeedMessage.decode',
    site: 'baseline',
    files: [archive.path],
    async check(page) {
      const answer = await page.textContent('output');
      if (Number(answer) !== archive.snapshots) {
        throw new Error(
          `The baseline should have decoded ${archive.snapshots} snapshots, but answered: ${answer}`,
        );
      }
      return `${archive.snapshots.toLocaleString('en')} snapshots decoded`;
    },
  };
}

export function validator(path: string, trips: number): Contender {
  return {
    name: 'Tripbook',
    site: 'app',
    files: [path],
    async check(page) {
      const { metadata } = JSON.parse(await download(page, 'validation.json'));
      if (metadata.stats.trips_count !== trips)
        throw new Error(`Tripbook read ${metadata.stats.trips_count} of ${trips} trips.`);
      return `${trips.toLocaleString('en')} trips, ${Object.keys(metadata.issues_count).length} rules broken`;
    },
  };
}

export function unzipAlone(path: string): Contender {
  return {
    name: 'unzipSync',
    site: 'baseline',
    query: '?unzip',
    files: [path],
    async check(page) {
      const answer = await page.textContent('output');
      if (!(Number(answer) > 0)) throw new Error(`The baseline answered: ${answer}`);
      return `${answer} files inflated`;
    },
  };
}

import { readFile } from 'node:fs/promises';
import type { Page } from '@playwright/test';
import { type EventRow, scoreAccuracy } from '../../src/simulator/score';
import type { Simulation } from '../../src/simulator/simulate';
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

function parseCsv(text: string): EventRow[] {
  const lines: string[][] = [[]];
  for (const [, quoted, bare, end] of text.matchAll(/(?:"((?:[^"]|"")*)"|([^,\r\n]*))(,|\r?\n)/gy)) {
    lines[lines.length - 1].push(quoted?.replaceAll('""', '"') ?? bare);
    if (end !== ',') lines.push([]);
  }
  const [columns, ...rows] = lines.slice(0, -1);
  return rows.map((cells) => Object.fromEntries(columns.map((column, i) => [column, cells[i]])));
}

async function downloadEvents(page: Page): Promise<EventRow[]> {
  await page.evaluate(`location.hash = '#/export'`);
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.click('[data-export="stop_events.csv"]'),
  ]);
  return parseCsv(new TextDecoder().decode(await readFile(await download.path())));
}

export function tripbook(archive: Archive, simulation: Simulation): Contender {
  return {
    name: 'Tripbook',
    site: 'app',
    files: [archive.path],
    async check(page) {
      const rows = await downloadEvents(page);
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

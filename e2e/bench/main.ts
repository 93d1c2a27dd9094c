// npm run bench -- [case ...] [--runs N]
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { type Browser, chromium } from '@playwright/test';
import { build } from 'vite';
import { median } from '../../src/simulator/score';
import { chromiumLaunchOptions } from '../support/chromium';
import { serveFolder, type Site } from '../support/serve';
import { type Case, CASES } from './cases';
import type { Contender } from './contenders';
import { type Lap, timeDrop } from './stopwatch';

type Sites = Record<Contender['site'], Site>;

function fail(message: string): never {
  console.error(message);
  process.exit(2);
}

function readArguments(): { cases: Case[]; runs: number } {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { runs: { type: 'string', default: '5' } },
  });
  const runs = Number(values.runs);
  if (!Number.isInteger(runs) || runs < 1) fail(`--runs takes a whole number from 1, not "${values.runs}".`);
  const names = CASES.map(({ name }) => name);
  const cases = (positionals.length > 0 ? positionals : names).map(
    (name) =>
      CASES[names.indexOf(name)] ?? fail(`There is no case "${name}". The cases are: ${names.join(', ')}.`),
  );
  return { cases, runs };
}

async function buildSite(root: string, outDir: string): Promise<string> {
  await build({
    root: fileURLToPath(new URL(root, import.meta.url)),
    logLevel: 'warn',
    build: { outDir, emptyOutDir: true },
  });
  return outDir;
}

async function runCase(
  { name, target, prepare }: Case,
  runs: number,
  browser: Browser,
  sites: Sites,
): Promise<void> {
  const race = prepare();
  if (!race) return console.log(`\n${name}: skipped, as ../shared/data is absent.`);
  const { input, bytes, subject, baseline } = race;
  console.log(`\n${name}: ${input}`);
  const contenders = [subject, baseline];
  const laps: Lap[][] = [[], []];
  // Taking turns spreads the machine's slow moments over both.
  for (let run = 0; run < runs; run++) {
    for (const [i, contender] of contenders.entries()) {
      laps[i].push(await timeDrop(browser, sites[contender.site].url, contender));
    }
  }

  const width = Math.max(...contenders.map((contender) => contender.name.length));
  const [ours, theirs] = contenders.map((contender, i) => {
    const times = laps[i].map(({ seconds }) => seconds);
    const middle = median(times);
    const range = `${Math.min(...times).toFixed(2)} to ${Math.max(...times).toFixed(2)}`;
    const speed = `${(bytes / 1e6 / middle).toFixed(0).padStart(4)} MB/s`;
    console.log(
      `  ${contender.name.padEnd(width)} ${middle.toFixed(2).padStart(6)} s (${range}) ${speed}  ${laps[i][0].result}`,
    );
    return middle;
  });
  const ratio = theirs / ours;
  const [figure, goal] =
    target < 1
      ? [`${(1 / ratio).toFixed(2)} times as long`, 1 / target]
      : [`${ratio.toFixed(2)} times as fast`, target];
  console.log(`  ${figure}: the target of ${goal} is ${ratio >= target ? 'met' : 'missed'}.`);
}

const { cases, runs } = readArguments();
const scratch = mkdtempSync(join(tmpdir(), 'tripbook-bench-sites-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
const sites: Sites = {
  app: await serveFolder(process.env.TRIPBOOK_DIST || (await buildSite('../..', join(scratch, 'app')))),
  baseline: await serveFolder(await buildSite('baseline', join(scratch, 'baseline'))),
};
const browser = await chromium.launch(chromiumLaunchOptions());
try {
  console.log(
    `Chromium ${browser.version()}, ${availableParallelism()} cores of ${cpus()[0]?.model}; median of ${runs}`,
  );
  for (const each of cases) await runCase(each, runs, browser, sites);
} finally {
  await Promise.all([browser.close(), sites.app.close(), sites.baseline.close()]);
}

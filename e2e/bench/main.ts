// npm run bench -- [case ...] [--all] [--warm] [--untimed] [--runs N]
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { type Alias, build } from 'vite';
import { hasSharedData } from '../../src/testing/sharedData';
import { serveFolder } from '../support/serve';
import { CASES } from './cases';
import type { Case } from './race';

const USUAL_RUNS = 3;

function fail(message: string): never {
  console.error(message);
  process.exit(2);
}

function readArguments(): { cases: Case[]; runs?: number; isWarm: boolean; withUntimed: boolean } {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      runs: { type: 'string' },
      all: { type: 'boolean' },
      warm: { type: 'boolean' },
      untimed: { type: 'boolean' },
    },
  });
  const runs = values.runs === undefined ? undefined : Number(values.runs);
  if (runs !== undefined && (!Number.isInteger(runs) || runs < 1))
    fail(`--runs takes a whole number from 1, not "${values.runs}".`);
  const names = CASES.map(({ name }) => name);
  const named = positionals.map(
    (name) =>
      CASES[names.indexOf(name)] ?? fail(`There is no case "${name}". The cases are: ${names.join(', ')}.`),
  );
  return {
    cases: named.length > 0 ? named : CASES.filter(({ isLong }) => values.all || !isLong),
    runs,
    isWarm: values.warm === true,
    withUntimed: values.untimed === true,
  };
}

const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

const { cases, runs, isWarm, withUntimed } = readArguments();
const scratch = mkdtempSync(join(tmpdir(), 'tripbook-bench-sites-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

async function buildSite(name: string, root: string, alias: Alias[] = []): Promise<string> {
  const outDir = join(scratch, name);
  await build({
    root: pathOf(root),
    logLevel: 'error',
    resolve: { alias },
    build: { outDir, emptyOutDir: true },
    worker: { format: 'es' },
  });
  return outDir;
}

const folders = {
  app: process.env.TRIPBOOK_DIST || (await buildSite('app', '../..')),
  baseline: await buildSite('baseline', 'baseline'),
  measures: cases.some(({ name }) => name === 'measures') && (await buildSite('measures', 'measures')),
  untimed:
    withUntimed &&
    (await buildSite('untimed', '../..', [{ find: /^\.\/days$/, replacement: pathOf('untimedDays.ts') }])),
};
const sites = new Map<string, Awaited<ReturnType<typeof serveFolder>>>();
for (const [name, folder] of Object.entries(folders)) if (folder) sites.set(name, await serveFolder(folder));
const urls = Object.fromEntries(Array.from(sites, ([name, { url }]) => [name, url]));
try {
  console.log(
    `${availableParallelism()} cores of ${cpus()[0]?.model}; the median of ${runs ?? `${USUAL_RUNS}, and long cases once`}`,
  );
  for (const { name, isReal, isLong, run } of cases) {
    console.log(`\n${name}`);
    if (isReal && !hasSharedData) console.log('  skipped, as ../shared/data is absent');
    else
      await run({
        urls,
        runs: runs ?? (isLong ? 1 : USUAL_RUNS),
        isWarm,
      });
  }
} finally {
  await Promise.all(Array.from(sites.values(), (site) => site.close()));
}

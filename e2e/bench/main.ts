// npm run bench -- [case ...] [--all] [--warm] [--runs N]
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { build } from 'vite';
import { hasSharedData } from '../../src/testing/sharedData';
import { serveFolder } from '../support/serve';
import { CASES } from './cases';
import type { Case } from './race';

const USUAL_RUNS = 3;

function fail(message: string): never {
  console.error(message);
  process.exit(2);
}

function readArguments(): { cases: Case[]; runs?: number; isWarm: boolean } {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { runs: { type: 'string' }, all: { type: 'boolean' }, warm: { type: 'boolean' } },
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
  };
}

async function buildSite(root: string, outDir: string): Promise<string> {
  await build({
    root: fileURLToPath(new URL(root, import.meta.url)),
    logLevel: 'error',
    build: { outDir, emptyOutDir: true },
    worker: { format: 'es' },
  });
  return outDir;
}

const { cases, runs, isWarm } = readArguments();
const scratch = mkdtempSync(join(tmpdir(), 'tripbook-bench-sites-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
const app = await serveFolder(process.env.TRIPBOOK_DIST || (await buildSite('../..', join(scratch, 'app'))));
const baseline = await serveFolder(await buildSite('baseline', join(scratch, 'baseline')));
const measures = await serveFolder(join(scratch, 'measures'));
if (cases.some(({ name }) => name === 'measures')) await buildSite('measures', join(scratch, 'measures'));
try {
  console.log(
    `${availableParallelism()} cores of ${cpus()[0]?.model}; the median of ${runs ?? `${USUAL_RUNS}, and long cases once`}`,
  );
  for (const { name, isReal, isLong, run } of cases) {
    console.log(`\n${name}`);
    if (isReal && !hasSharedData) console.log('  skipped, as ../shared/data is absent');
    else
      await run({
        urls: { app: app.url, baseline: baseline.url, measures: measures.url },
        runs: runs ?? (isLong ? 1 : USUAL_RUNS),
        isWarm,
      });
  }
} finally {
  await Promise.all([app.close(), baseline.close(), measures.close()]);
}

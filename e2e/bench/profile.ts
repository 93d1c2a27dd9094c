/** Prints where each of the page's threads spends its time on some files: `npm run profile -- FILE...`. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { chromium } from '@playwright/test';
import { build } from 'vite';
import { chromiumLaunchOptions } from '../support/chromium';
import { serveFolder } from '../support/serve';

interface ProfileEvent {
  id: string;
  pid: number;
  args: {
    data: {
      cpuProfile?: {
        nodes?: { id: number; callFrame: { functionName: string }; parent?: number }[];
        samples?: number[];
      };
      timeDeltas?: number[];
    };
  };
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { workers: { type: 'string', default: '' }, top: { type: 'string', default: '25' } },
});

// Unminified, so that functions keep their names.
const outDir = mkdtempSync(join(tmpdir(), 'tripbook-profile-'));
await build({ logLevel: 'error', build: { outDir, emptyOutDir: true, minify: false } });
const site = await serveFolder(outDir);
const browser = await chromium.launch(chromiumLaunchOptions());
const page = await browser.newPage();
await page.goto(`${site.url}?workers=${values.workers}`);
await page.waitForSelector('body[data-state=empty]');
await browser.startTracing(page, { categories: ['disabled-by-default-v8.cpu_profiler'] });
const start = performance.now();
await page.getByTestId('open-files').setInputFiles(positionals);
await page.waitForSelector('body[data-state=ready]', { timeout: 0 });
console.log(`Drop to ready, slowed by profiling: ${Math.round(performance.now() - start)} ms`);
const trace = await browser.stopTracing();
await browser.close();
await site.close();
rmSync(outDir, { recursive: true });

/** A long trace is too large for one string, but has an event on each line. */
function* chunksOf(bytes: Buffer): Generator<ProfileEvent> {
  for (let start = 0, end; start < bytes.length; start = end + 1) {
    end = bytes.indexOf('\n', start);
    if (end < 0) end = bytes.length;
    const line = bytes.toString('utf8', start, end);
    if (line.includes('"ProfileChunk"')) yield JSON.parse(line.replace(/(,|\],"metadata":.*)$/, ''));
  }
}

const threads = new Map<string, { names: Map<number, string>; micros: Map<string, number> }>();
for (const { id, pid, args } of chunksOf(trace)) {
  const thread = threads.get(pid + id) ?? { names: new Map(), micros: new Map() };
  threads.set(pid + id, thread);
  const { cpuProfile, timeDeltas = [] } = args.data;
  for (const node of cpuProfile?.nodes ?? [])
    thread.names.set(
      node.id,
      node.callFrame.functionName || `(in ${thread.names.get(node.parent).replace(/^\(in (.*)\)$/, '$1')})`,
    );
  cpuProfile?.samples?.forEach((node, at) => {
    const name = thread.names.get(node);
    thread.micros.set(name, (thread.micros.get(name) ?? 0) + timeDeltas[at]);
  });
}
for (const { micros } of threads.values()) {
  const ranked = [...micros].sort((a, b) => b[1] - a[1]).slice(0, Number(values.top));
  console.log(`\n${ranked.map(([name, time]) => `${name} ${Math.round(time / 1000)}`).join(', ')}`);
}

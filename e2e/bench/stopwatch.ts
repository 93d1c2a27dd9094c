import { chromium, type Page } from '@playwright/test';
import { PHASES } from '../../src/pipeline/api/progressText';
import { chromiumLaunchOptions } from '../support/chromium';
import type { Contender } from './contenders';
import { watchMemory } from './memory';
import { type ProcessorTime, watchProcessor } from './processor';

const PATIENCE = 30 * 60_000;

/** Runs in the page, so that Playwright's round trips are not timed. It is text because tsx rewrites functions. */
const STOPWATCH = `
  window.secondsToReady = new Promise((resolve) => {
    let start;
    for (const type of ['input', 'change']) addEventListener(type, () => (start ??= performance.now()), true);
    const watching = setInterval(() => {
      if (!start || !document.body.textContent.includes(${JSON.stringify(PHASES.tripifying)})) return;
      window.secondsToRead = (performance.now() - start) / 1000;
      clearInterval(watching);
    }, 50);
    new MutationObserver(() => {
      if (!start || document.body.dataset.state !== 'ready') return;
      resolve((performance.now() - start) / 1000);
      clearInterval(watching);
    }).observe(document.body, { attributeFilter: ['data-state'] });
  });
  window.longestTask = 0;
  new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries()) window.longestTask = Math.max(window.longestTask, duration);
  }).observe({ type: 'longtask' });
  undefined;
`;

export interface Lap {
  seconds: number;
  /** Those until all files were read and work on trips began; `NaN` where the page never said so. */
  reading: number;
  /** The peak of all the browser's processes above the idle page, in bytes. */
  memory: number;
  processor: ProcessorTime;
  result: string;
}

/** Chromium's own start-up work would otherwise compete with the first moments of a run. */
const SETTLING_MS = 1500;
/** After a drop, the page draws its first view and saves the workspace. */
const SAVING_MS = 10_000;
const INPUT = 'input[data-testid=open-files]';

/** Enough for nearly all that is hot to be compiled. */
const REHEARSALS = 3;

async function open(page: Page, files: string[]): Promise<void> {
  await page.setInputFiles(INPUT, files);
  await page.waitForSelector('body[data-state=ready]', { state: 'attached' });
}

/** Leaves nothing behind but compiled code and used memory. */
async function rehearse(page: Page, files: string[]): Promise<void> {
  for (let round = 0; round < REHEARSALS; round++) {
    await open(page, files);
    await page.waitForTimeout(SETTLING_MS);
    await page.getByTitle('Close all').click();
    await page.waitForSelector('body[data-state=empty]', { state: 'attached' });
  }
  await page.waitForTimeout(SETTLING_MS);
}

/** Times one drop in a new browser with a new profile, which has no stored results, and no warm code unless `isWarm`. */
export async function timeDrop(url: string, contender: Contender, isWarm = false): Promise<Lap> {
  // An ordinary profile, as a private window may not keep large blobs on disk.
  const context = await chromium.launchPersistentContext('', {
    ...chromiumLaunchOptions(),
    serviceWorkers: 'block',
  });
  try {
    const page: Page = context.pages()[0];
    page.on('pageerror', (error) => console.error(`${contender.name}: ${error.message}`));
    await page.goto(url + (contender.query ?? ''));
    await page.waitForSelector('body[data-state=empty]', { state: 'attached' });
    await page.waitForTimeout(SETTLING_MS);
    page.setDefaultTimeout(PATIENCE);
    if (isWarm && contender.site !== 'baseline') await rehearse(page, contender.files);
    if (contender.before) {
      await open(page, contender.before);
      await page.waitForTimeout(SAVING_MS);
    }
    await page.evaluate(STOPWATCH);
    const session = await context.browser()!.newBrowserCDPSession();
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    await session.detach();
    const [peak, spent] = [watchMemory(processInfo), watchProcessor(processInfo)];
    await page.setInputFiles(INPUT, contender.files);
    const seconds = await page.evaluate<number>('secondsToReady');
    const [memory, processor] = [peak(), spent()];
    const reading = await page.evaluate<number>('window.secondsToRead ?? NaN');
    return { seconds, reading, memory, processor, result: await contender.check(page) };
  } finally {
    await context.close();
  }
}

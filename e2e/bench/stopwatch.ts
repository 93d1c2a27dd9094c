import { chromium, type Page } from '@playwright/test';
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
    new MutationObserver(() => {
      if (start && document.body.dataset.state === 'ready') resolve((performance.now() - start) / 1000);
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

/** Times one drop in a new browser with a new profile, which has no warm code and no stored results. */
export async function timeDrop(url: string, contender: Contender): Promise<Lap> {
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
    if (contender.before) {
      await page.setInputFiles(INPUT, contender.before);
      await page.waitForSelector('body[data-state=ready]', { state: 'attached' });
      await page.waitForTimeout(SAVING_MS);
    }
    await page.evaluate(STOPWATCH);
    const session = await context.browser()!.newBrowserCDPSession();
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    await session.detach();
    const [peak, spent] = [watchMemory(processInfo), watchProcessor(processInfo)];
    await page.setInputFiles(INPUT, contender.files);
    const seconds = await page.evaluate<number>('secondsToReady');
    return { seconds, memory: peak(), processor: spent(), result: await contender.check(page) };
  } finally {
    await context.close();
  }
}

import type { Browser } from '@playwright/test';
import type { Contender } from './contenders';

const PATIENCE = 30 * 60_000;

/** Runs in the page, so that Playwright's round trips are not timed. It is text because tsx rewrites functions. */
const STOPWATCH = `
  window.secondsToReady = new Promise((resolve) => {
    let start;
    for (const type of ['input', 'change']) addEventListener(type, () => (start ??= performance.now()), true);
    new MutationObserver(() => {
      if (document.body.dataset.state === 'ready') resolve((performance.now() - start) / 1000);
    }).observe(document.body, { attributeFilter: ['data-state'] });
  });
  undefined;
`;

export interface Lap {
  seconds: number;
  result: string;
}

/** Times one drop in a fresh browser context, which has no warm code and no stored results. */
export async function timeDrop(browser: Browser, url: string, contender: Contender): Promise<Lap> {
  const context = await browser.newContext();
  try {
    const page = await context.newPage();
    page.on('pageerror', (error) => console.error(`${contender.name}: ${error.message}`));
    await page.goto(url + (contender.query ?? ''));
    await page.waitForSelector('body[data-state=empty]', { state: 'attached' });
    await page.evaluate(STOPWATCH);
    await page.setInputFiles('input[data-testid=open-files]', contender.files);
    await page.waitForSelector('body[data-state=ready]', { state: 'attached', timeout: PATIENCE });
    const seconds = await page.evaluate<number>('secondsToReady');
    return { seconds, result: await contender.check(page) };
  } finally {
    await context.close();
  }
}

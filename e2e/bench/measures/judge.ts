import { chromium } from '@playwright/test';
import { chromiumLaunchOptions } from '../../support/chromium';
import { type Bench, judge } from '../race';
import type { Timings } from './worker';

export async function workMeasures({ urls }: Bench): Promise<void> {
  const browser = await chromium.launch(chromiumLaunchOptions());
  try {
    const page = await browser.newPage();
    await page.goto(urls.measures);
    const answer = await page.textContent('output:not(:empty)', { timeout: 0 });
    const { input, slowest, failure } = JSON.parse(answer!) as Timings;
    if (failure) throw new Error(failure);
    console.log(`  ${input}`);
    for (const [what, seconds] of slowest) judge(what, seconds, 's', { atMost: 1 });
  } finally {
    await browser.close();
  }
}

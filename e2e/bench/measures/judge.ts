import { chromium } from '@playwright/test';
import { median } from '../../../src/simulator/score';
import { chromiumLaunchOptions } from '../../support/chromium';
import { type Bench, judge } from '../race';
import type { Timings } from './worker';

async function timeQueries(url: string): Promise<Timings> {
  const browser = await chromium.launch(chromiumLaunchOptions());
  try {
    const page = await browser.newPage();
    await page.goto(url);
    const answer = JSON.parse((await page.textContent('output:not(:empty)', { timeout: 0 }))!);
    if (answer.failure) throw new Error(answer.failure);
    return answer;
  } finally {
    await browser.close();
  }
}

export async function workMeasures({ urls, runs }: Bench): Promise<void> {
  const all: Timings[] = [];
  while (all.length < runs) all.push(await timeQueries(urls.measures));
  console.log(`  ${all[0].input}`);
  all[0].kinds.forEach(({ kind, laps }, place) => {
    const [[name, seconds]] = laps
      .map(([own], at) => [own, median(all.map(({ kinds }) => kinds[place].laps[at][1]))] as const)
      .sort((a, b) => b[1] - a[1]);
    judge(laps.length > 1 ? `${kind}, the slowest of ${laps.length} (${name})` : kind, seconds, 's', {
      atMost: 1,
    });
  });
}

/** Works a very large table of stop events as a user would, and times it. */
import { createReadStream } from 'node:fs';
import type { Page } from '@playwright/test';
import { judge } from './race';

/** Seconds from a change of place until the table shows other rows. */
function secondsToShow(page: Page, hash: string): Promise<number> {
  return page.evaluate(`(async () => {
    const shown = () => (document.querySelector('.data-table[aria-busy=false]:not(:has([aria-busy=true]))')?.textContent ?? '');
    const [before, start] = [shown(), performance.now()];
    location.hash = ${JSON.stringify(hash)};
    while (shown() === before || shown() === '') await new Promise((next) => setTimeout(next, 10));
    return (performance.now() - start) / 1000;
  })()`);
}

export async function workTable(page: Page, events: number): Promise<void> {
  await secondsToShow(page, '#/events');
  const queries = {
    'filter by route': 'route=B',
    'filter by text': 'q=c03',
    'sort by arrival': 'sort=-arrival_time',
    'sort by stop': 'sort=stop_id',
    'sort by trip': 'sort=-trip_id',
  };
  for (const [what, query] of Object.entries(queries))
    judge(what, await secondsToShow(page, `#/events?${query}`), 's', { atMost: 1 });

  await page.getByRole('grid').press('End');
  await page.waitForSelector(`[role=row][aria-rowindex="${events + 1}"][aria-busy=false]`);
  console.log(`  scrolled to row ${events.toLocaleString('en')}`);

  await page.evaluate(`location.hash = '#/export'`);
  const start = performance.now();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.click('[data-export="stop_events.csv"]'),
  ]);
  const path = await download.path();
  judge('export stop_events.csv', (performance.now() - start) / 1000, 's');
  let lines = 0;
  for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>)
    for (let at = -1; (at = chunk.indexOf(10, at + 1)) >= 0;) lines++;
  if (lines !== events + 1) throw new Error(`stop_events.csv has ${lines - 1} of ${events} rows.`);
  judge('longest task of the page', await page.evaluate<number>('longestTask'), 'ms', { atMost: 200 });
}

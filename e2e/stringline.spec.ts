import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { test } from './support/app';
import { snapshots } from './support/feeds';

const NAME = '<b>{a|x}</b>';

test('with no schedule, a trip is drawn, described as text, selected and saved', async ({ app, page }) => {
  await app.start();
  await app.open(
    snapshots([
      { tripId: NAME, routeId: 'Red' },
      { tripId: 'blue-1', routeId: 'Blue' },
    ]),
  );
  await app.show('Stringline');
  await page.getByRole('combobox', { name: 'Route' }).selectOption('Red');
  await expect(page).toHaveURL(/route=Red/);
  await expect(page.getByText('spaced by median run time')).toBeVisible();
  const chart = page.getByRole('img', { name: /Stringline of Route Red.*1 observed trip/ });
  const canvas = chart.locator('canvas').first();

  /** The middle one of the pixels in this colour. */
  const pixelIn = (colour: number[]) =>
    canvas.evaluate((element: HTMLCanvasElement, wanted) => {
      const { data, width } = element.getContext('2d')!.getImageData(0, 0, element.width, element.height);
      const found: number[] = [];
      for (let at = 0; at < data.length; at += 4)
        if (wanted.every((value, part) => Math.abs(data[at + part] - value) < 20)) found.push(at / 4);
      const middle = found[found.length >> 1];
      return found.length > 50 ? { x: middle % width, y: Math.floor(middle / width) } : null;
    }, colour);
  const [blue, orange] = [
    [22, 96, 196],
    [230, 159, 0],
  ];
  await expect.poll(() => pixelIn(blue)).not.toBeNull();
  const position = (await pixelIn(blue))!;
  await chart.hover({ position });
  await expect(page.locator('.chart-tip')).toContainText(`Trip ${NAME}`);
  await chart.click({ position });
  await expect(page.getByRole('complementary', { name: 'Selected trip' })).toContainText(NAME);
  await expect.poll(() => pixelIn(orange)).not.toBeNull();

  const [download] = await Promise.all([page.waitForEvent('download'), app.button('Save as image').click()]);
  expect(readFileSync(await download.path()).toString('latin1', 1, 4)).toBe('PNG');
});

import { expect, test } from 'vitest';
import { openFiles } from '../../testing/engine';
import { T0 } from '../../testing/feeds';
import { workedExample } from '../../testing/workedExample';

test('the worked example gives what docs/method.md says', async () => {
  const events = await (await openFiles(workedExample())).csv('stop_events.csv');
  expect(
    events
      .slice(1, 4)
      .map((row) => [
        row.stop_id,
        row.arrival_time - T0,
        +row.arrival_margin,
        row.departure_time - T0,
        +row.departure_margin,
      ]),
  ).toEqual([
    ['Birch', 89, 16, 123, 15],
    ['Cedar', 172, 7, 172, 6],
    ['Dock', 222, 13, 231, 8],
  ]);
});

import { expect, test } from 'vitest';
import { Timeline } from './timeline';

test('a stream is up from its first snapshot to its last, but not in an outage or as that ends', () => {
  const timeline = new Timeline([100, 130, 160, 1000, 1030, 1060]);
  const moments = [99, 100, 160, 161, 1000, 1001, 1060, 1061];
  expect(moments.filter((time) => timeline.wasUp(time, time))).toEqual([100, 160, 1001, 1060]);
  expect([timeline.wasUp(100, 160), timeline.wasUp(130, 1030)]).toEqual([true, false]);
});

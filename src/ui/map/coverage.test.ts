import { expect, test } from 'vitest';
import type { StreamSummary } from '../../pipeline/api';
import { coveredSpans } from './coverage';

test('an outage is covered only where another feed of vehicles was up', () => {
  const streams = [
    { holds: ['trip updates'], from: 0, to: 100, gaps: [{ from: 20, to: 80 }] },
    { holds: ['vehicle positions'], from: 10, to: 30, gaps: [] },
    { holds: ['alerts'], from: 0, to: 100, gaps: [] },
  ] as StreamSummary[];
  expect(coveredSpans(streams, { from: 5, to: 90 })).toEqual([
    { from: 5, to: 30 },
    { from: 80, to: 90 },
  ]);
});

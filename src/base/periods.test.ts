import { expect, test } from 'vitest';
import { formatPeriod } from './dates';
import { dayTest, LocalClock, parsePeriod, writeDays, writePeriod } from './periods';
import { HOUR, parseGtfsDate } from './time';

test('a period is read, written and put into words, and nonsense is refused', () => {
  const text = '2025-03-10..2025-03-16,2025-04-01,sat,sun,22:00-01:30';
  const period = parsePeriod(text)!;
  expect(writePeriod(period)).toBe(text);
  expect(formatPeriod(period)).toBe('Weekends, 10 Mar – 16 Mar, 1 Apr 2025, 22:00–01:30');
  const monday = parseGtfsDate('20250310');
  expect(writeDays(Array.from({ length: 30 }, (_, at) => monday + at).filter(dayTest(period)!))).toEqual([
    '2025-03-15..2025-03-16',
  ]);
  for (const bad of ['', '2025-02-30', '2025-03-02..2025-03-01', '25:00-26:00', 'someday', '7-9,10-11'])
    expect(parsePeriod(bad), bad).toBeNull();
});

test('the clock follows a change to summer time', () => {
  const clock = new LocalClock('America/New_York');
  const change = Date.UTC(2025, 2, 9, 7) / 1000;
  expect([clock.at(change - 1), clock.at(change)]).toEqual([2 * HOUR - 1, 3 * HOUR]);
});

import { expect, test } from 'vitest';
import { Findings, MOST_OBJECTS, once } from './findings';

test('capped findings keep exact totals, however they are sharded', () => {
  const collect = (from: number, to: number) => {
    const findings = new Findings();
    for (let time = from; time < to; time++)
      findings.add('Rule', 'trip', String((time * 7919) % 5003), once(time), () => `at ${time}`);
    return findings.finish();
  };
  const joined = new Findings();
  for (const part of [collect(0, 100), collect(100, 9000), collect(9000, 20_000)]) joined.merge(part);
  const whole = collect(0, 20_000);
  expect(joined.finish()).toEqual(whole);

  const { objects, others } = whole.get('Rule')!;
  expect(objects.size).toBe(MOST_OBJECTS);
  expect([...objects.values()].reduce((sum, { count }) => sum + count, others!.count)).toBe(20_000);
});

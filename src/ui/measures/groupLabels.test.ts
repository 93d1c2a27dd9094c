import { expect, test } from 'vitest';
import { labelsOf } from './groupLabels';

test('a stop’s label names the direction only where the other direction has the same', () => {
  const row = (stop_name, towards) => ({ route_id: 'R', stop_id: stop_name, stop_name, towards });
  const rows = [row('Park', 'North'), row('Mill', 'North'), row('Park', 'South')];
  expect(labelsOf(rows, [], false)).toEqual(['R · Park, to North', 'R · Mill', 'R · Park, to South']);
});

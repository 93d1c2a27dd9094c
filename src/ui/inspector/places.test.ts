import { expect, test } from 'vitest';
import { placeOfFinding } from './places';

test.each([
  ['trip', 't', 'It lists no stops.', { type: 'trip', ids: ['t'] }],
  ['route', 'A', 'Trip 7..MAIN ST34 has no time at stop A09N.', { ids: ['7..MAIN ST34'], stop: 'A09N' }],
  ['route', 'A', 'Trip t has a position that is old.', { type: 'vehicle', ids: ['t'] }],
  ['outage', '1-2', 'An hour passed before this snapshot.', { ids: [] }],
  ['file', 'b.pb', 'It repeats a.pb.', { ids: [], file: 'b.pb' }],
])('a finding on %s %s: %s', (object_type, object_id, details, place) => {
  const row = { source: 'feed', first_time: 5, object_type, object_id, details };
  expect(placeOfFinding(row)).toMatchObject({ stream: 'feed', time: 5, ...place });
});

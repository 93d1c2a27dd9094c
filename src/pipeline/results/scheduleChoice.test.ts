import { expect, test } from 'vitest';
import { fileOf, openFiles } from '../../testing/engine';
import { recording, update } from '../../testing/feeds';
import { feedFiles } from '../../testing/schedules';

const stream = recording({
  0: [update('T', 'S1@30 S2@90 S3@150 S4@210 S5@270')],
  60: [update('T', 'S2@90 S3@150 S4@210 S5@270')],
});
const stops = (word: string, ids: string[]) =>
  `stop_id,stop_name,stop_lat,stop_lon\n${ids.map((id) => `${id},${word} ${id},45,7\n`).join('')}`;

test('a stream takes its names from the schedule that knows most of its stops', async () => {
  const { csv } = await openFiles([
    ...stream,
    ...feedFiles({ 'stops.txt': stops('Few', ['S1', 'S5']) }, 'a'),
    ...feedFiles({ 'stops.txt': stops('Most', ['S1', 'S2', 'S3']) }, 'b'),
  ]);
  const names = (await csv('stop_events.csv')).slice(0, 5).map((event) => event.stop_name);
  expect(names).toEqual(['Most S1', 'Most S2', 'Most S3', '', '']);
});

test('a lone stops.txt gives names', async () => {
  const { csv } = await openFiles([...stream, fileOf('stops.txt', stops('Lone', ['S1']))]);
  expect((await csv('trips.csv'))[0].first_stop_name).toBe('Lone S1');
});

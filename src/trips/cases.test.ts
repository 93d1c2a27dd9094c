import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { openFiles, parseCsv } from '../testing/engine';
import { hasSharedData, sharedFiles, sharedPath } from '../testing/sharedData';

const FOLDER = 'cases/realtime';
const open = (name: string) =>
  openFiles(['realtime', 'schedule'].flatMap((file) => sharedFiles(`${FOLDER}/${name}/${file}.zip`)));
const expectedOf = (name: string) => sharedPath(`${FOLDER}/${name}/expected.csv`);
const names = hasSharedData
  ? readdirSync(sharedPath(FOLDER)).filter((name) => existsSync(expectedOf(name)))
  : ['none'];

describe.skipIf(!hasSharedData)('feeds made after public bug reports', () => {
  test.each(names)('%s', async (name) => {
    const served = (await (await open(name)).csv('stop_events.csv')).filter(({ action }) =>
      action.startsWith('STOPPED'),
    );
    const wrong = parseCsv(readFileSync(expectedOf(name), 'utf8')).flatMap((wanted) => {
      const isOff = (row, column: string) =>
        wanted[column] !== '' &&
        !(row[column] !== '' && Math.abs(row[column] - +wanted[column]) <= +wanted.tolerance_s);
      const rows = served.filter(
        (row) =>
          row.stop_id === wanted.stop_id &&
          (wanted.trip_id === '' ? !isOff(row, 'arrival_time') : row.scheduled_trip_id === wanted.trip_id) &&
          [row.stop_sequence, ''].includes(wanted.stop_sequence),
      );
      const isRight =
        wanted.served === 'no'
          ? rows.length === 0
          : rows.length === 1 && !isOff(rows[0], 'arrival_time') && !isOff(rows[0], 'delay');
      return isRight
        ? []
        : `${Object.values(wanted)}: ${rows.map((row) => `${row.arrival_time} ${row.delay}`)}`;
    });
    expect(wrong).toEqual([]);
  });

  test.each(['added-beside-new', 'added-beside-duplicated'])('%s is one trip', async (name) => {
    const { csv } = await open(name);
    expect(await csv('trips.csv')).toHaveLength(1);
    expect(await csv('stop_events.csv')).toHaveLength(6);
  });
});

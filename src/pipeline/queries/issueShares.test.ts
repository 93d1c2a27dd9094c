import { expect, test } from 'vitest';
import { fileOf, openFiles } from '../../testing/engine';
import { recording, standing, T0, update } from '../../testing/feeds';
import { feedFiles, SMALL_FEED } from '../../testing/schedules';
import { CATALOGUE } from '../../validation/catalogue';
import { EFFECT_OF_RULE } from '../../validation/issueEffects';
import { UNITS_BY_CODE } from '../../validation/issueUnits';
import { NO_FILTER } from '../api';

const sharesOf = async (files) => {
  const shares = await (await openFiles(files)).engine.issueShares({ table: 'issues', filter: NO_FILTER });
  return (code: string) => shares[code]?.map(({ count, checked, noun }) => `${count} in ${checked} ${noun}`);
};

test('a stream’s counts are shares of the messages that each rule checks, also in a saved workspace', async () => {
  const entities = [update('t', 'A@100 B@90 C@300'), update('u', 'A@400 B@500'), standing('t', 'A', -900)];
  const files = [...recording({ 0: entities, 30: entities, 60: entities }), fileOf(`feed_${T0 + 90}.pb`, '')];
  const saved = await (await openFiles(files)).engine.download('workspace.tripbook');
  for (const opened of [files, [{ path: 'saved', blob: saved }]]) {
    const share = await sharesOf(opened);
    expect(share('StopTimesGoBackwards')).toEqual(['3 in 15 stop times']);
    expect(share('MissingEntityTimestamp')).toEqual(['6 in 6 trip updates']);
    expect(share('StaleVehicle')).toEqual(['3 in 3 positions']);
    expect(share('MissingVehicleId')).toEqual(['9 in 9 trip updates and positions']);
    expect(share('EmptyFile')).toEqual(['1 in 4 files']);
    expect(share('ChecksNotRun')).toBeUndefined();
  }
});

test('a schedule’s counts are shares of the rows of their file', async () => {
  const share = await sharesOf(feedFiles({ 'stops.txt': `${SMALL_FEED['stops.txt']}D,Dogwood,45.03,7.0\n` }));
  expect(share('UnusedStop')).toEqual(['1 in 4 rows of stops.txt']);
});

test('every rule that is given a unit or an effect is in the catalogue', () => {
  const codes = CATALOGUE.map(({ code }) => code);
  expect([...UNITS_BY_CODE.keys(), ...EFFECT_OF_RULE.keys()].filter((code) => !codes.includes(code))).toEqual(
    [],
  );
});

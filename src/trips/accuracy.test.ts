import { describe, expect, test } from 'vitest';
import { ACCURACY_CASES, filesToOpen, shortfalls, STYLE_CASES } from '../simulator/accuracyCases';
import { scoreAccuracy } from '../simulator/score';
import { simulate } from '../simulator/simulate';
import { openFiles, parseCsv } from '../testing/engine';

describe('meets its targets against simulated truth', () => {
  test.for(ACCURACY_CASES)('$name', async (accuracyCase) => {
    const simulation = simulate(accuracyCase.options);
    const { csv } = await openFiles(filesToOpen(simulation, accuracyCase.withSchedule));
    expect(shortfalls(scoreAccuracy(simulation, await csv('stop_events.csv')), accuracyCase)).toEqual([]);
  });
});

describe('gives the same stop events in one shard as in many', () => {
  const SMALL = { routes: 4, stopsPerArm: 4, headway: 1200, duration: 2400, startTime: 23.75 * 3600 };

  test.for(STYLE_CASES)('$name', async ({ options }) => {
    const files = filesToOpen(simulate({ ...options, ...SMALL }), true);
    const events = async (shardBytes) => (await openFiles(files, { shardBytes })).text('stop_events.csv');
    const snapshotBytes = files[1].blob.size;
    const whole = await events(Infinity);
    expect(parseCsv(whole).filter((row) => row.arrival_time).length).toBeGreaterThan(50);
    expect(await events(3 * snapshotBytes)).toBe(whole);
  });
});

import { describe, expect, test } from 'vitest';
import { scoreAccuracy } from '../simulator/score';
import { simulate, type SimulationOptions } from '../simulator/simulate';
import { filesOf, openFiles } from '../testing/engine';

const COMMON_FAULTS = { renamed: 0.1, missing: 0.1, vanishing: 0.05, corrupt: 0.01 };
const OTHER_FAULTS = {
  cancelled: 0.03,
  skippedStops: 0.05,
  rerouted: 0.05,
  steppingBack: 0.1,
  sharedId: 0.05,
  reusedId: 0.05,
  lingering: 0.2,
  outages: 0.003,
};

const FEEDS: Record<string, SimulationOptions> = {
  'NYCT style': { style: 'nyct' },
  'with vehicle entities': { style: 'plain' },
  'with vehicle IDs only': { style: 'plain', vehicleEntities: false },
  'with no word of vehicles': { style: 'plain', vehicleEntities: false, vehicleDescriptors: false },
};

async function score(options: SimulationOptions) {
  const simulation = simulate({ duration: 4 * 3600, startTime: 22 * 3600, ...options });
  const { csv } = await openFiles(filesOf(simulation.snapshots()));
  return scoreAccuracy(simulation, await csv('stop_events.csv'));
}

describe.each(Object.entries(FEEDS))('simulated truth, %s', (_, feed) => {
  test('renamed, missing and vanishing trips, and corrupt files', async () => {
    const accuracy = await score({ ...feed, seed: 11, faults: COMMON_FAULTS });
    expect(accuracy.found).toBeGreaterThanOrEqual(0.99);
    expect(accuracy.invented).toBeLessThanOrEqual(0.005);
    expect(accuracy.onePiece).toBeGreaterThanOrEqual(0.98);
    expect(accuracy.windowsOverlapping).toBeGreaterThanOrEqual(0.99);
    expect(accuracy.medianArrivalError).toBeLessThanOrEqual(5);
  });

  test('every fault at once', async () => {
    const accuracy = await score({ ...feed, seed: 12, faults: { ...COMMON_FAULTS, ...OTHER_FAULTS } });
    expect(accuracy.found).toBeGreaterThanOrEqual(0.98);
    expect(accuracy.invented).toBeLessThanOrEqual(0.01);
    expect(accuracy.onePiece).toBeGreaterThanOrEqual(0.95);
    expect(accuracy.windowsOverlapping).toBeGreaterThanOrEqual(0.98);
  });
});

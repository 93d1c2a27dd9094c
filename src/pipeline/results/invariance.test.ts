import fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { CORRUPTIONS } from '../../simulator/options';
import { simulate, type SimulationOptions } from '../../simulator/simulate';
import { fileOf, filesOf, openFiles, testEngine } from '../../testing/engine';

const DOWNLOADS = ['stop_events.csv', 'trips.csv', 'logbook.csv', 'logbook-clean.csv', 'issues.csv'];
const faults = {
  renamed: 0.2,
  missing: 0.2,
  vanishing: 0.1,
  rerouted: 0.1,
  steppingBack: 0.2,
  sharedId: 0.1,
  reusedId: 0.1,
  lingering: 0.2,
  outages: 0.01,
  corrupt: 0.08,
};
const snapshotsOf = (style: 'nyct' | 'plain', seed: number, options: SimulationOptions = {}) => [
  ...simulate({
    style,
    seed,
    faults,
    duration: 2400,
    routes: 4,
    vehicleDescriptors: seed % 2 === 0,
    alerts: true,
    ...options,
  }).snapshots(),
];
const downloadsOf = (engine: ReturnType<typeof testEngine>, names = DOWNLOADS) =>
  Promise.all(names.map(async (name) => (await engine.download(name)).text()));

test('downloads do not depend on workers, shard size, file order or the number of drops', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom('nyct' as const, 'plain' as const),
      fc.integer({ min: 1, max: 1000 }),
      fc.integer({ min: 1, max: 5 }),
      fc.oneof(fc.constant(1), fc.integer({ min: 5_000, max: 120_000 })),
      fc.gen(),
      async (style, seed, workers, shardBytes, generate) => {
        const files = filesOf(snapshotsOf(style, seed, { routes: 2, stopsPerArm: 5 }));
        const whole = await openFiles(files, { workers: 1, shardBytes: Infinity });
        expect(whole.overview.events.STOPPED_AT).toBeGreaterThan(0);
        const expected = await downloadsOf(whole.engine);

        const shuffled = generate(fc.shuffledSubarray, files, { minLength: files.length });
        const cut = generate(fc.nat, files.length);
        const engine = testEngine({ workers, shardBytes });
        await engine.open(shuffled.slice(0, cut));
        await engine.open(shuffled.slice(cut));
        expect(await downloadsOf(engine)).toEqual(expected);

        const sharded = await openFiles(files, { workers, shardBytes });
        expect(await downloadsOf(sharded.engine)).toEqual(expected);
      },
    ),
    { seed: 2, numRuns: 12, endOnFailure: true },
  );
});

test('stop events do not depend on names or packing', async () => {
  // Names do help to place an undated snapshot.
  const corruptions = CORRUPTIONS.filter((kind) => kind !== 'undated');
  const snapshots = [...snapshotsOf('nyct', 4, { corruptions }), ...snapshotsOf('plain', 6, { corruptions })];
  const eventsOf = async (files: ReturnType<typeof filesOf>) =>
    (await openFiles(files)).text('stop_events.csv');
  const zipOf = (part: typeof snapshots) =>
    zipSync(Object.fromEntries(part.map(({ name, bytes }) => [name, bytes])));
  const expected = await eventsOf(filesOf(snapshots));

  const month = zipSync({
    'a.zip': [zipOf(snapshots.slice(0, 50)), { level: 0 }],
    'b.zip': zipOf(snapshots.slice(50)),
  });
  expect(await eventsOf([fileOf('month', month)])).toBe(expected);
  const arbitrary = (at: number) =>
    ((at * 2654435761) % 2 ** 32).toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[+digit]);
  expect(await eventsOf(snapshots.map(({ bytes }, at) => fileOf(arbitrary(at + 1), bytes)))).toBe(expected);
  expect(await eventsOf(snapshots.map(({ bytes }, at) => fileOf(`${(at * 37) % 1009}.pb`, bytes)))).toBe(
    expected,
  );
});

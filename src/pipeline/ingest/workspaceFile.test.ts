import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sortedByText } from '../../base/collections';
import { Random } from '../../simulator/random';
import { simulate, type SimulationOptions } from '../../simulator/simulate';
import { fileOf, filesOf, openFiles, parseCsv } from '../../testing/engine';
import { recording, update } from '../../testing/feeds';
import { feedFiles } from '../../testing/schedules';
import type { InputFile } from '../api';

async function saved(files: InputFile[], shardBytes?: number) {
  const { engine } = await openFiles(files, { shardBytes });
  return { path: 'workspace.tripbook', blob: await engine.download('workspace.tripbook') };
}

function simulated(options: SimulationOptions) {
  const simulation = simulate({ duration: 1800, routes: 4, alerts: true, ...options });
  const schedule = Object.entries(simulation.schedule).map(([name, text]) => fileOf(`gtfs/${name}`, text));
  return { snapshots: filesOf(simulation.snapshots()), schedule };
}

const SMALL = { routes: 2, stopsPerArm: 5, alerts: false };
const faults = {
  renamed: 0.2,
  missing: 0.2,
  vanishing: 0.1,
  steppingBack: 0.2,
  sharedId: 0.1,
  outages: 0.01,
  corrupt: 0.05,
};

test('a saved workspace gives every table again, without its archives', async () => {
  const { snapshots, schedule } = simulated({ faults });
  const before = await openFiles([...snapshots, ...schedule]);
  const after = await openFiles([await saved([...snapshots, ...schedule])]);
  for (const name of ['stop_events.csv', 'trips.csv', 'alerts.csv', 'issues.csv', 'validation.json']) {
    expect(await after.text(name), name).toBe(await before.text(name));
  }
});

const STYLES = ['nyct', 'plain', 'kept', 'delaysSparse', 'gps', 'differential', 'separate'] as const;

test.for(STYLES)('%s workspaces cut at random, overlapping or not, merge to the whole', async (style) => {
  await fc.assert(
    fc.asyncProperty(
      fc.noBias(fc.integer({ min: 1, max: 999 })),
      fc.noBias(fc.integer({ min: 10_000, max: 150_000 })),
      async (seed, shardBytes) => {
        const corruptions = ['truncated', 'empty', 'html', 'duplicate'] as const;
        const { snapshots, schedule } = simulated({ ...SMALL, style, seed, faults, corruptions });
        snapshots.sort((a, b) => (a.path.replace(/\D/g, '') < b.path.replace(/\D/g, '') ? -1 : 1));
        const random = new Random(seed);
        const cuts = [
          0,
          ...[0, 1, 2].map(() => random.integer(1, snapshots.length - 1)).sort((a, b) => a - b),
          snapshots.length,
        ];
        const parts = cuts
          .slice(1)
          .map((end, at) =>
            snapshots.slice(Math.max(0, cuts[at] - (random.chance(0.6) ? random.integer(1, 25) : 0)), end),
          );
        // The schedule travels in one of the workspaces, and one part stays as its archives.
        parts[0].push(...schedule);
        const loose = random.integer(0, parts.length);
        const drops = await Promise.all(
          parts.map(async (part, at) => (at === loose ? part : [await saved(part, shardBytes)])),
        );
        drops.sort(() => random.between(-1, 1));
        const merged = await openFiles(drops[0]);
        await merged.engine.open(drops.slice(1).flat());
        const expected = await (await openFiles([...snapshots, ...schedule])).text('stop_events.csv');
        expect(await merged.text('stop_events.csv')).toBe(expected);

        const again = await openFiles([
          { path: 'again', blob: await merged.engine.download('workspace.tripbook') },
        ]);
        expect(await again.text('stop_events.csv')).toBe(expected);
      },
    ),
    { seed: STYLES.indexOf(style), numRuns: 2, endOnFailure: true },
  );
});

const every = (times: number[], name?: string) =>
  recording(Object.fromEntries(times.map((time) => [time, [update('t', `A@${time + 100}`)]])), name);

test('snapshots that fall between those of a saved workspace are reported, not guessed at', async () => {
  const { overview } = await openFiles([await saved(every([0, 60, 120])), await saved(every([30, 90, 150]))]);
  expect(overview.streams[0].snapshots).toBe(4);
  expect(overview.issues).toContainEqual(expect.objectContaining({ code: 'SnapshotsNotMerged', count: 2 }));
});

describe('a workspace that cannot be opened is refused by name', () => {
  const refusal = async (bytes: Uint8Array) => {
    const { overview, csv } = await openFiles([fileOf('old.tripbook', bytes), ...every([0, 30], 'other')]);
    expect(overview.streams.map(({ snapshots }) => snapshots)).toEqual([2]);
    expect(overview.schedules).toEqual([]);
    return (await csv('issues.csv')).find((issue) => issue.file === 'old.tripbook')!.details;
  };
  const sound = async () =>
    new Uint8Array(await (await saved([...every([600, 630]), ...feedFiles()])).blob.arrayBuffer());

  test('a newer one', async () => {
    const bytes = await sound();
    bytes[12] = 99;
    expect(await refusal(bytes)).toContain('version 99, from a newer Tripbook');
  });

  test('one that is damaged or cut short anywhere', async () => {
    const bytes = await sound();
    const random = new Random(8);
    for (let round = 0; round < 150; round++) {
      const at = random.integer(16, bytes.length - 1);
      const damaged =
        round % 3 === 0 ? bytes.slice(0, at) : bytes.with(at, bytes[at] ^ (1 << random.integer(0, 7)));
      expect(await refusal(damaged)).toMatch(/damaged|cut short/);
    }
  });
});

async function openFixture(version: number) {
  const fixture = (name: string) =>
    readFileSync(new URL(`../../workspace/fixtures/version-${version}${name}`, import.meta.url));
  const { csv, text, overview } = await openFiles([fileOf('old.tripbook', fixture('.tripbook'))]);
  // Trips go by their estimated start, which is no part of what was saved.
  const byTrip = (rows) => sortedByText(rows, (row) => row.unique_trip_id);
  expect(byTrip(await csv('stop_events.csv'))).toMatchObject(
    byTrip(parseCsv(fixture('.stop_events.csv').toString())),
  );
  return { ...overview, text, fixture };
}

test('a version-3 workspace opens whole, with its shared delays and its prediction scores', async () => {
  const { text, fixture } = await openFixture(3);
  expect(await text('prediction_accuracy.csv')).toBe(fixture('.prediction_accuracy.csv').toString());
});

test('a version-2 workspace opens whole, with its detour and its table', async () => {
  expect((await openFixture(2)).streams.map(({ isTable }) => isTable).sort()).toEqual([false, true]);
});

test('a version-1 workspace opens whole', async () => {
  const overview = await openFixture(1);
  expect(overview.schedules).toHaveLength(1);
  expect(overview.alerts.versions).toBeGreaterThan(0);
  expect(overview.issues.map((rule) => rule.code)).toContain('TruncatedSnapshot');
});

test('streams can be left out, merged and split, and that is saved', async () => {
  const other = recording(
    { 15: [update('u', 'B@500', '', { routeId: 'Q' })], 45: [update('u', 'B@500', '', { routeId: 'Q' })] },
    'tram',
  );
  const { engine } = await openFiles([...every([0, 30, 60], 'bus'), ...other]);
  const counts = ({ streams }: Awaited<ReturnType<typeof engine.arrange>>) =>
    streams.map(({ name, snapshots }) => `${name} ${snapshots}`);
  expect(counts(await engine.arrange({ tram: { action: 'merge', into: 'bus' } }))).toEqual(['bus 5']);
  expect(counts(await engine.arrange({ bus: { action: 'leaveOut' } }))).toEqual(['tram 2']);
  const reopened = await openFiles([{ path: 'w', blob: await engine.download('workspace.tripbook') }]);
  expect(counts(reopened.overview)).toEqual(['tram 2']);
  expect(counts(await reopened.engine.arrange({}))).toEqual(['bus 3', 'tram 2']);

  const twins = await openFiles([...every([0, 30], 'one'), ...every([15, 45], 'two')]);
  expect(counts(twins.overview)).toEqual(['one 4']);
  expect(counts(await twins.engine.arrange({ one: { action: 'split' } }))).toEqual([
    'one / 1 one 2',
    'one / 2 two 2',
  ]);
});

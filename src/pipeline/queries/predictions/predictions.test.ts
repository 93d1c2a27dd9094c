import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { getOrAdd } from '../../../base/collections';
import { hashText } from '../../../base/hash';
import { filesToOpen } from '../../../simulator/accuracyCases';
import { simulate } from '../../../simulator/simulate';
import { distorted, DISTORTIONS } from '../../../testing/distortions';
import { fileOf, filesOf, openFiles, parseCsv } from '../../../testing/engine';
import { recording, standing, T0, update } from '../../../testing/feeds';
import { entitiesOf, WHOLE_UPDATE_FORMS } from '../../../testing/feedTables';
import { hasSharedData, sharedFiles, sharedPath } from '../../../testing/sharedData';
import { countsAgainst, countsIn, trueCounts } from '../../../testing/truePredictions';
import { DEFAULT_SETTINGS, NO_FILTER } from '../../api';
import { overall } from '../../api/predictions';

const FILE = 'prediction_accuracy.csv';
const ALL = { filter: NO_FILTER, by: 'route' } as const;
const UNCHECKED = { settings: { validate: false } };
const SMALL = { routes: 2, stopsPerArm: 5, headway: 900, duration: 2100, startTime: 23.7 * 3600 };

/** The simulator predicts too well to fill every column, so each trip is made up to half too hopeful or gloomy. */
function roughened(simulation) {
  const rough = distorted(simulation, ({ header, entity }) => {
    for (const { trip, stopTimeUpdate } of entity.flatMap(({ tripUpdate }) => tripUpdate ?? [])) {
      const lean = ((hashText(trip.tripId) >>> 0) % 100) / 100 - 0.5;
      stopTimeUpdate.forEach(({ arrival, departure }, place) => {
        for (const event of [arrival ?? [], departure ?? []].flat()) {
          const ahead = event.time ? event.time - header.timestamp : 100 * place;
          const error = Math.round(lean * Math.max(0, ahead - 60));
          if (event.time) event.time += error;
          if (event.delay !== undefined) event.delay += error;
        }
      });
    }
  });
  const files = [...rough.snapshots()];
  return { ...rough, snapshots: () => files };
}

async function expectTrue(opened, simulation) {
  const [found, wanted] = [countsIn(await opened.csv(FILE)), trueCounts(simulation)];
  for (const [bucket, truth] of Object.entries(wanted)) {
    const { predictions } = found[bucket];
    expect(truth.predictions).toBeGreaterThan(200);
    expect(Math.abs(predictions / truth.predictions - 1), bucket).toBeLessThan(0.04);
    for (const verdict of ['early', 'accurate', 'late']) {
      const points = 100 * (found[bucket][verdict] / predictions - truth[verdict] / truth.predictions);
      expect(Math.abs(points), `${bucket} ${verdict}`).toBeLessThan(2);
    }
  }
  return wanted;
}

describe('each bucket is within 2 points of what the true times give', () => {
  // The third route goes out and back along one street, and the fourth is a loop.
  const LOOPS = { ...SMALL, routes: 4, faults: { renamed: 0.2, missing: 0.2, skippedStops: 0.1 } };

  test.for(['nyct', 'plain', 'kept', 'delays'])(
    'with loops and renamed trips, in the style %s',
    async (style) => {
      const simulation = roughened(simulate({ ...LOOPS, style }));
      const opened = await openFiles(filesToOpen(simulation, style !== 'nyct'), UNCHECKED);
      const { early, late } = (await expectTrue(opened, simulation))['6-10'];
      expect(Math.min(early, late)).toBeGreaterThan(40);
    },
  );

  test.for(['passed', 'delaysSparse', 'tripDelay'])(
    'with delays carried on, in the style %s',
    async (style) => {
      const simulation = simulate({ ...SMALL, style });
      const opened = await openFiles(filesToOpen(simulation, true), UNCHECKED);
      await expectTrue(opened, simulation);
      expect((await opened.engine.predictionQuality(ALL)).total.carried).toBeGreaterThan(200);
    },
  );

  const sounds = new Map();
  test.for([
    ['localStopTimes', 'plain'],
    ['slowHeader', 'delays'],
    ['frozenHeader', 'plain'],
    ['unrolledDate', 'kept'],
    ['prefixedIds', 'delays'],
    ['sequencesByPlaceInList', 'plain'],
    ['reversedLists', 'plain'],
    ['repeatedEntries', 'plain'],
    ['secondListings', 'plain'],
  ])('in spite of %s', async ([fault, style]) => {
    const sound = getOrAdd(sounds, style, () => roughened(simulate({ ...SMALL, style })));
    await expectTrue(
      await openFiles(filesToOpen(distorted(sound, DISTORTIONS[fault]), true), UNCHECKED),
      sound,
    );
  });
});

test('the bounds of buckets and of accuracy are the benchmark’s', async () => {
  // The vehicle reaches B at 1000. Each pair is a time ahead of that, and how late the vehicle then proves.
  const said = [
    [900, 0],
    [899, -91],
    [750, 271],
    [600, 270],
    [599, 211],
    [480, -60],
    [360, 210],
    [359, 151],
    [270, -61],
    [180, 150],
    [179, 91],
    [120, 90],
    [90, -31],
    [60, -30],
  ];
  const snapshots = Object.fromEntries(
    said.map(([ahead, late]) => [1000 - ahead, [update('t', `B@${1000 - late} C@9000`)]]),
  );
  const there = [update('t', 'B@1000 C@9000'), standing('t', 'B', 1000)];
  const { engine, csv, text } = await openFiles(
    recording({ ...snapshots, 1001: there, 1010: there, 1030: [update('t', 'C@9000')] }),
  );
  expect((await csv('stop_events.csv'))[0]).toMatchObject({ stop_id: 'B', arrival_time: String(T0 + 1000) });
  expect((await text(FILE)).trim().split('\r\n')).toEqual([
    'route_id,bucket,predictions,early,accurate,late',
    'R,0-3,4,1,2,1',
    'R,3-6,3,1,1,1',
    'R,6-10,3,0,2,1',
    'R,10-15,3,1,1,1',
  ]);
  const { total, errors } = await engine.predictionQuality(ALL);
  expect(overall(total.buckets)).toBeCloseTo((50 + 100 / 3 + 200 / 3 + 100 / 3) / 4);
  // Of the two in its third minute, the later stood when two minutes were left.
  expect(errors.find(({ minutes }) => minutes === 2)).toMatchObject({ sample: 1, median: 90 });
});

describe('the sums', () => {
  const simulation = roughened(simulate({ ...SMALL, style: 'separate' }));
  const snapshots = filesToOpen(simulation, true);
  const schedule = snapshots.pop()!;
  const saved = async ({ engine }) => fileOf('saved', await engine.download('workspace.tripbook'));

  test('are kept in the workspace once asked for, and need the archive until then', async () => {
    const first = await openFiles([schedule, ...snapshots], UNCHECKED);
    const bare = await openFiles([await saved(first)], UNCHECKED);
    await expect(bare.text(FILE)).rejects.toThrow('Open its archive');
    expect((await bare.engine.predictionQuality(ALL)).shortfall.unscored).toBeGreaterThan(5);

    const report = await first.engine.predictionQuality(ALL);
    expect(report.shortfall).toEqual({ unscored: 0, outdated: 0 });
    const reopened = await openFiles([await saved(first)], UNCHECKED);
    expect(await reopened.engine.predictionQuality(ALL)).toEqual({ ...report, isNew: false });
    await bare.engine.open(snapshots);
    expect(await bare.engine.predictionQuality(ALL)).toEqual(report);
  });

  test('are made anew when times change, or else said to be out of date', async () => {
    const whole = await (await openFiles([schedule, ...snapshots], UNCHECKED)).text(FILE);
    const growing = await openFiles(snapshots.slice(0, 40), UNCHECKED);
    const part = await growing.text(FILE);
    const reopened = await openFiles([await saved(growing), schedule], UNCHECKED);
    const { shortfall, total } = await reopened.engine.predictionQuality(ALL);
    expect(shortfall.outdated).toBeGreaterThan(5);
    expect(total.buckets[0].predictions / countsIn(parseCsv(part))['0-3'].predictions).toBeCloseTo(1, 1);

    await growing.engine.open([schedule, ...snapshots]);
    expect(await growing.text(FILE)).toBe(whole);
    expect(part).not.toBe(whole);
  });

  test('of workspaces that are merged cover the trips that ran from one into the next', async () => {
    const updates = snapshots.filter(({ path }) => !path.includes('vehicles'));
    const parts = [];
    for (const part of [updates.slice(0, 40), updates.slice(30)]) {
      const opened = await openFiles(part, UNCHECKED);
      await opened.text(FILE);
      parts.push(await saved(opened));
    }
    const [merged, whole] = await Promise.all(
      [parts, updates].map(async (files) =>
        (await openFiles(files, UNCHECKED)).engine.predictionQuality(ALL),
      ),
    );
    expect(merged.shortfall.unscored).toBe(0);
    expect(merged.total.predictedCalls).toBe(whole.total.predictedCalls);
    expect(merged.total.buckets[0].predictions / whole.total.buckets[0].predictions).toBeCloseTo(1, 1);
  });

  test('follow a repair that is switched off', async () => {
    const shifted = distorted(simulate(SMALL), DISTORTIONS.localStopTimes);
    const { engine, text } = await openFiles(filesToOpen(shifted, true), UNCHECKED);
    const repaired = await text(FILE);
    await engine.configure({ ...DEFAULT_SETTINGS, validate: false, skippedRepairs: ['stop-times'] });
    expect(await text(FILE)).not.toBe(repaired);
  });

  test('are the same from tables, and add up over any grouping or filter', async () => {
    const updates = [...simulation.snapshots()].filter(({ name }) => !name.includes('vehicles'));
    const { engine, text } = await openFiles([schedule, ...filesOf(updates)], UNCHECKED);
    const [form] = Object.values(WHOLE_UPDATE_FORMS);
    const tables = await openFiles([schedule, ...form(entitiesOf(updates, 'trip_update'))], UNCHECKED);
    expect(await tables.text(FILE)).toBe(await text(FILE));

    const { total, groups: routes } = await engine.predictionQuality(ALL);
    for (const by of ['stop', 'hour', 'day'] as const) {
      const rows = parseCsv(await (await engine.predictionRows({ ...ALL, by })).text());
      expect(rows.length).toBeGreaterThan(by === 'day' ? 0 : 1);
      expect(rows.reduce((sum, row) => sum + Number(row.late_6_10), 0)).toBe(total.buckets[2].late);
    }
    const filter = { ...NO_FILTER, routes: [routes[1].key] };
    expect(routes[1]).toMatchObject((await engine.predictionQuality({ ...ALL, filter })).total);
  });
});

test('a call that only positions show had no prediction, and one timed by predictions is told apart', async () => {
  const simulation = simulate({ ...SMALL, style: 'separate' });
  const quiet = simulation.truth[0].routeId;
  const muted = distorted(simulation, (message) => {
    message.entity = message.entity.filter(({ tripUpdate }) => tripUpdate?.trip.routeId !== quiet);
  });
  const { groups, total, seen } = await (
    await openFiles(filesToOpen(muted, true), UNCHECKED)
  ).engine.predictionQuality(ALL);
  expect(groups.map(({ calls, predictedCalls }) => Math.round((10 * predictedCalls) / calls))).toEqual([
    0, 10,
  ]);
  expect(seen.calls).toBeGreaterThan(0.8 * total.calls);

  const alone = await openFiles(filesToOpen(simulate({ ...SMALL, style: 'rounded' }), true), UNCHECKED);
  const flattered = await alone.engine.predictionQuality(ALL);
  expect(flattered.seen.calls).toBeLessThan(0.5 * flattered.total.calls);
});

test.skipIf(!hasSharedData)(
  'Boston’s buckets are within 2 points of those against its trains’ own times',
  async () => {
    const names = ['updates-30s.zip', 'positions-30s.zip', 'truth.csv'].map(
      (name) => `field/mbta-2023-05-08/${name}`,
    );
    const found = countsIn(
      await (
        await openFiles(
          names.slice(0, 2).flatMap((name) => sharedFiles(name)),
          UNCHECKED,
        )
      ).csv(FILE),
    );
    const wanted = countsAgainst(
      Object.values(unzipSync(readFileSync(sharedPath(names[0])))),
      parseCsv(readFileSync(sharedPath(names[2]), 'utf8')),
    );
    for (const [bucket, { accurate, predictions }] of Object.entries(wanted)) {
      expect(predictions).toBeGreaterThan(2000);
      expect(
        Math.abs(found[bucket].accurate / found[bucket].predictions - accurate / predictions),
      ).toBeLessThan(0.02);
    }
  },
);

import { expect, test, vi } from 'vitest';
import { filesToOpen } from '../../simulator/accuracyCases';
import { PRACTICE_STYLES, practiceFile } from '../../simulator/practice';
import { simulate } from '../../simulator/simulate';
import { distorted, DISTORTIONS } from '../../testing/distortions';
import { openFiles, testEngine } from '../../testing/engine';
import { Pacer } from '../../base/pacer';
import { StreamReader } from '../../trips/streams/reader';
import { pairStreams } from '../../trips/streams/traced';
import { Tripifier } from '../../trips/tripify';
import { Hand } from '../pool/crewTasks';
import { Parcels } from './parcels';
import { submitSurveys } from './surveys';
import { DEFAULT_SETTINGS } from '../api';
import { createEngine } from '../engine';
import { Pool } from '../pool/pool';
import { TASKS } from '../pool/tasks';

const SMALL = { routes: 3, stopsPerArm: 4, headway: 900, duration: 2400, startTime: 8 * 3600 };
const FAULTS = { renamed: 0.2, missing: 0.2, vanishing: 0.1, outages: 0.02 };
const downloadsOf = (engine) =>
  Promise.all(
    ['stop_events.csv', 'trips.csv', 'issues.csv'].map(async (name) => (await engine.download(name)).text()),
  );

/** Its one hired worker is given copies, as a thread is, and does its jobs with `work`. */
function engineWith(work, died = new Promise(() => {})) {
  const tasks = {
    ...TASKS,
    joinCrew: (brief) => TASKS.joinCrew(structuredClone(brief)),
    workInCrew: (hand, parcel) => work(hand, structuredClone(parcel), parcel),
  };
  return createEngine(new Pool(2, () => ({ tasks, died, terminate() {} })), {
    bytesPerHand: 1,
    shardBytes: 20_000,
  });
}

test.each([
  ['separate', undefined],
  ['nyct', undefined],
  ['delays', 'prefixedIds'],
  ['plain', 'slowHeader'],
  ['gps', 'secondLaps'],
  ['gps', 'onlyRoutes'],
])('a worker does each job as the engine does, in the style %s with %s', async (style, distortion) => {
  const simulation = simulate({ ...SMALL, style, faults: FAULTS });
  const files = filesToOpen(distortion ? distorted(simulation, DISTORTIONS[distortion]) : simulation, true);
  const { streams } = (await openFiles(files, { shardBytes: 20_000 })).engine['context'].results;
  const readers = streams.map((stream) => new StreamReader(stream));
  const options = { correctMTrain: false };
  const parcels = new Parcels(readers, options);
  const [hand, sent, done] = [new Hand(structuredClone(parcels.brief)), new Set(), new Set()];
  const crew = {
    submit: (task, order, excerpt) => async () => {
      const here = await new Pacer().run(task.work(order, { ...excerpt, options }));
      expect(
        structuredClone(
          hand.work(structuredClone(parcels.pack(task.name, order, excerpt, sent, new ArrayBuffer(0)))),
        ),
      ).toEqual(here);
      done.add(task.name);
      return here;
    },
  };
  const checks = { fit: 'sameIds', speedLimits: { bus: 20, subway: 20 }, alerts: [] };
  const surveys = new Map(readers.map((reader) => [reader, submitSurveys(reader, checks, crew)]));
  await new Tripifier(readers, pairStreams(streams), surveys, crew, () => {}).run();
  for (const { result } of [...surveys.values()].flat()) await result();
  expect([...done].sort()).toEqual(['survey', 'timing', 'trust']);
});

test('downloads are the same with a worker hired, whose later jobs travel in buffers that it gave back', async () => {
  const files = filesToOpen(simulate({ ...SMALL, faults: FAULTS }), true);
  const spares = new Set();
  let reuses = 0;
  const engine = engineWith(async (hand, copy, parcel) => {
    if (spares.has(parcel.trails.bytes.buffer)) reuses++;
    const done = await TASKS.workInCrew(hand, copy);
    spares.add(done.spare);
    return done;
  });
  await engine.open(files);
  expect(reuses).toBeGreaterThan(0);
  expect(await downloadsOf(engine)).toEqual(await downloadsOf((await openFiles(files)).engine));
});

test.each(['fails', 'dies'])('the engine does the jobs of a worker that %s', async (mishap) => {
  const files = filesToOpen(simulate(SMALL), true);
  let [calls, die] = [0, undefined];
  const engine = engineWith(
    async () => {
      calls++;
      if (mishap === 'fails') throw new Error('out of memory');
      die('it was stopped');
      await new Promise(() => {});
    },
    new Promise((resolve) => (die = resolve)),
  );
  await engine.open(files);
  expect(calls).toBeGreaterThan(0);
  expect(await downloadsOf(engine)).toEqual(await downloadsOf((await openFiles(files)).engine));
});

test.each(['separate', 'gps'])(
  'a further drop or setting redoes only what it changes, in the style %s',
  async (style) => {
    const [first, second] = ['20250312', '20250313'].map((date) =>
      filesToOpen(simulate({ ...SMALL, style, date }), date.endsWith('2')),
    );
    const { engine } = await openFiles(first);
    const jobs = () => [...engine['context'].results.finishedJobs.values()];
    const keptOf = (before) => jobs().filter((result) => before.includes(result));

    // The runs of the last day end with the data, so only those of the day before are left as they were.
    await engine.open(second);
    const ofTwoDays = jobs();
    const third = filesToOpen(simulate({ ...SMALL, style, date: '20250314' }), false);
    await engine.open(third);
    expect(keptOf(ofTwoDays).filter((result) => 'runs' in result)).toHaveLength(1);
    expect(await downloadsOf(engine)).toEqual(
      await downloadsOf((await openFiles([...first, ...second, ...third])).engine),
    );

    const ofThreeDays = jobs();
    await engine.configure({ ...DEFAULT_SETTINGS, maxIssues: 7 });
    expect(keptOf(ofThreeDays)).toHaveLength(ofThreeDays.length);
    await engine.configure({ ...DEFAULT_SETTINGS, skippedRepairs: ['stale'] });
    expect(keptOf(ofThreeDays)).toEqual([]);
  },
);

test('refreshing the pool ends its idle workers, spares a busy one, and hires anew', async () => {
  const terminate = vi.fn();
  const pool = new Pool(3, () => ({ tasks: TASKS, died: new Promise(() => {}), terminate }));
  pool.warmUp();
  const busy = pool.run(async () => 'first');
  pool.refresh();
  expect(terminate).toHaveBeenCalledTimes(2);
  expect(await Promise.all([busy, pool.run(async () => 'second')])).toEqual(['first', 'second']);
});

test('warming up has the workers time runs too, leaves nothing open, and gives way to a drop', async () => {
  const practice = [{ path: 'practice.zip', blob: await practiceFile('plain') }];
  const files = filesToOpen(simulate(SMALL), true);
  const jobs = vi.spyOn(TASKS, 'workInCrew');
  const engine = testEngine();
  const warming = engine.warmUp(Array(3).fill(practice[0]));
  await vi.waitFor(() => expect(jobs).toHaveBeenCalled(), { timeout: 60_000, interval: 1 });
  expect(engine['context'].workspace.snapshots).toEqual([]);
  await Promise.all([engine.open(files), warming]);
  expect(await downloadsOf(engine)).toEqual(await downloadsOf((await openFiles(files)).engine));
  const scans = vi.spyOn(TASKS, 'scan');
  await engine.warmUp(practice);
  expect(scans).not.toHaveBeenCalled();
});

test.each(PRACTICE_STYLES)(
  'the %s practice file is small, and takes the path of a feed with its schedule',
  async (style) => {
    const blob = await practiceFile(style);
    expect(blob.size).toBeLessThan(200_000);
    const { matchedTrips, events } = await testEngine().open([{ path: 'practice.zip', blob }]);
    expect(matchedTrips).toBeGreaterThan(30);
    expect(events.STOPPED_AT + events.STOPPED_OR_SKIPPED).toBeGreaterThan(200);
  },
);

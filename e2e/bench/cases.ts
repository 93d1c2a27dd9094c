import { readdirSync, statSync } from 'node:fs';
import { simulate } from '../../src/simulator/simulate';
import { zipSchedule } from '../../src/simulator/zip';
import { sharedPath } from '../../src/testing/sharedData';
import { type Archive, cachedArchive, cachedSchedule } from './archives';
import { baseline, eventCount, findsTruth, hasEvents, hasTrips, tripbook } from './contenders';
import { workMeasures } from './measures';
import { cachedTables } from './positionTables';
import { type Bench, judge, megabytes, race } from './race';
import { DENSE_DAYS, DENSE_GPS_DAY, GPS_DAY, MONTH, MONTH_DAY, NYC_DAY } from './scenarios';
import { workTable } from './tableWork';

export interface Case {
  name: string;
  /** Whether it reads ../shared/data. */
  isReal?: boolean;
  /** Whether it takes minutes and gigabytes, and so runs once, and only when named or with `--all`. */
  isLong?: boolean;
  run(bench: Bench): Promise<void>;
}

/** A simulated NYC-style day has a few more than this. */
const EVENTS_IN_A_DAY = 46_000;
const EVENTS_IN_A_GPS_DAY = 100_000;

function described(archive: Archive, what: string): Archive {
  const { snapshots, bytes, zippedBytes } = archive;
  console.log(
    `  ${snapshots.toLocaleString('en')} simulated ${what}, ${megabytes(bytes)} in all, ${megabytes(zippedBytes)} zipped`,
  );
  return archive;
}

const nycDays = async (days: number): Promise<Archive> =>
  described(await cachedArchive(simulate(NYC_DAY), days > 1 ? { days } : {}), 'NYC-style snapshots');

async function raceWorkers(
  bench: Bench,
  path: string,
  snapshots: number,
  check: Parameters<typeof tripbook>[1],
): Promise<void> {
  const [two, one, theirs] = await race(bench, [
    tripbook([path], check, 'Two workers', '2'),
    tripbook([path], check, 'One worker', '1'),
    baseline([path], snapshots),
  ]);
  judge('against the baseline', theirs.seconds / two.seconds, 'times as fast', { atLeast: 3 });
  judge('two workers against one', one.seconds / two.seconds, 'times as fast', { atLeast: 1.7 });
}

function real(name: string, files: () => string[], snapshots: number, leastEvents: number): Case {
  return {
    name,
    isReal: true,
    async run(bench) {
      const [ours, theirs] = await race(bench, [
        tripbook(files(), hasEvents(leastEvents)),
        baseline(files(), snapshots),
      ]);
      judge('against the baseline', theirs.seconds / ours.seconds, 'times as fast');
    },
  };
}

export const CASES: Case[] = [
  {
    name: 'nyc',
    async run(bench) {
      const { path, snapshots, bytes } = await nycDays(1);
      if (bytes < 250e6) throw new Error(`The archive holds ${bytes} bytes, short of 250 MB.`);
      await raceWorkers(bench, path, snapshots, findsTruth(simulate(NYC_DAY)));
    },
  },
  {
    name: 'schedule',
    isReal: true,
    async run(bench) {
      const files = [sharedPath('schedules/nyc-bus-2026.zip')];
      const [ours, theirs] = await race(bench, [
        tripbook(files, hasTrips(153_909)),
        baseline(files, 9, false),
      ]);
      judge('against unzipSync', ours.seconds / theirs.seconds, 'times as long', { atMost: 1.5 });
      judge('peak memory', ours.memory / 1e6, 'MB above idle', { atMost: 600 });
    },
  },
  real('nyc-ace', () => [sharedPath('archives/nyc-ace-2024-02-08.zip')], 80, 5000),
  real('kingston', () => [sharedPath('archives/kingston-trip-updates.zip')], 72, 13_500),
  real(
    'sydney',
    () => readdirSync(sharedPath('agencies/sydney')).map((name) => sharedPath(`agencies/sydney/${name}`)),
    4,
    100_000,
  ),
  {
    name: 'gps',
    async run(bench) {
      const simulation = simulate(GPS_DAY);
      const { path, snapshots } = described(await cachedArchive(simulation), 'GPS-only snapshots');
      const schedule = cachedSchedule(
        simulation,
        new Uint8Array(await zipSchedule(simulation).arrayBuffer()),
      );
      const [ours, theirs] = await race(bench, [
        tripbook([path, schedule], findsTruth(simulation)),
        baseline([path], snapshots),
      ]);
      judge('against the baseline', theirs.seconds / ours.seconds, 'times as fast');
    },
  },
  { name: 'measures', isLong: true, run: workMeasures },
  {
    name: 'tables',
    isLong: true,
    async run(bench) {
      const simulation = simulate(DENSE_GPS_DAY);
      const archive = described(await cachedArchive(simulation, { days: DENSE_DAYS }), 'GPS-only snapshots');
      const { rows, paths } = await cachedTables(simulation, DENSE_DAYS, archive);
      if (rows < 10e6) throw new Error(`The tables have ${rows} rows, short of 10 million.`);
      const sizes = Object.entries(paths).map(
        ([name, path]) => `${megabytes(statSync(path).size)} as ${name}`,
      );
      console.log(`  ${rows.toLocaleString('en')} rows: ${sizes.join('; ')}`);
      const schedule = cachedSchedule(
        simulation,
        new Uint8Array(await zipSchedule(simulation).arrayBuffer()),
      );
      const check = hasEvents(DENSE_DAYS * EVENTS_IN_A_GPS_DAY);
      const [snapshots, ...laps] = await race(bench, [
        tripbook([archive.path, schedule], check, 'Snapshots'),
        ...Object.entries(paths).map(([name, path]) => tripbook([path, schedule], check, name)),
      ]);
      Object.keys(paths).forEach((name, at) => {
        if (laps[at].result !== snapshots.result)
          throw new Error(`${name} gives ${laps[at].result}, unlike the snapshots.`);
        judge(`${name} against snapshots`, laps[at].seconds / snapshots.seconds, 'times as long', {
          atMost: 1,
        });
        judge(`${name}, peak memory`, laps[at].memory / 1e6, 'MB above idle', { atMost: 1000 });
      });
    },
  },
  {
    name: 'four-days',
    isLong: true,
    async run(bench) {
      const { path, snapshots } = await nycDays(4);
      await raceWorkers(bench, path, snapshots, hasEvents(4 * EVENTS_IN_A_DAY));
    },
  },
  {
    name: 'tenfold',
    isLong: true,
    async run(bench) {
      const [small, large] = [await nycDays(1), await nycDays(10)];
      const [one, ten] = await race(bench, [
        tripbook([small.path], hasEvents(EVENTS_IN_A_DAY), 'One day'),
        tripbook([large.path], hasEvents(10 * EVENTS_IN_A_DAY), 'Ten days'),
      ]);
      judge('ten days against one', ten.seconds / one.seconds, 'times as long', { atMost: 11 });
      judge(
        'memory for each further byte read',
        (ten.memory - one.memory) / (large.bytes - small.bytes),
        'bytes',
      );
    },
  },
  {
    name: 'month',
    isLong: true,
    async run(bench) {
      const { path, zippedBytes } = described(
        await cachedArchive(simulate(MONTH_DAY), MONTH),
        'snapshots of four feeds in daily zips',
      );
      if (zippedBytes < 4e9) throw new Error(`The archive takes ${zippedBytes} bytes, short of 4 GB.`);
      const [lap] = await race(bench, [
        tripbook([path], async (page) => {
          const result = await hasEvents(5_000_000)(page);
          await workTable(page, await eventCount(page));
          return result;
        }),
      ]);
      judge('peak memory', lap.memory / 1e6, 'MB above idle', { atMost: 1500 });
    },
  },
];

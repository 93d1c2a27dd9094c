import { readdirSync } from 'node:fs';
import { type SimulationOptions, simulate } from '../../src/simulator/simulate';
import { sharedPath } from '../../src/testing/sharedData';
import { cachedArchive, cachedSchedule, described } from './archives';
import { baseline, type Contender, findsTruth, hasEvents, hasTrips, tripbook, untimed } from './contenders';
import { judgeInflation } from './inflation';
import { LONG_CASES } from './longCases';
import { workMeasures } from './measures/judge';
import { type Bench, type Case, judge, race } from './race';
import { CITY_BUSES, NYC_DAY } from './scenarios';
import type { Lap } from './stopwatch';

const untimedIf = ({ urls }: Bench, files: string[]): Contender[] => (urls.untimed ? [untimed(files)] : []);

function judgeLimit(theirs: Lap, limit: Lap | undefined): void {
  if (limit) judge('with no stop timed', theirs.seconds / limit.seconds, 'times as fast');
}

function simulated(name: string, options: SimulationOptions, atLeast: number): Case {
  return {
    name,
    async run(bench) {
      const simulation = simulate(options);
      const { path, snapshots } = described(await cachedArchive(simulation), 'snapshots');
      const schedule = await cachedSchedule(simulation);
      const trips = simulation.schedule['trips.txt'].trim().split('\n').length - 1;
      const [ours, theirs, , limit] = await race(bench, [
        tripbook([path, schedule], findsTruth(simulation)),
        baseline([path], snapshots),
        tripbook([schedule], hasTrips(trips), 'The schedule alone'),
        ...untimedIf(bench, [path, schedule]),
      ]);
      judge('against the baseline', theirs.seconds / ours.seconds, 'times as fast', { atLeast });
      judgeLimit(theirs, limit);
      await judgeInflation(path, theirs.seconds);
    },
  };
}

interface Recorded {
  files(): string[];
  /** Absent where none is to be had. */
  schedule?: string;
  snapshots: number;
  leastEvents: number;
}

/** These schedules are many times the size of their snapshots, so each case is run with and without. */
function real(name: string, { files, schedule, snapshots, leastEvents }: Recorded, atLeast: number): Case {
  const run = async (bench: Bench): Promise<void> => {
    const all = schedule ? [...files(), sharedPath(schedule)] : files();
    const [theirs, ...ours] = await race(bench, [
      baseline(files(), snapshots),
      tripbook(files(), hasEvents(leastEvents), 'Snapshots alone'),
      ...(schedule ? [tripbook(all, hasEvents(leastEvents), 'With the schedule')] : []),
      ...untimedIf(bench, all),
    ]);
    const limit = bench.urls.untimed ? ours.pop() : undefined;
    ours.forEach(({ seconds }, at) =>
      judge(
        `${at === 0 ? 'alone' : 'with the schedule'}, against the baseline`,
        theirs.seconds / seconds,
        'times as fast',
        { atLeast },
      ),
    );
    judgeLimit(theirs, limit);
  };
  return { name, isReal: true, run };
}

export const CASES: Case[] = [
  simulated('nyc', NYC_DAY, 3),
  simulated('bus-times', { ...CITY_BUSES, style: 'plain' }, 3),
  simulated('bus-delays', { ...CITY_BUSES, style: 'delays' }, 2),
  simulated('gps', { ...CITY_BUSES, style: 'gps' }, 0.5),
  real(
    'nyc-ace',
    {
      files: () => [sharedPath('archives/nyc-ace-2024-02-08.zip')],
      schedule: 'schedules/nyc-subway-2026.zip',
      snapshots: 80,
      leastEvents: 5000,
    },
    1,
  ),
  real(
    'kingston',
    {
      files: () => [sharedPath('archives/kingston-trip-updates.zip')],
      schedule: 'schedules/kingston.zip',
      snapshots: 72,
      leastEvents: 13_500,
    },
    1,
  ),
  real(
    'sydney',
    {
      files: () =>
        readdirSync(sharedPath('agencies/sydney')).map((name) => sharedPath(`agencies/sydney/${name}`)),
      snapshots: 4,
      leastEvents: 100_000,
    },
    0.5,
  ),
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
  ...[{ name: 'measures', run: workMeasures }, ...LONG_CASES].map((long) => ({ ...long, isLong: true })),
];

/** The cases that take minutes and gigabytes. */
import { statSync } from 'node:fs';
import { simulate } from '../../src/simulator/simulate';
import { cachedArchive, cachedDays, cachedSchedule, described } from './archives';
import { eventCount, hasEvents, tripbook } from './contenders';
import { cachedTables } from './positionTables';
import { type Case, judge, megabytes, race } from './race';
import {
  BIG_CITY_DAY,
  BIG_CITY_FLEETS,
  DENSE_DAYS,
  DENSE_GPS_DAY,
  MONTH,
  MONTH_DAY,
  NYC_DAY,
} from './scenarios';
import { workTable } from './tableWork';

/** Each simulated day has a few more than this. */
const EVENTS_IN_A_DAY = 46_000;
const EVENTS_IN_A_GPS_DAY = 100_000;
const EVENTS_IN_A_CITY_DAY = 2_300_000;

async function subwayDays(count: number): Promise<{ days: string[]; schedule: string; events: number }> {
  const simulation = simulate(NYC_DAY);
  const days = await cachedDays(simulation, count);
  described(days[0], `NYC-style snapshots on each of ${count} days`);
  return {
    days: days.map(({ path }) => path),
    schedule: await cachedSchedule(simulation),
    events: count * EVENTS_IN_A_DAY,
  };
}

function bigCity(name: string, count: number, memory?: { atMost: number }): Case {
  return {
    name,
    async run(bench) {
      const simulation = simulate(BIG_CITY_DAY);
      const days = await cachedDays(simulation, count, BIG_CITY_FLEETS);
      described(days[0], 'snapshots of delays a day');
      const files = [...days.map(({ path }) => path), await cachedSchedule(simulation, BIG_CITY_FLEETS)];
      const [lap] = await race(bench, [tripbook(files, hasEvents(count * EVENTS_IN_A_CITY_DAY))]);
      judge('peak memory', lap.memory / 1e6, 'MB above idle', memory);
    },
  };
}

export const LONG_CASES: Case[] = [
  {
    name: 'tables',
    async run(bench) {
      const simulation = simulate(DENSE_GPS_DAY);
      const archive = described(await cachedArchive(simulation, { days: DENSE_DAYS }), 'GPS-only snapshots');
      const { rows, paths } = await cachedTables(simulation, DENSE_DAYS, archive);
      if (rows < 10e6) throw new Error(`The tables have ${rows} rows, short of 10 million.`);
      const sizes = Object.entries(paths).map(
        ([name, path]) => `${megabytes(statSync(path).size)} as ${name}`,
      );
      console.log(`  ${rows.toLocaleString('en')} rows: ${sizes.join('; ')}`);
      const schedule = await cachedSchedule(simulation);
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
    async run(bench) {
      const { days, schedule, events } = await subwayDays(4);
      const [two, one] = await race(bench, [
        tripbook([...days, schedule], hasEvents(events), 'Two workers', '2'),
        tripbook([...days, schedule], hasEvents(events), 'One worker', '1'),
      ]);
      judge('two workers against one', one.seconds / two.seconds, 'times as fast', { atLeast: 1.5 });
    },
  },
  {
    name: 'eighth-day',
    async run(bench) {
      const { days, schedule, events } = await subwayDays(8);
      const [alone, added] = await race(bench, [
        tripbook([days[7], schedule], hasEvents(events / 8), 'Alone'),
        { ...tripbook([days[7]], hasEvents(events), 'After seven'), before: [...days.slice(0, 7), schedule] },
      ]);
      judge('added against alone', added.seconds / alone.seconds, 'times as long', { atMost: 1.5 });
    },
  },
  bigCity('city-day', 1, { atMost: 700 }),
  bigCity('city-week', 7),
  {
    name: 'month',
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

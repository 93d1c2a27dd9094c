import { describe, expect, test } from 'vitest';
import { formatClock } from '../../../base/time';
import { filesToOpen } from '../../../simulator/accuracyCases';
import { simulate } from '../../../simulator/simulate';
import { fileOf, openFiles, parseCsv } from '../../../testing/engine';
import { encodeFeed, recording, T0, update } from '../../../testing/feeds';
import { feedFiles } from '../../../testing/schedules';
import { measureQuery } from '../../../testing/simulatedDays';
import { NO_FILTER } from '../../api';

async function measuring(files) {
  const { engine } = await openFiles(files);
  const report = (query) => engine.measure(measureQuery(query));
  return {
    report,
    total: async (query) => (await report(query)).total,
    csv: async (query) =>
      parseCsv(await (await engine.downloadRows({ table: measureQuery(query), filter: NO_FILTER })).text()),
  };
}

/**
 * Six trips are due out of C every 10 minutes from 12:05, at A 3 minutes later and at B after 3 more. T3 is never
 * shown, and T6 is short of A when the data ends. Each time is [arrival, departure], in seconds from 12:00.
 */
const DUE = { T1: 300, T2: 900, T3: 1500, T4: 2100, T5: 2700, T6: 3300 };
const RAN = {
  T1: { C: [100, 300], A: [480, 500], B: [680, 680] },
  T2: { C: [700, 900], A: [1100, 1130], B: [1330, 1330] },
  T4: { C: [2300, 2460], A: [2700, 2740], B: [2900, 2900] },
  T5: { C: [2500, 2610], A: [2810, 2860], B: [3100, 3100] },
  T6: { C: [3200, 3300], A: [3900, 3910], B: [4100, 4100] },
};
const END = 3600;

const schedule = feedFiles({
  'trips.txt': `route_id,service_id,trip_id,direction_id\n${Object.keys(DUE)
    .map((id) => `R,S,${id},0\n`)
    .join('')}`,
  'stop_times.txt': `trip_id,arrival_time,departure_time,stop_id,stop_sequence\n${Object.entries(DUE)
    .flatMap(([id, start]) =>
      [...'CAB'].map((stop, at) => {
        const clock = formatClock(43_200 + start + 180 * at);
        return `${id},${clock},${clock},${stop},${at + 1}\n`;
      }),
    )
    .join('')}`,
});

function snapshots(isUp: (time: number) => boolean = () => true) {
  const times = Array.from({ length: END / 10 + 1 }, (_, at) => 10 * at).filter(isUp);
  return times.map((now) => {
    const entities = Object.entries(RAN)
      .filter(([, { C, B }]) => now >= C[0] - 60 && now <= B[1])
      .map(([tripId, stops]) => ({
        tripUpdate: {
          trip: { tripId, routeId: 'R', directionId: 0 },
          stopTimeUpdate: Object.entries(stops)
            .filter(([, [, departure]]) => departure >= now)
            .map(([stopId, [arrival, departure]]) => ({
              stopId,
              arrival: { time: T0 + arrival },
              departure: { time: T0 + departure },
            })),
        },
      }));
    return fileOf(`feed_${T0 + now}.pb`, encodeFeed(now, entities));
  });
}

describe('equals values worked out by hand', async () => {
  const { total, report, csv } = await measuring([...snapshots(), ...schedule]);
  const atFirstStop = { stops: ['C'] };

  test('headway, in route order and with none at the last stop', async () => {
    // C: 600, 1560, 150, 690. A: 630, 1610, 120. The unseen T3 keeps the scheduled headway at 600.
    expect(await csv({ measure: 'headway', by: 'stop' })).toMatchObject([
      {
        stop_name: 'Cedar',
        sample_size: '4',
        median: '645',
        p10: '285',
        p90: '1299',
        scheduled_median: '600',
      },
      {
        stop_name: 'Alder',
        sample_size: '3',
        median: '630',
        p10: '222',
        p90: '1414',
        scheduled_median: '600',
      },
    ]);
    expect((await report({ measure: 'headway' })).leftOut.map(({ count }) => count)).toEqual([2, 4, 2]);
  });

  test('a filter picks headways, and never makes new ones', async () => {
    const onlyT5 = { sample_size: 1, median: 150 };
    expect(await total({ measure: 'headway', filter: { ...atFirstStop, text: 'T5' } })).toMatchObject(onlyT5);
    const filter = { ...atFirstStop, from: T0 + 2400, to: T0 + 2700 };
    expect(await total({ measure: 'headway', filter })).toMatchObject(onlyT5);
  });

  test('bunching and wait', async () => {
    expect(await total({ measure: 'bunching' })).toMatchObject({ bunched: 2, bunched_percent: 28.6 });
    // (600² + 1560² + 150² + 690²) / (2 × 3000) = 548.7
    expect(await total({ measure: 'wait', filter: atFirstStop })).toMatchObject({
      mean_wait: 549,
      scheduled_wait: 300,
      excess_wait: 249,
    });
  });

  test('run, dwell, trip and travel times', async () => {
    // 180, 200, 240, 200, and then 180, 200, 160, 240.
    expect(await csv({ measure: 'run', by: 'segment' })).toMatchObject([
      { stop_id: 'C', next_stop_id: 'A', sample_size: '4', median: '200', p10: '186', p90: '228' },
      { stop_id: 'A', next_stop_id: 'B', sample_size: '4', median: '190', scheduled_median: '180' },
    ]);
    // 20, 30, 40, 50.
    expect(await total({ measure: 'dwell' })).toEqual({ sample_size: 4, median: 35, p10: 23, p90: 47 });
    // 380, 430, 440, 490.
    const whole = { sample_size: 4, median: 435, p10: 395, p90: 475, scheduled_median: 360, median_lost: 75 };
    expect(await total({ measure: 'trip_time' })).toEqual(whole);
    expect(await report({ measure: 'travel' })).toMatchObject({
      total: whole,
      travel: { origin: 'C', destination: 'B', destinations: ['A', 'B'] },
    });
    expect(await total({ measure: 'travel', origin: 'A', destination: 'B' })).toMatchObject({ median: 190 });
    expect(await total({ measure: 'travel', origin: 'A', destination: 'C' })).toMatchObject({
      sample_size: 0,
    });
  });

  test('punctuality, by departure at the first stop', async () => {
    // T1 0, 0, 20; T2 0, 20, 70; T4 360, 420, 440; T5 -90, -70, 40; T6 0.
    expect(await total({ measure: 'punctuality' })).toMatchObject({
      sample_size: 13,
      on_time_percent: 61.5,
      early_percent: 15.4,
      late_percent: 23.1,
      median_delay: 20,
    });
    expect(await total({ measure: 'punctuality', early: 90, late: 420 })).toMatchObject({
      early_percent: 0,
      late_percent: 7.7,
    });
  });

  test('trips run', async () => {
    // T6 is due too near the end of the data to be counted.
    const counts = { sample_size: 5, run: 4, never_shown: 1, run_percent: 80 };
    expect(await total({ measure: 'trips_run' })).toMatchObject(counts);
    expect((await report({ measure: 'trips_run', by: 'stop' })).charted).toMatchObject(
      [...'CAB'].map((stop_id) => ({ stop_id, ...counts })),
    );
    expect((await report({ measure: 'trips_run', by: 'hour' })).charted).toMatchObject([
      { hour: 12, run: 4 },
    ]);
  });
});

test('trips run at each stop do not depend on which trips were asked about before', async () => {
  const { report } = await measuring([...snapshots(), ...schedule]);
  const samples = async (text) =>
    (await report({ measure: 'trips_run', by: 'stop', filter: { ...NO_FILTER, text } })).charted.map(
      ({ sample_size, run }) => `${run} of ${sample_size}`,
    );
  expect(await samples('T1')).toEqual(['1 of 1', '1 of 1', '1 of 1']);
  expect(await samples('')).toEqual(['4 of 5', '4 of 5', '4 of 5']);
  expect(await samples('T3')).toEqual(['0 of 1', '0 of 1', '0 of 1']);
});

test('no headway spans an outage, and bunching needs no schedule', async () => {
  const { total } = await measuring(snapshots((time) => time < 1400 || time > 2000));
  // C: 600, 150, 690, so the typical one is 600.
  const filter = { stops: ['C'] };
  expect(await total({ measure: 'headway', filter })).toMatchObject({
    sample_size: 3,
    scheduled_median: NaN,
  });
  expect(await total({ measure: 'bunching', filter })).toMatchObject({ bunched: 1, against_typical: 3 });
  expect(await total({ measure: 'punctuality' })).toMatchObject({ sample_size: 0 });
});

test('a vehicle listed twice, or going the other way, makes no headway', async () => {
  const trips = [
    ['T1', 'bus', 'A@50 B@100'],
    ['T1#bus', '', 'A@55 B@105'],
    ['T2', 'other', 'A@70 C@120'],
    ['T1#later', '', 'A@350 B@400'],
  ];
  const listed = (now) =>
    trips.flatMap(([id, vehicle, stops]) => {
      const ahead = stops.split(' ').filter((stop) => Number(stop.slice(2)) >= now);
      return ahead.length > 0 ? [update(id, ahead.join(' '), vehicle)] : [];
    });
  const times = Array.from({ length: 16 }, (_, at) => 30 * at);
  const { total } = await measuring(recording(Object.fromEntries(times.map((now) => [now, listed(now)]))));
  expect(await total({ measure: 'headway' })).toMatchObject({ sample_size: 1, median: 300 });
});

test.for(['plain', 'gps'] as const)('tracks the simulated truth of a %s feed', async (style) => {
  const simulation = simulate({
    style,
    seed: 5,
    routes: 2,
    stopsPerArm: 4,
    headway: 300,
    faults: { cancelled: 0.1 },
  });
  const { total, report } = await measuring(filesToOpen(simulation, true));
  const { from, to } = simulation.span;
  const [runs, delays]: number[][] = [[], []];
  const departures = new Map<string, number[]>();
  for (const { routeId, directionId, stops } of simulation.truth) {
    stops.forEach((stop, at) => {
      if (stop.outcome !== 'served' || stop.departure < from || stop.departure > to) return;
      delays.push(
        at === 0 ? stop.departure - stop.scheduledDeparture! : stop.arrival - stop.scheduledArrival!,
      );
      if (at === stops.length - 1) return;
      runs.push(stops[at + 1].arrival - stop.departure);
      const visit = stops.slice(0, at).filter(({ stopId }) => stopId === stop.stopId).length;
      const key = `${routeId} ${directionId} ${stop.stopId} ${visit}`;
      departures.set(key, [...(departures.get(key) ?? []), stop.departure]);
    });
  }
  const headways = [...departures.values()].flatMap((times) =>
    times
      .sort((a, b) => a - b)
      .slice(1)
      .map((time, at) => time - times[at]),
  );
  const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
  const add = (values) => values.reduce((a, b) => a + b);
  const expectNear = (found, truth, share) => expect(Math.abs(found / truth - 1)).toBeLessThan(share);

  const headway = await total({ measure: 'headway' });
  expectNear(headway.sample_size, headways.length, 0.03);
  expectNear(headway.median, median(headways), 0.02);
  expect(headway.scheduled_median).toBe(300);
  const wait = add(headways.map((gap) => gap * gap)) / (2 * add(headways));
  expectNear((await total({ measure: 'wait' })).mean_wait, wait, 0.02);
  expectNear((await total({ measure: 'run' })).median, median(runs), 0.1);
  const onTime = (100 * delays.filter((delay) => delay >= -60 && delay <= 120).length) / delays.length;
  expectNear((await total({ measure: 'punctuality', late: 120 })).on_time_percent, onTime, 0.03);

  const due = simulation.truth.filter(
    ({ stops: [{ scheduledDeparture: start }] }) => start! >= from && start! <= to - 600,
  );
  const cancelled = due.filter(({ fate }) => fate === 'cancelled').length;
  const trips = await total({ measure: 'trips_run' });
  expect(cancelled).toBeGreaterThan(2);
  expect(trips.not_run + trips.never_shown).toBe(cancelled);
  expect(
    (await report({ measure: 'headway', by: 'hour' })).charted.map(({ hour }) => hour).slice(0, 2),
  ).toEqual([23, 0]);
});

import { describe, expect, test } from 'vitest';
import { groupBy, sum } from '../../../base/collections';
import { metresBetween } from '../../../base/geo';
import { ANY_PERIOD } from '../../../base/periods';
import { HOUR, MINUTE, serviceDayStart } from '../../../base/time';
import { fileOf, openFiles, parseCsv } from '../../../testing/engine';
import { recording, update } from '../../../testing/feeds';
import { dayNumber, measureQuery, openDays, period } from '../../../testing/simulatedDays';
import { NO_FILTER } from '../../api';

/** Monday to Sunday and Monday again. The last four are a tenth slower, and the Wednesday's recording is cut short. */
const PACES = [1, 1, 1, 1, 1.1, 1.1, 1.1, 1.1];
const SHORT_DAY = 2;
const LIMITS = { early: 60, late: 120 };

const { engine, simulations } = await openDays(
  { seed: 3, startTime: 7.25 * HOUR, duration: 1.5 * HOUR, faults: { cancelled: 0.05 } },
  PACES.map((pace, day) => ({ pace, ...(day === SHORT_DAY && { duration: 30 * MINUTE }) })),
);

/** Every call that really happened during the recordings. */
const CALLS = simulations.flatMap(({ truth, span }, day) => {
  const midnight = serviceDayStart(dayNumber(day), 'America/New_York');
  const timetable = groupBy(
    truth.flatMap(({ routeId, stops }) => stops.map((stop) => ({ ...stop, routeId }))),
    ({ routeId, stopId }) => routeId + stopId,
  );
  return truth.flatMap((run) =>
    run.stops.flatMap((stop, at) => {
      const next = run.stops[at + 1];
      const time = next ? stop.departure : stop.arrival;
      if (stop.outcome !== 'served' || time < span.from || time > span.to) return [];
      const delay =
        at === 0 ? stop.departure - stop.scheduledDeparture! : stop.arrival - stop.scheduledArrival!;
      const apart = timetable
        .get(run.routeId + stop.stopId)!
        .map((other) => stop.scheduledDeparture! - other.scheduledDeparture!);
      const due = Math.min(600, ...apart.filter((seconds) => seconds > 0));
      const hour = Math.floor((time - midnight) / HOUR);
      return [{ ...stop, run, next, time, delay, day, hour, end: span.to, due }];
    }),
  );
});
type Call = (typeof CALLS)[number];

function gapsOf(calls: Call[], lineOf = (call: Call) => call.run.routeId) {
  const leaving = calls.filter(({ next }) => next).sort((a, b) => a.time - b.time);
  const queues = groupBy(
    leaving,
    (call) => `${call.day} ${lineOf(call)} ${call.run.directionId} ${call.stopId}`,
  );
  return [...queues.values()].flatMap((queue) =>
    queue.slice(1).map((call, at) => ({ ...call, gap: call.time - queue[at].time })),
  );
}
const GAPS = gapsOf(CALLS);

const ranked = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
const median = (values: number[]) =>
  (ranked(values, 0.5) -
    ranked(
      values.map((value) => -value),
      0.5,
    )) /
  2;
const shareOf = (items, passes) => (100 * items.filter(passes).length) / items.length;
const waitOf = (gaps: number[]) => sum(gaps.map((gap) => gap * gap)) / (2 * sum(gaps));
const isOnTime = ({ delay }: Call) => delay >= -LIMITS.early && delay <= LIMITS.late;
const near = (found: number, truth: number, within: number) =>
  expect(Math.abs(found - truth), `${found} for ${truth}`).toBeLessThanOrEqual(within);

function expectTrue(figures, passes: (call: Call) => boolean) {
  const [calls, gaps] = [CALLS.filter(passes), GAPS.filter(passes).map(({ gap }) => gap)];
  near(figures.calls, calls.length, 0.03 * calls.length);
  near(figures.on_time_percent, shareOf(calls, isOnTime), 2);
  near(figures.median, median(gaps), 6);
  near(figures.mean_wait, waitOf(gaps), 4);
  near(figures.excess_wait, waitOf(gaps) - waitOf(GAPS.filter(passes).map(({ due }) => due)), 6);
  near(
    figures.bunched_percent,
    shareOf(GAPS.filter(passes), ({ gap, due }) => gap <= due / 2),
    1.5,
  );
}

const serviceUnder = (filter = {}) => engine.service({ ...LIMITS, filter: { ...NO_FILTER, ...filter } });

describe('agrees with the simulator’s true times', () => {
  test('the summary, in all and by route, day and hour', async () => {
    const { total, routes, days, hours, findings } = await serviceUnder();
    expectTrue(total, () => true);
    expect([routes.length, days.length, hours.length]).toEqual([2, 8, 2]);
    for (const { routeId, figures } of routes) expectTrue(figures, ({ run }) => run.routeId === routeId);
    for (const { hour, figures } of hours) expectTrue(figures, (call) => call.hour === hour);
    for (const { day, figures, flaw } of days)
      if (!flaw) expectTrue(figures, (call) => dayNumber(call.day) === day);

    const due = simulations.flatMap(({ truth, span }) =>
      truth.filter(
        ({ stops: [{ scheduledDeparture: start }] }) =>
          start! >= span.from && start! <= span.to - 10 * MINUTE,
      ),
    );
    near(
      total.run_percent,
      shareOf(due, ({ fate }) => fate === 'completed'),
      0.3,
    );
    const onTime = (day) =>
      shareOf(
        CALLS.filter((call) => call.day === day),
        isOnTime,
      );
    const [worst] = [...PACES.keys()].sort((a, b) => onTime(a) - onTime(b));
    expect(findings.find(({ title }) => title === 'Worst day')!.text).toContain(` ${17 + worst} Mar`);
  });

  test('days, days of the week and hours as filters and as groups', async () => {
    expectTrue((await serviceUnder(period(0, 1))).total, ({ day }) => day <= 1);
    expectTrue((await serviceUnder({ weekdays: ['sat', 'sun'] })).total, ({ day }) => day === 5 || day === 6);
    // From 08:00 round to 06:00.
    expectTrue(
      (await serviceUnder({ hours: { from: 8 * HOUR, to: 6 * HOUR } })).total,
      ({ hour }) => hour === 8,
    );
    const { charted } = await engine.measure(measureQuery({ measure: 'wait', by: 'weekday' }));
    expect(charted.map(({ weekday }) => weekday).join()).toBe('mon,tue,wed,thu,fri,sat,sun');
    near(
      Number(charted[0].mean_wait),
      waitOf(GAPS.filter(({ day }) => day % 7 === 0).map(({ gap }) => gap)),
      3,
    );

    const filter = { ...NO_FILTER, weekdays: ['tue' as const], hours: { from: 8 * HOUR, to: 9 * HOUR } };
    for (const name of ['stop_events.csv', 'trips.csv', 'vehicle_positions.csv']) {
      const rows = parseCsv(await (await engine.download(name, { filter })).text());
      expect(new Set(rows.map((row) => row.service_date)), name).toEqual(new Set(['20250318']));
    }
  });

  test('the longest gap and the slowest stretch', async () => {
    const [gap, stretch] = await engine.incidents({ ...LIMITS, filter: NO_FILTER });
    const minutes = Number(/for (\d+) min/.exec(gap.text)![1]);
    const there = GAPS.filter(
      (call) => call.stopId === gap.stop && call.time > gap.filter.from! && call.time < gap.filter.to!,
    );
    near(minutes * MINUTE, Math.max(...there.map((call) => call.gap)), 40);
    expect(minutes * MINUTE).toBeGreaterThan(
      0.85 * Math.max(...GAPS.filter(({ due }) => due < 600).map((call) => call.gap)),
    );

    const places = new Map(
      parseCsv(simulations[0].schedule['stops.txt']).map((row) => [
        row.stop_id,
        [+row.stop_lat, +row.stop_lon] as const,
      ]),
    );
    const runs = CALLS.filter(
      ({ next, run, stopId }) => next && next !== run.stops.at(-1) && stopId !== run.stops[0].stopId,
    );
    const stretches = [
      ...groupBy(runs, ({ run, stopId, next }) => `${run.routeId} ${stopId} ${next.stopId}`).values(),
    ].map((own) => {
      const [{ stopId, next, run }] = own;
      const seconds = median(own.map((call) => call.next.arrival - call.departure));
      return {
        stopId,
        run,
        seconds,
        speed: metresBetween(...places.get(stopId)!, ...places.get(next.stopId)!) / seconds,
      };
    });
    const found = stretches.find(
      ({ stopId, run }) => stopId === stretch.stop && run.routeId === stretch.filter.routes![0],
    )!;
    expect(found.speed).toBeLessThan(1.1 * Math.min(...stretches.map(({ speed }) => speed)));
    const [, whole = 0, rest = 0] = /median of (?:(\d+) min)? ?(?:(\d+) s)?/.exec(stretch.text)!;
    near(MINUTE * Number(whole) + Number(rest), found.seconds, 5);
  });

  const pageOf = async (routes: string[]) =>
    (await engine.routePage({
      ...LIMITS,
      filter: { ...NO_FILTER, routes, direction: 1 },
      origin: null,
      destination: null,
      cover: 85,
    }))!;

  test('a route’s heat maps, delay along it and running times', async () => {
    const { stops, hours, running, travel, directions } = await pageOf(['B']);
    const isOwn = ({ run }: Call) => run.routeId === 'B' && run.directionId === 1;
    const { run } = CALLS.find(isOwn)!;
    expect(stops.map(({ id }) => id)).toEqual(run.stops.map(({ stopId }) => stopId));
    expect(directions[1].towards).toBe(stops.at(-1)!.name);
    for (const { id, cells, delay } of stops) {
      const isHere = (call: Call) => isOwn(call) && call.stopId === id;
      const delays = CALLS.filter(isHere).map((call) => call.delay);
      near(delay.median, median(delays), 8);
      near(delay.p90, ranked(delays, 0.9), 20);
      hours.forEach((hour, at) => {
        const isThen = (call: Call) => isHere(call) && call.hour === hour;
        near(cells[at].delay, median(CALLS.filter(isThen).map((call) => call.delay)), 12);
        if (id !== stops.at(-1)!.id)
          near(cells[at].headway, median(GAPS.filter(isThen).map(({ gap }) => gap)), 12);
      });
    }

    expect([travel.origin, travel.destination]).toEqual([stops[0].id, stops.at(-1)!.id]);
    const whole = CALLS.filter(
      (call) => isOwn(call) && call.stopId === travel.origin && call.run.stops.at(-1)!.arrival < call.end,
    );
    for (const found of running.hours) {
      const times = whole
        .filter(({ hour }) => hour === found.hour)
        .map((call) => call.run.stops.at(-1)!.arrival - call.departure);
      const scheduled = run.stops.at(-1)!.scheduledArrival! - run.stops[0].scheduledDeparture!;
      expect(found.scheduled).toBe(scheduled);
      near(found.count, times.length, 3);
      near(found.median, median(times), 10);
      near(found.covering, ranked(times, 0.85), 15);
      near(
        found.withinSchedule,
        shareOf(times, (time) => time <= scheduled),
        6,
      );
    }
    expect(shareOf(running.trips, ([, seconds]) => seconds <= running.total.covering)).toBeGreaterThanOrEqual(
      85,
    );
  });

  test('pooled routes, at the stops that they share', async () => {
    const { headlines, poolable, routeIds } = await pageOf(['A', 'B']);
    expect([routeIds, poolable]).toEqual([['A', 'B'], ['B']]);
    const leaving = CALLS.filter(({ run, next }) => run.directionId === 1 && next);
    const stops = [...groupBy(leaving, ({ stopId }) => stopId)]
      .filter(([, own]) => new Set(own.map(({ run }) => run.routeId)).size > 1)
      .map(([id]) => id);
    const gaps = gapsOf(leaving, () => '')
      .filter(({ stopId }) => stops.includes(stopId))
      .map(({ gap }) => gap);
    const { total } = await engine.measure(
      measureQuery({ measure: 'wait', pooled: true, filter: { routes: ['A', 'B'], direction: 1, stops } }),
    );
    near(total.mean_wait, waitOf(gaps), 3);
    expect(total.scheduled_wait).toBeLessThan(120);
    expect(headlines.find(({ measure }) => measure === 'wait')!.sample).toBe(
      `${total.sample_size.toLocaleString('en')} headways at ${stops.length} shared stops`,
    );
  });

  test('Compare finds the planted slowdown, in the table and on the map, and leaves out the poor day', async () => {
    const query = measureQuery({ measure: 'run', by: 'segment', compare: [period(0, 3), period(4, 7)] });
    const { comparison } = await engine.measure(query);
    expect(comparison).toMatchObject({
      verdict: 'higher',
      basis: 'days',
      dayCounts: [3, 4],
      leftOutDays: [dayNumber(SHORT_DAY)],
    });
    const runs = (passes) =>
      CALLS.filter((call) => call.next?.arrival <= call.end && passes(call.day)).map(
        ({ next, departure }) => next.arrival - departure,
      );
    near(
      comparison!.change,
      median(runs((day) => day > 3)) - median(runs((day) => day <= 3 && day !== SHORT_DAY)),
      2,
    );

    const rows = parseCsv(await (await engine.downloadRows({ table: query, filter: NO_FILTER })).text());
    const { features } = (await engine.changeMap(query)).changes;
    for (const verdicts of [
      rows.map(({ verdict }) => verdict),
      features.map(({ properties }) => properties.verdict),
    ]) {
      expect(shareOf(verdicts, (verdict) => verdict === 'higher')).toBeGreaterThan(40);
      expect(verdicts).not.toContain('lower');
    }
  });
});

test('Compare holds one day against another by its trips, and says when it cannot tell', async () => {
  const compare = async (a, b, rest = {}) =>
    (await engine.measure(measureQuery({ measure: 'run', figure: 'median_lost', compare: [a, b], ...rest })))
      .comparison;
  expect(await compare(period(0), period(7))).toMatchObject({ basis: 'trips', verdict: 'higher' });
  expect(await compare(period(4, 5), period(6, 7))).toMatchObject({ basis: 'days', verdict: 'cannot tell' });
  expect(await compare(ANY_PERIOD, period(7))).toMatchObject({ dayCounts: [6, 1] });
  expect(await compare(period(0), period(20))).toMatchObject({ verdict: 'too little data' });
  const minutes = { ...period(1), hours: { from: 8 * HOUR, to: 8 * HOUR + 3 * MINUTE } };
  expect(await compare(period(0), minutes, { measure: 'trip_time' })).toMatchObject({
    verdict: 'too little data',
    low: NaN,
  });
});

test('a day that was cut short, or whose vehicles fell silent, is marked and is never the worst', async () => {
  const { charted } = await engine.measure(measureQuery({ by: 'day' }));
  expect(charted.map(({ poor_coverage: flaw }) => flaw !== null)).toEqual(
    PACES.map((_, day) => day === SHORT_DAY),
  );

  // A feed in this style drops a cancelled trip without a word, and lists no trip ahead.
  const silent = await openDays({ style: 'gps', interval: 60 }, [{}, { faults: { cancelled: 0.6 } }, {}, {}]);
  const query = { ...LIMITS, filter: NO_FILTER };
  const { days, trust, findings } = await silent.engine.service(query);
  expect(days.map(({ flaw }) => flaw)).toEqual([
    '',
    expect.stringMatching(/^The feed showed \d\d% of scheduled trips/),
    '',
    '',
  ]);
  expect(trust.concerns).toContain('Coverage is poor on Tue 18 Mar.');
  expect(JSON.stringify([findings, await silent.engine.incidents(query)])).not.toContain('18 Mar');
});

test('without direction_id or a schedule, directions come from the stops, and the report keeps text as text', async () => {
  const end = '<i/onload="x">';
  const trips = [0, 100, 200].flatMap((start) => [
    [`out${start}`, ['A', 'B', 'C', end].map((stop, at) => [stop, start + 40 * (at + 1)])],
    [`back${start}`, [end, 'C', 'B', 'A'].map((stop, at) => [stop, start + 40 * (at + 1)])],
  ]) as [string, [string, number][]][];
  const listed = (now) =>
    trips.flatMap(([id, stops]) => {
      const ahead = stops.filter(([, time]) => time >= now).map((stop) => stop.join('@'));
      return ahead.length > 0 ? [update(id, ahead.join(' '))] : [];
    });
  const times = Array.from({ length: 20 }, (_, at) => 20 * at);
  const { engine, overview, text } = await openFiles([
    fileOf(end.replace('/', ' '), ''),
    ...recording(Object.fromEntries(times.map((now) => [now, listed(now)]))),
  ]);
  const { directions } = overview.routes[0];
  expect(directions.map(({ towards }) => towards).sort()).toEqual([end, 'A']);
  const direction = directions.find(({ towards }) => towards === 'A')!.id as 0 | 1;
  const kept = parseCsv(
    await (await engine.download('trips.csv', { filter: { ...NO_FILTER, direction } })).text(),
  );
  expect(kept.map((trip) => [trip.trip_id, trip.direction_id])).toEqual(
    [0, 100, 200].map((start) => [`back${start}`, '']),
  );
  expect((await engine.measure(measureQuery({ by: 'direction' }))).charted).toMatchObject(
    directions.map(({ towards }) => ({ towards, direction_id: null, median: 100 })),
  );

  const { headlines } = await engine.service({ ...LIMITS, filter: NO_FILTER });
  expect(headlines.map(({ measure }) => measure)).toEqual(['headway', 'wait', 'bunching']);
  const report = await text('report.html');
  expect(report).toContain('&#60;i onload=&#34;x&#34;&#62;');
  expect(report).not.toMatch(/<i\b|<script|src=|href=|url\(/);
});

test('the report gives the filtered summary', async () => {
  const filter = { ...NO_FILTER, routes: ['B'], weekdays: ['sat' as const, 'sun' as const, 'mon' as const] };
  const report = await (await engine.download('report.html', { filter, limits: LIMITS })).text();
  for (const { value, sample } of (await serviceUnder(filter)).headlines)
    expect(report).toMatch(new RegExp(`<dd>${value}</dd>.*?<dd>${sample.replaceAll('+', '\\+')}</dd>`));
  expect(report).toContain('Routes: B · When: Mon, Sat, Sun');
  expect(report.match(/<th scope="row">[AB] /g)).toEqual(['<th scope="row">B ']);
  expect(report.match(/<rect/g)).toHaveLength(4 * 4);
  expect(report.match(/(?<=<h2>)[^<]+/g)).toEqual([
    'Findings',
    'Over time',
    'Routes',
    'Data quality',
    'Method',
  ]);
});

import { expect, test } from 'vitest';
import { DAY, HOUR } from '../../base/time';
import { testEngine } from '../../testing/engine';
import { NO_FILTER } from '../api';

test('the sample’s stringline draws served calls only, over the schedule, in a bounded window', async () => {
  const engine = testEngine();
  const overview = await engine.openSample();
  expect(overview.scheduledTrips.unseen).toBeGreaterThan(0);
  expect(overview.issueSources).toContain(overview.schedules[0].name);

  const firstMorning = { from: overview.span!.from - HOUR, to: overview.span!.from + 2 * HOUR };
  const query = { ...NO_FILTER, ...firstMorning, near: null };
  const { line, traces, spacing, window } = await engine.stringline(query);
  expect(spacing).toBe('distance');
  expect(traces.some(({ kind }) => kind === 'scheduled')).toBe(true);
  const filter = {
    ...NO_FILTER,
    ...firstMorning,
    routes: [line!.routeId],
    direction: line!.directionId as 0 | 1,
  };
  const { columns, rows } = await engine.rows({ table: 'stop_events', filter }, 0, 10_000);
  const cell = (row, name) => row[columns.findIndex((column) => column.name === name)];
  const calls = (action: RegExp) =>
    rows
      .filter((row) => action.test(cell(row, 'action')) && cell(row, 'arrival_time'))
      .map((row) => ['unique_trip_id', 'stop_order', 'arrival_time'].map((name) => cell(row, name)).join());
  const drawn = traces
    .filter(({ kind }) => kind === 'observed')
    .flatMap(({ id, strokes }) => strokes.flat().map(({ order, arrival }) => [id, order, arrival].join()));
  expect(calls(/EN_ROUTE/).length).toBeGreaterThan(0);
  expect(new Set(drawn)).toEqual(new Set(calls(/^STOPPED/)));

  const month = await engine.stringline({ ...query, from: window.to + 10 * DAY, to: window.to + 40 * DAY });
  expect(month.window.to - month.window.from).toBe(DAY);
  expect(month.traces).toEqual([]);
});

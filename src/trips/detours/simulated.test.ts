import { expect, test } from 'vitest';
import { simulate } from '../../simulator/simulate';
import { fileOf, filesOf, openFiles } from '../../testing/engine';

test('simulated detours, announced on the way, give the true stops at about the true times', async () => {
  const simulation = simulate({ style: 'modified', routes: 2, duration: 3600, faults: { rerouted: 0.5 } });
  const schedule = Object.entries(simulation.schedule).map(([name, text]) => fileOf(`gtfs/${name}`, text));
  const { csv } = await openFiles([...schedule, ...filesOf(simulation.snapshots())]);
  const events = await csv('stop_events.csv');
  const { from, to } = simulation.span;
  const detoured = simulation.truth.filter(
    ({ faults, stops }) =>
      faults.includes('rerouted') && stops[0].arrival > from && stops.at(-1)!.departure < to - 60,
  );
  expect(detoured.length).toBeGreaterThan(3);
  for (const { scheduledTripId, stops } of detoured) {
    const own = events.filter(({ scheduled_trip_id }) => scheduled_trip_id === scheduledTripId);
    const served = own.filter(({ action }) => action !== 'SKIPPED');
    expect(served.map(({ stop_id }) => stop_id)).toEqual(stops.map(({ stopId }) => stopId));
    expect(own.length - served.length).toBe(2);
    expect(served.filter(({ delay }) => delay === '')).toEqual([]);
    const errors = served.map(({ arrival_time }, at) => Math.abs(Number(arrival_time) - stops[at].arrival));
    expect(Math.max(...errors.slice(1))).toBeLessThan(30);
  }
  const codes = (await csv('issues.csv')).map(({ code }) => code);
  expect(codes.filter((code) => /Modifications|Shape|Unknown/.test(code))).toEqual([]);
});

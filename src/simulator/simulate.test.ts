import { unzipSync } from 'fflate';
import bindings from 'gtfs-realtime-bindings';
import { describe, expect, test } from 'vitest';
import { CORRUPTIONS } from './options';
import { sampleFiles } from './sample';
import { median } from './score';
import { simulate } from './simulate';

const { FeedMessage } = bindings.transit_realtime;
const SMALL = { routes: 4, stopsPerArm: 4, headway: 900, duration: 3600, startTime: 23.5 * 3600 };

const decode = (bytes) => FeedMessage.toObject(FeedMessage.decode(bytes), { longs: Number, arrays: true });
const messages = (simulation) => Array.from(simulation.snapshots(), ({ bytes }) => decode(bytes));
const updates = (message) => message.entity.flatMap((entity) => entity.tripUpdate ?? []);
const vehicles = (message) => message.entity.flatMap((entity) => entity.vehicle ?? []);
const increasing = (values) => values.every((value, i) => i === 0 || value > values[i - 1]);
const unique = (values) => new Set(values).size === values.length;
const table = (simulation, name) => {
  const [columns, ...rows] = simulation.schedule[name]
    .trimEnd()
    .split('\r\n')
    .map((line) => line.split(','));
  return rows.map((cells) => Object.fromEntries(columns.map((column, i) => [column, cells[i]])));
};

test('the same options give the same bytes, and another seed gives others', () => {
  const last = (seed) => [...simulate({ ...SMALL, duration: 60, seed }).snapshots()].at(-1).bytes;
  expect(last(3)).toEqual(last(3));
  expect(last(3)).not.toEqual(last(4));
});

test('refuses a city that it cannot build', () => {
  expect(() => simulate({ routes: 1 })).toThrow('routes must be a whole number from 2 to 26, not 1.');
});

describe('a fault-free plain feed', () => {
  const simulation = simulate(SMALL);
  const all = messages(simulation);
  const runs = new Map(simulation.truth.map((run) => [run.tripIds[0], run]));

  test('has a schedule whose references hold, with a loop, a branch, gaps and times past midnight', () => {
    const ids = (name, column) => new Set(table(simulation, name).map((row) => row[column]));
    const platforms = table(simulation, 'stops.txt').filter((stop) => stop.location_type === '0');
    expect(ids('stop_times.txt', 'stop_id')).toEqual(new Set(platforms.map((stop) => stop.stop_id)));
    expect(ids('stop_times.txt', 'trip_id')).toEqual(ids('trips.txt', 'trip_id'));
    expect(ids('trips.txt', 'shape_id')).toEqual(ids('shapes.txt', 'shape_id'));
    expect(ids('trips.txt', 'shape_id').size).toBe(2 * SMALL.routes + 2);
    expect(simulation.schedule['stop_times.txt']).toMatch(/,25:\d\d:\d\d,/);
    expect(simulation.truth.some(({ stops }) => stops[0].stopId === stops.at(-1).stopId)).toBe(true);
    expect(simulation.truth.some(({ stops }) => stops.at(-1).sequence > stops.length)).toBe(true);
  });

  test('has vehicles that are in one place at a time', () => {
    for (const id of new Set(simulation.truth.map((run) => run.vehicleId))) {
      const stops = simulation.truth.filter((run) => run.vehicleId === id).flatMap((run) => run.stops);
      expect(increasing(stops.flatMap((stop) => [stop.arrival, stop.departure]))).toBe(true);
    }
  });

  test('lists exactly the stops not yet left, in order, under unique IDs', () => {
    for (const message of all) {
      expect(unique(message.entity.map((entity) => entity.id))).toBe(true);
      expect(unique(vehicles(message).map(({ vehicle }) => vehicle.id))).toBe(true);
      for (const { trip, stopTimeUpdate, timestamp } of updates(message)) {
        const left = runs.get(trip.tripId).stops.filter((stop) => stop.departure > timestamp);
        expect(stopTimeUpdate.map((s) => `${s.stopSequence} ${s.stopId}`).join()).toBe(
          left.map((s) => `${s.sequence} ${s.stopId}`).join(),
        );
        expect(
          increasing(
            stopTimeUpdate.flatMap((s) => [s.arrival ?? [], s.departure ?? []].flat().map((e) => e.time)),
          ),
        ).toBe(true);
      }
    }
  });

  test('puts a standing vehicle at its stop, at the time it stood there', () => {
    const places = new Map(table(simulation, 'stops.txt').map((stop) => [stop.stop_id, stop]));
    const standing = all.flatMap(vehicles).filter((vehicle) => vehicle.currentStatus === 1);
    expect(standing.length).toBeGreaterThan(100);
    for (const { trip, stopId, currentStopSequence, timestamp, position } of standing) {
      const stop = runs.get(trip.tripId).stops.find(({ sequence }) => sequence === currentStopSequence);
      expect(stop.arrival <= timestamp && timestamp < stop.departure).toBe(true);
      expect(
        Math.hypot(
          position.latitude - places.get(stopId).stop_lat,
          position.longitude - places.get(stopId).stop_lon,
        ),
      ).toBeLessThan(0.0006);
    }
  });

  test('predicts better as the vehicle nears, and never perfectly', () => {
    const predictions = all.flatMap(updates).flatMap(({ trip, stopTimeUpdate, timestamp }) =>
      stopTimeUpdate
        .filter((s) => s.arrival)
        .map((s) => {
          const { arrival } = runs.get(trip.tripId).stops.find(({ sequence }) => sequence === s.stopSequence);
          return { toGo: arrival - timestamp, error: Math.abs(s.arrival.time - arrival) };
        }),
    );
    const error = (from, to) =>
      median(predictions.filter(({ toGo }) => toGo > from && toGo <= to).map((p) => p.error));
    expect(increasing([0, error(0, 30), error(60, 180), error(600, 1200)])).toBe(true);
  });
});

test('the nyct style lists trips ahead, renames some at dispatch and carries train IDs', () => {
  const simulation = simulate({ ...SMALL, style: 'nyct' });
  const all = messages(simulation);
  const ahead = all.flatMap((m) =>
    vehicles(m)
      .filter((v) => v.currentStatus === undefined)
      .map((v) => v.timestamp - m.header.timestamp),
  );
  expect(ahead.length).toBeGreaterThan(100);
  expect(ahead.every((seconds) => seconds > 0)).toBe(true);
  expect(all.flatMap(updates).every(({ trip }) => /^\d{6}_[A-D]\.\.[NS]$/.test(trip.tripId))).toBe(true);
  expect(simulation.truth.some((run) => run.tripIds.length === 2)).toBe(true);
  const text = Array.from(simulation.snapshots(), ({ bytes }) => new TextDecoder().decode(bytes)).join();
  for (const first of '01=') expect(text).toMatch(new RegExp(`${first}[A-D] \\d{4}\\+? \\w{3}/\\w{3}`));
});

describe('faults', () => {
  /** Each trip_id's trip update in every snapshot, `undefined` where it has none. */
  const histories = (all) =>
    [...new Set(all.flatMap(updates).map(({ trip }) => trip.tripId))].map((id) =>
      all.map((m) => updates(m).find(({ trip }) => trip.tripId === id)),
    );
  const presence = (history) => history.map((update) => (update ? 'x' : '-')).join('');
  const anyHistory = (holds) => (all) => histories(all).some(holds);
  const anyUpdate = (holds) => (all) => all.flatMap(updates).some(holds);
  const stopsLeft = (update) => update?.stopTimeUpdate.length;
  const SIGNS = {
    renamed: anyUpdate(({ trip }) => trip.tripId.startsWith('X')),
    missing: anyHistory((history) => presence(history).includes('x--x')),
    vanishing: anyHistory((history) =>
      history.some((update, i) => i > 0 && !update && stopsLeft(history[i - 1]) > 2),
    ),
    cancelled: anyUpdate(({ trip }) => trip.scheduleRelationship === 3),
    skippedStops: anyUpdate(({ stopTimeUpdate }) => stopTimeUpdate.some((s) => s.scheduleRelationship === 1)),
    rerouted: anyUpdate(({ stopTimeUpdate }) =>
      stopTimeUpdate.some((s) => s.arrival && s.arrival.delay === undefined),
    ),
    steppingBack: anyHistory((history) =>
      history.some((update, i) => stopsLeft(update) > stopsLeft(history[i - 1])),
    ),
    sharedId: (all) => all.some((message) => !unique(updates(message).map(({ trip }) => trip.tripId))),
    reusedId: anyHistory((history) => /x-{20,}x/.test(presence(history))),
    lingering: anyUpdate((update) => stopsLeft(update) === 0),
    outages: (all) => all.some((message, i) => message.header.timestamp - all[i - 1]?.header.timestamp > 300),
  };
  const clean = messages(simulate(SMALL));

  test.each(Object.entries(SIGNS))('%s shows in the feed only when asked for', (fault, shows) => {
    expect(shows(clean)).toBe(false);
    expect(shows(messages(simulate({ ...SMALL, faults: { [fault]: 0.5 } })))).toBe(true);
  });

  test.each(CORRUPTIONS)('%s files are damaged in that way, and no others are', (corruption) => {
    const simulation = simulate({
      ...SMALL,
      duration: 900,
      faults: { corrupt: 0.2 },
      corruptions: [corruption],
    });
    const seen = [];
    const diagnose = (bytes) => {
      if (bytes.length === 0) return 'empty';
      if (bytes[0] === '<'.charCodeAt(0)) return 'html';
      try {
        const time = decode(bytes).header.timestamp;
        if (time === undefined) return 'undated';
        const previous = seen.at(-1);
        seen.push(time);
        return time === previous ? 'duplicate' : time < previous ? 'out_of_order' : null;
      } catch {
        return 'truncated';
      }
    };
    const files = Array.from(simulation.snapshots(), ({ name, bytes }) => ({
      name,
      corruption: diagnose(bytes),
    }));
    expect(unique(files.map(({ name }) => name))).toBe(true);
    expect(simulation.corruptFiles.length).toBeGreaterThan(0);
    expect(files.filter((file) => file.corruption)).toEqual(simulation.corruptFiles);
  });
});

test('the sample is two zips that say they are simulated, with GPS and alerts', async () => {
  const files = sampleFiles();
  expect(files.map(({ path }) => path)).toEqual(['simulated-realtime.zip', 'simulated-schedule.zip']);
  const [realtime, schedule] = await Promise.all(
    files.map(async ({ blob }) => unzipSync(new Uint8Array(await blob.arrayBuffer()))),
  );
  const last = (feed) => decode(Object.entries(realtime).findLast(([name]) => name.includes(feed))[1]);
  expect(vehicles(last('trips'))[0].position.latitude).toBeCloseTo(40.4, 0);
  expect(last('alerts').entity[0].alert.headerText.translation[0].text).toContain('simulated');
  expect(Object.keys(schedule)).toContain('stop_times.txt');
});

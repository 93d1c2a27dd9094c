import bindings from 'gtfs-realtime-bindings';
import { expect, test } from 'vitest';
import { parseCsv } from '../testing/csv';
import { simulate } from './simulate';

const { FeedMessage } = bindings.transit_realtime;
const SMALL = { routes: 4, stopsPerArm: 4, headway: 1200, duration: 1800, startTime: 23.75 * 3600 };

function publish(style, options = {}) {
  const simulation = simulate({ ...SMALL, style, ...options });
  const messages = Array.from(simulation.snapshots(), ({ bytes }) =>
    FeedMessage.toObject(FeedMessage.decode(bytes), { longs: Number, arrays: true }),
  );
  const all = (kind) =>
    messages.flatMap(({ header, entity }) =>
      entity.flatMap(({ [kind]: item }) => {
        const run = simulation.truth.find(({ tripIds }) => tripIds[0] === item?.trip.tripId);
        return item ? { ...item, run, now: header.timestamp - simulation.scenario.lag } : [];
      }),
    );
  const [updates, vehicles] = [all('tripUpdate'), all('vehicle')];
  expect(updates.length + vehicles.length).toBeGreaterThan(300);
  return { simulation, messages, updates, vehicles };
}

const nextStop = ({ run, now }) => run.stops.find((stop) => stop.departure > now);
const keyOf = ({ now, trip }) => `${now} ${trip.tripId}`;

/** Each plain update's delays at each stop, which the styles with delays alone must agree with. */
function plainDelays(options?) {
  const { updates } = publish('plain', options);
  return new Map(
    updates.map((update) => [
      keyOf(update),
      update.stopTimeUpdate.map((s) => [s.stopSequence, s.arrival?.delay, s.departure?.delay]),
    ]),
  );
}

test('kept lists every stop, the past ones with their true times, until after the end', () => {
  const { updates } = publish('kept');
  for (const { run, now, stopTimeUpdate } of updates) {
    const past = run.stops.filter((stop) => stop.departure <= now);
    expect(stopTimeUpdate.length).toBe(run.stops.length);
    expect(stopTimeUpdate.slice(0, past.length).map((s) => [s.arrival.time, s.departure.time])).toEqual(
      past.map((stop) => [stop.arrival, stop.departure]),
    );
  }
  expect(updates.some((update) => !nextStop(update))).toBe(true);
});

test('passed gives the latest true event alone', () => {
  for (const { run, now, stopTimeUpdate, timestamp } of publish('passed').updates) {
    const stop = run.stops.findLast(({ arrival }) => arrival <= now);
    const event = stop.departure <= now && stop !== run.stops.at(-1) ? 'departure' : 'arrival';
    expect(stopTimeUpdate).toMatchObject([{ stopSequence: stop.sequence, [event]: { time: stop[event] } }]);
    expect(timestamp).toBe(stop[event]);
  }
});

test('next and status name the first stop not yet left', () => {
  for (const update of publish('next').updates)
    expect(update.stopTimeUpdate.map((s) => s.stopSequence)).toEqual([nextStop(update).sequence]);
  for (const vehicle of publish('status').vehicles) {
    const { stopId, arrival } = nextStop(vehicle);
    expect([vehicle.stopId, vehicle.currentStatus === 1, vehicle.position]).toEqual([
      stopId,
      arrival <= vehicle.now,
      undefined,
    ]);
  }
});

test('delays has no times, and stop_sequence only at stops visited twice', () => {
  const expected = plainDelays();
  for (const update of publish('delays').updates) {
    const stopTimes = update.stopTimeUpdate;
    const twice = ({ stopId }) => update.run.stops.filter((stop) => stop.stopId === stopId).length > 1;
    expect(stopTimes.map((s) => [s.arrival?.delay, s.departure?.delay])).toEqual(
      expected.get(keyOf(update)).map((delays) => delays.slice(1)),
    );
    expect(stopTimes.some((s) => s.arrival?.time || s.departure?.time)).toBe(false);
    expect(stopTimes.every((s) => twice(s) === 'stopSequence' in s)).toBe(true);
  }
});

test('delaysSparse, propagated, gives every delay up to its NO_DATA', () => {
  const options = { faults: { skippedStops: 0.5 } };
  const expected = plainDelays(options);
  const { updates } = publish('delaysSparse', options);
  for (const update of updates) {
    let carried;
    for (const [sequence, arrival, departure] of expected.get(keyOf(update))) {
      const given = update.stopTimeUpdate.find((s) => s.stopSequence === sequence);
      if (given?.scheduleRelationship === 2) break;
      expect(given?.scheduleRelationship === 1).toBe(arrival === undefined && departure === undefined);
      if (arrival !== undefined) expect((carried = given?.arrival.delay ?? carried)).toBe(arrival);
      if (departure !== undefined) expect((carried = given?.departure.delay ?? carried)).toBe(departure);
    }
  }
  const stopTimes = updates.flatMap((update) => update.stopTimeUpdate);
  expect(new Set(stopTimes.map((s) => s.scheduleRelationship))).toEqual(new Set([undefined, 1, 2]));
  expect(stopTimes.length).toBeLessThan(3 * updates.length);
});

test('tripDelay gives the delay of the next event, and no stops', () => {
  const expected = plainDelays();
  for (const update of publish('tripDelay').updates) {
    const [, arrival, departure] = expected.get(keyOf(update))[0];
    const standing = nextStop(update).arrival <= update.now;
    expect(update.delay).toBe(standing ? (departure ?? arrival) : (arrival ?? departure));
    expect(update.stopTimeUpdate).toEqual([]);
  }
});

test('gps has old fixes, repeats, rare outliers and layovers, and each vehicle once', () => {
  const { simulation, vehicles } = publish('gps', { duration: 7200 });
  const distinct = (key) => new Set(vehicles.map(key)).size;
  const fixes = distinct((v) => `${v.vehicle.id} ${v.timestamp}`);
  expect(distinct((v) => `${v.vehicle.id} ${v.now}`)).toBe(vehicles.length);
  expect(fixes / vehicles.length).toBeCloseTo(0.97, 1);
  expect(fixes).toBeLessThan(vehicles.length);
  expect(distinct((v) => `${v.vehicle.id} ${v.timestamp} ${v.position.latitude}`)).toBe(fixes);
  expect(vehicles.every((v) => v.timestamp <= v.now && !v.stopId && !v.currentStopSequence)).toBe(true);

  const places = new Map(parseCsv(simulation.schedule['stops.txt']).map((stop) => [stop.stop_id, stop]));
  const waiting = vehicles.filter((v) => v.timestamp < v.run.stops[0].arrival);
  const wild = waiting.filter(({ run, position }) => {
    const place = places.get(run.stops[0].stopId);
    return Math.hypot(position.latitude - place.stop_lat, position.longitude - place.stop_lon) > 0.001;
  });
  expect(wild.length).toBeGreaterThan(0);
  expect(wild.length).toBeLessThan(waiting.length / 50);
});

test('differential, applied in order, gives what the full feed says', () => {
  const full = publish('plain', { vehicleEntities: false });
  const { messages, updates } = publish('differential');
  const state = new Map();
  messages.forEach(({ header, entity }, i) => {
    for (const { id, isDeleted, tripUpdate } of entity) {
      if (isDeleted) expect(state.delete(id)).toBe(true);
      else state.set(id, tripUpdate.stopTimeUpdate);
    }
    expect(header.incrementality).toBe(1);
    expect(state).toEqual(new Map(full.messages[i].entity.map((e) => [e.id, e.tripUpdate.stopTimeUpdate])));
  });
  expect(updates.length).toBeLessThan(0.8 * full.updates.length);
});

test('separate has two streams at different moments, and a start date in one', () => {
  const { updates, vehicles } = publish('separate');
  const moments = new Set(updates.map(({ now }) => now));
  expect(updates.every(({ trip }) => trip.startDate)).toBe(true);
  expect(vehicles.some(({ now, trip }) => moments.has(now) || trip.startDate)).toBe(false);
});

test('nameless tells trips apart without a trip_id', () => {
  const { simulation, updates } = publish('nameless');
  expect(updates.some(({ trip }) => 'tripId' in trip)).toBe(false);
  expect(new Set(updates.map(({ trip }) => JSON.stringify(trip))).size).toBe(simulation.truth.length);
});

test('a schedule without shapes has no word of them', () => {
  expect(JSON.stringify(simulate({ ...SMALL, shapes: false }).schedule)).not.toContain('shape');
});

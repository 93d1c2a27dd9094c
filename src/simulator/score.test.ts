import { describe, expect, test } from 'vitest';
import { scoreAccuracy } from './score';

const stop = (stopId, arrival, outcome = 'served') => ({ stopId, arrival, departure: arrival + 20, outcome });
const run = (tripIds, start, stopIds = 'ABCDA') => ({
  tripIds,
  stops: [...stopIds].map((id, i) => stop(id, start + 100 * i)),
});
const world = (truth, more = {}) => ({
  truth,
  span: { from: 1000, to: 9000 },
  outages: [],
  scenario: { lag: 0 },
  ...more,
});
const rowsOf = ({ tripIds, stops }, unique) =>
  stops.map(({ stopId, arrival, departure }) => ({
    unique_trip_id: unique,
    trip_id: tripIds[0],
    stop_id: stopId,
    action: 'STOPPED_OR_SKIPPED',
    minimum_time: String(arrival - 10),
    maximum_time: String(departure + 10),
    latest_information_time: String(departure + 10),
    arrival_time: String(arrival),
  }));

const first = run(['one', 'renamed'], 2000);
const second = run(['two'], 2600);
const right = () => [...rowsOf(first, 'u1'), ...rowsOf(second, 'u2')];
const score = (rows) => scoreAccuracy(world([first, second]), rows);
const changing = (index, change) => right().map((row, i) => (i === index ? { ...row, ...change } : row));
const PERFECT = { found: 1, invented: 0, onePiece: 1, windowsOverlapping: 1, medianArrivalError: 0 };

describe('scoreAccuracy', () => {
  test('gives full marks to the truth, loops included', () => {
    expect(score(right())).toMatchObject({ ...PERFECT, counts: { realStops: 10, servedRows: 10, runs: 2 } });
  });

  test('knows a run with no trip_id by its scheduled trip, or else by route, direction and time', () => {
    const nameless = [first, second].map((each, i) => ({
      ...each,
      tripIds: [],
      scheduledTripId: `T${i}`,
      routeId: 'R',
      directionId: 1,
    }));
    const found = (change) =>
      scoreAccuracy(
        world(nameless),
        right().map((row) => ({ ...row, trip_id: '', ...change })),
      ).found;
    expect(found({ route_id: 'R', direction_id: '1' })).toBe(1);
    expect(found({ route_id: 'R', direction_id: '0' })).toBe(0);
    expect(found({ route_id: 'R', direction_id: '1', scheduled_trip_id: 'T0' })).toBe(0.5);
  });

  test('gives no marks to no rows', () => {
    expect(score([])).toMatchObject({ found: 0, onePiece: 0, invented: NaN, medianArrivalError: NaN });
  });

  test.each(['ABANDONED', 'SKIPPED', 'EN_ROUTE_TO'])('does not count a stop called %s as found', (action) => {
    const accuracy = score(changing(1, { action }));
    expect(accuracy).toMatchObject({ found: 0.9, invented: 0 });
    expect(accuracy.misses.notFound).toEqual([{ run: first, stop: first.stops[1] }]);
  });

  test.each([{ stop_id: 'Z' }, { arrival_time: '8000' }])('calls a row with %o invented', (change) => {
    expect(score(changing(1, change))).toMatchObject({ found: 0.9, invented: 0.1 });
  });

  test('calls a second row for a stop, and a trip that never was, invented', () => {
    expect(score([...right(), right()[1]]).invented).toBe(1 / 11);
    expect(score([...right(), ...rowsOf(run(['ghost'], 5000), 'u3')]).invented).toBe(5 / 15);
  });

  test.each(['skipped', 'unreached'])('calls a row for a %s stop invented', (outcome) => {
    const cut = { ...first, stops: first.stops.with(3, stop('D', 2300, outcome)) };
    expect(scoreAccuracy(world([cut]), rowsOf(first, 'u1'))).toMatchObject({ found: 1, invented: 0.2 });
  });

  test('expects no stop outside the recording or in an outage, and allows none from after it', () => {
    const short = world([first], { span: { from: 2050, to: 2350 }, outages: [{ from: 2150, to: 2250 }] });
    expect(scoreAccuracy(short, rowsOf(first, 'u1'))).toMatchObject({
      found: 1,
      invented: 0.2,
      counts: { realStops: 2 },
    });
  });

  test('sees a run split at its new ID', () => {
    const rows = right().map((row, i) =>
      i === 3 || i === 4 ? { ...row, unique_trip_id: 'u3', trip_id: 'renamed' } : row,
    );
    expect(score(rows)).toMatchObject({ found: 1, onePiece: 0.5 });
  });

  test('counts a leftover trip with no served stop as a second piece', () => {
    const leftover = rowsOf(first, 'u3').map((row) => ({ ...row, action: 'ABANDONED' }));
    expect(score([...right(), ...leftover])).toMatchObject({ found: 1, invented: 0, onePiece: 0.5 });
  });

  test('fails both of two runs that were merged', () => {
    const merged = right().map((row) => ({ ...row, unique_trip_id: 'u1', trip_id: 'one' }));
    expect(score(merged)).toMatchObject({ found: 0.5, invented: 0.5, onePiece: 0 });
  });

  test('tells apart runs with one ID by their times', () => {
    const twin = run(['one'], 2060);
    const rows = [...rowsOf(twin, 'u2'), ...rowsOf(first, 'u1')];
    expect(scoreAccuracy(world([first, twin]), rows)).toMatchObject(PERFECT);
  });

  test.each([
    ['2121', '2150', 0.9],
    ['2070', '2099', 0.9],
    ['2115', '2105', 0.9],
    ['', '', 0.9],
    ['2120', '2150', 1],
    ['', '2100', 1],
  ])(
    'judges the window from "%s" to "%s" against a stay from 2100 to 2120',
    (minimum_time, maximum_time, share) => {
      expect(score(changing(1, { minimum_time, maximum_time })).windowsOverlapping).toBe(share);
    },
  );

  test('takes the median of absolute errors, and an empty estimate as infinite', () => {
    const off = right().map((row, i) => ({
      ...row,
      arrival_time: String(Number(row.arrival_time) + (i % 2 ? i : -i)),
    }));
    expect(score(off).medianArrivalError).toBe(4.5);
    expect(score(right().map((row) => ({ ...row, arrival_time: '' }))).medianArrivalError).toBe(Infinity);
  });
});

import { describe, expect, test } from 'vitest';
import { NAMELESS, scoreNameless } from '../testing/field/nameless';
import { openRecording, RECORDINGS } from '../testing/field/recordings';
import {
  agreement,
  impossibleRuns,
  isTimedCall,
  runsBetweenStops,
  scoreBoston,
  scorePortland,
  segmentsBeatingATrain,
} from '../testing/field/scores';
import { hasSharedData } from '../testing/sharedData';

describe.skipIf(!hasSharedData)('on real recordings', () => {
  test('Portland’s GPS gives the times that its buses logged', async () => {
    const { all, opened, closed } = scorePortland((await openRecording(RECORDINGS.trimet)).events);
    expect(opened.arrival.median).toBeLessThanOrEqual(4);
    expect(Math.abs(opened.arrival.lean)).toBeLessThanOrEqual(3);
    expect(Math.abs(opened.dwell.lean)).toBeLessThanOrEqual(6);
    expect(closed.arrival.median).toBeLessThanOrEqual(2);
    expect(all.withinMargin).toBeGreaterThanOrEqual(0.85);
    expect(all.withinMargin).toBeLessThanOrEqual(0.95);
  });

  test.each([RECORDINGS.mbtaPositions, RECORDINGS.mbtaBoth])(
    '$name: every call, with its departure',
    async (recording) => {
      const { found, departure } = scoreBoston((await openRecording(recording)).events);
      expect(found).toBeGreaterThanOrEqual(0.995);
      expect(departure.median).toBeLessThanOrEqual(5);
    },
  );

  test('New York’s trains make no run that a train could not', async () => {
    const { events, schedule } = await openRecording(RECORDINGS.ace);
    const runs = runsBetweenStops(events, schedule);
    expect(runs.length).toBeGreaterThanOrEqual(2228);
    expect(impossibleRuns(runs)).toEqual([]);
    expect(segmentsBeatingATrain(runs)).toEqual([]);
  });

  test('Kingston’s updates and positions agree, and together lose nothing', async () => {
    const [updates, gps, both] = [
      await openRecording(RECORDINGS.kingstonUpdates),
      await openRecording(RECORDINGS.kingstonGps),
      await openRecording(RECORDINGS.kingstonBoth),
    ];
    for (const { events, schedule } of [updates, both])
      expect(impossibleRuns(runsBetweenStops(events, schedule))).toEqual([]);
    expect(agreement(gps.events, updates.events).median).toBeLessThanOrEqual(8);
    // Positions alone also follow a vehicle through an outage, to within minutes.
    const seen = gps.events.filter((row) => Number(row.arrival_margin) <= 120);
    expect(agreement(seen, both.events).found).toBeGreaterThanOrEqual(0.99);
    expect(agreement(gps.events, both.events).median).toBeLessThanOrEqual(2);
    const ids = (await both.csv('trips.csv')).map((trip) => trip.trip_id);
    expect(ids.filter((id, at) => ids.indexOf(id) !== at)).toEqual([]);
  });

  test('Washington’s buses stand at far fewer stops than they say', async () => {
    const calls = (await openRecording(RECORDINGS.wmata)).events.filter(isTimedCall);
    expect(calls.length).toBeGreaterThan(5500);
    expect(calls.filter(({ action }) => action === 'STOPPED_AT').length / calls.length).toBeLessThan(0.5);
  });

  test('Washington’s buses that are under way when its table begins are partial', async () => {
    const { csv, events } = await openRecording(RECORDINGS.wmata);
    const start = Math.min(...(await csv('trips.csv')).map((trip) => Number(trip.first_seen_time)));
    const joined = (await csv('trips.csv')).filter(
      (trip) =>
        trip.first_seen_time - start < 60 &&
        events.find((row) => row.unique_trip_id === trip.unique_trip_id).stop_sequence > 5,
    );
    expect(joined.length).toBeGreaterThan(10);
    expect(joined.filter(({ status }) => status === 'complete')).toEqual([]);
  });

  test('Boston’s stays count where no speed contradicts them', async () => {
    const { events } = await openRecording(RECORDINGS.mbtaNameless);
    expect(events.filter(({ action }) => action === 'STOPPED_AT').length).toBeGreaterThan(4000);
  });

  test('Auckland’s second laps are not hours late', async () => {
    const calls = (await openRecording(RECORDINGS.auckland)).events.filter(isTimedCall);
    expect(calls.length).toBeGreaterThan(5500);
    expect(calls.filter(({ delay }) => Number(delay) > 4000)).toEqual([]);
  });

  test('Washington’s trips are found from route, vehicle and GPS', async () => {
    const { found, trueTrip, otherTrip } = await scoreNameless(NAMELESS.wmata);
    expect(found).toBeGreaterThanOrEqual(0.97);
    expect(trueTrip).toBeGreaterThanOrEqual(0.85);
    expect(otherTrip).toBeLessThanOrEqual(0.05);
  });

  test('Kingston’s calls are found under unknown IDs, with no route', async () => {
    expect((await scoreNameless(NAMELESS.kingston)).found).toBeGreaterThanOrEqual(0.9);
  });
});

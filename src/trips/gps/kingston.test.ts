import { describe, expect, test } from 'vitest';
import { openFiles } from '../../testing/engine';
import { hasSharedData, sharedFiles } from '../../testing/sharedData';

const open = (...archives: string[]) =>
  openFiles(
    [...archives.map((name) => `archives/kingston-${name}.zip`), 'schedules/kingston.zip'].flatMap(
      sharedFiles,
    ),
  );

const isServed = (row: Record<string, string>) => row.action.startsWith('STOPPED') && row.arrival_time !== '';
const callOf = (row: Record<string, string>) => `${row.trip_id} ${row.stop_sequence}`;

/** Seconds. The recording's unbroken part ends at the first longer pause, and this much is cut from each end. */
const EDGE = 120;

describe.skipIf(!hasSharedData)('Kingston', () => {
  test('arrivals from GPS alone agree with those from trip updates', async () => {
    const updates = (await (await open('trip-updates')).csv('stop_events.csv')).filter(isServed);
    const gps = (await (await open('positions-gps-only')).csv('stop_events.csv')).filter(isServed);
    const snapshots = [...new Set(updates.map((row) => Number(row.minimum_time)))]
      .filter(Boolean)
      .sort((a, b) => a - b);
    const [opens, closes] = [snapshots[0], snapshots.find((time, at) => snapshots[at + 1] - time > EDGE)!];
    const wanted = updates.filter(
      (row) => +row.arrival_time >= opens + EDGE && +row.arrival_time <= closes - EDGE,
    );
    const byCall = new Map(gps.map((row) => [callOf(row), Number(row.arrival_time)]));
    const gaps = wanted
      .filter((row) => byCall.has(callOf(row)))
      .map((row) => Math.abs(byCall.get(callOf(row))! - Number(row.arrival_time)))
      .sort((a, b) => a - b);
    const [median, ninetieth] = [0.5, 0.9].map((share) => gaps[Math.floor(share * gaps.length)]);
    console.info(
      `Kingston: ${gaps.length} of ${wanted.length} found, median gap ${median} s, 90th percentile ${ninetieth} s`,
    );

    expect(wanted.length).toBeGreaterThan(500);
    expect(gaps.length / wanted.length).toBeGreaterThanOrEqual(0.9);
    expect(median).toBeLessThanOrEqual(12);
    expect(ninetieth).toBeLessThanOrEqual(40);
  });

  test.each(['positions', 'positions-gps-only'])(
    'trip updates with %s give no trip twice',
    async (positions) => {
      const ids = (await (await open('trip-updates', positions)).csv('trips.csv')).map(
        (trip) => trip.trip_id,
      );
      expect(ids.length).toBeGreaterThan(50);
      expect(ids.filter((id, at) => ids.indexOf(id) !== at)).toEqual([]);
    },
  );
});

/** What was observed at each stop and on each segment, as GeoJSON. */
import type { FeatureCollection, LineString, Point } from 'geojson';
import { getOrAdd } from '../../base/collections';
import type { Stop } from '../../schedule/network';
import type { Schedule } from '../../schedule/schedule';
import type { Observations, Runs } from '../observations';
import { bucketsOf, percentile, sortedValues } from '../statistics';
import {
  collectionOf,
  featureOf,
  lineThrough,
  pointAt,
  type SegmentProperties,
  type StopServiceProperties,
} from './features';
import { pathBetween, placeOf } from '../../trips/paths/ways';

/** A stop with coordinates. Each has one such object. */
export interface Site {
  schedule: Schedule;
  stop: Stop;
  index: number;
}

/** Where a row of the logbook happened. */
export type SiteFinder = (row: number) => Site | null;

export function medianOf(values: ArrayLike<number>, indices: Int32Array): number | null {
  const median = percentile(sortedValues(values, indices), 0.5);
  return Number.isFinite(median) ? median : null;
}

const known = <Name extends string>(name: Name, value: number | null): Partial<Record<Name, number>> =>
  (value === null ? {} : { [name]: Math.round(value) }) as Partial<Record<Name, number>>;

/** The indices of `rows` that share a key, for each key but `null`. */
function groupsOf(rows: Int32Array, keyOf: (at: number) => number | null): Int32Array[] {
  const codes = new Map<number, number>();
  const keys = rows.map((_, at) => {
    const key = keyOf(at);
    return key === null ? -1 : getOrAdd(codes, key, () => codes.size);
  });
  const buckets = bucketsOf(keys, codes.size);
  return Array.from(codes.values(), (code) => buckets.members(code));
}

export function stopFeatures(
  { rows, delay, headway }: Observations,
  siteOf: SiteFinder,
): FeatureCollection<Point, StopServiceProperties> {
  return collectionOf(
    groupsOf(rows, (at) => siteOf(rows[at])?.index ?? null).map((members) => {
      const { stop } = siteOf(rows[members[0]])!;
      return featureOf(pointAt(placeOf(stop)), {
        stop_id: stop.id,
        name: stop.name || stop.id,
        events: members.length,
        ...known('delay', medianOf(delay, members)),
        ...known('headway', medianOf(headway, members)),
      });
    }),
  );
}

const MOST_SITES = 2 ** 24;

export function segmentFeatures(
  runs: Runs,
  siteOf: SiteFinder,
): FeatureCollection<LineString, SegmentProperties> {
  const { from, to, seconds, scheduledSeconds } = runs;
  const lost = seconds.map((taken, at) => taken - scheduledSeconds[at]);
  const groups = groupsOf(from, (at) => {
    const [start, end] = [siteOf(from[at]), siteOf(to[at])];
    return start && end && start !== end ? start.index * MOST_SITES + end.index : null;
  });
  return collectionOf(
    groups.map((members) => {
      const [{ schedule, stop: start }, { stop: end }] = [from, to].map((rows) => siteOf(rows[members[0]])!);
      const { places, metres } = pathBetween(schedule, start, end);
      const [length, taken] = [metres[metres.length - 1], medianOf(seconds, members) ?? 0];
      return featureOf(lineThrough(places), {
        from_stop_id: start.id,
        stop_id: end.id,
        name: `${start.name || start.id} → ${end.name || end.id}`,
        runs: members.length,
        metres: Math.round(length),
        ...known('speed', taken > 0 ? (3.6 * length) / taken : null),
        ...known('lost', medianOf(lost, members)),
      });
    }),
  );
}

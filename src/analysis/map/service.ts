/** What was observed at each stop and on each segment, as GeoJSON. */
import type { FeatureCollection, LineString, Point } from 'geojson';
import type { Stop } from '../../schedule/network';
import type { Schedule } from '../../schedule/schedule';
import type { Observations, Runs } from '../observations';
import { PairNumbers } from '../pairNumbers';
import { bucketsOf, medianAt, roomForKeys } from '../statistics';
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

export function medianOf(values: Float32Array, indices: Int32Array): number | null {
  const median = medianAt(values, indices);
  return Number.isFinite(median) ? median : null;
}

const known = <Name extends string>(name: Name, value: number | null): Partial<Record<Name, number>> =>
  (value === null ? {} : { [name]: Math.round(value) }) as Partial<Record<Name, number>>;

/** The indices of `rows` that are at the same site, and for `runs` also go on to the same other site. */
function bySite(siteOf: SiteFinder, rows: Int32Array, runs?: Runs): Int32Array[] {
  const pairs = new PairNumbers();
  const keys = roomForKeys.take(rows.length);
  for (let at = 0; at < rows.length; at++) {
    const start = siteOf(rows[at]);
    const end = runs ? siteOf(runs.endOf(at)) : start;
    keys[at] = start && end && (!runs || start !== end) ? pairs.of(start.index, end.index) : -1;
  }
  const buckets = bucketsOf(keys, pairs.count);
  return Array.from({ length: pairs.count }, (_, key) => buckets.members(key));
}

export function stopFeatures(
  { rows, delay, headway }: Observations,
  siteOf: SiteFinder,
): FeatureCollection<Point, StopServiceProperties> {
  return collectionOf(
    bySite(siteOf, rows).map((members) => {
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

export function segmentFeatures(
  runs: Runs,
  siteOf: SiteFinder,
): FeatureCollection<LineString, SegmentProperties> {
  const { from, seconds, lost } = runs;
  return collectionOf(
    bySite(siteOf, from, runs).map((members) => {
      const [{ schedule, stop: start }, { stop: end }] = [from[members[0]], runs.endOf(members[0])].map(
        (row) => siteOf(row)!,
      );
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

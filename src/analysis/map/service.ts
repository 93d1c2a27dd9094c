/** What was observed at each stop and on each segment, as GeoJSON. */
import type { FeatureCollection, LineString, Point } from 'geojson';
import type { Stop } from '../../schedule/network';
import type { Schedule } from '../../schedule/schedule';
import type { Observations, Runs } from '../observations';
import { PairNumbers } from '../pairNumbers';
import { Parts } from '../parts';
import { medianOf } from '../statistics';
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

const known = <Name extends string>(name: Name, value: number): Partial<Record<Name, number>> =>
  (Number.isFinite(value) ? { [name]: Math.round(value) } : {}) as Partial<Record<Name, number>>;

/** A part for the `rows` that are at the same site, and for `runs` also go on to the same other site. */
function bySite(siteOf: SiteFinder, rows: Int32Array, runs?: Runs): Parts {
  return Parts.numbered(rows.length, (keys) => {
    const pairs = new PairNumbers();
    for (let at = 0; at < rows.length; at++) {
      const start = siteOf(rows[at]);
      const end = runs ? siteOf(runs.endOf(at)) : start;
      keys[at] = start && end && (!runs || start !== end) ? pairs.of(start.index, end.index) : -1;
    }
    return pairs.count;
  });
}

export function stopFeatures(
  { rows, delay, headway }: Observations,
  siteOf: SiteFinder,
): FeatureCollection<Point, StopServiceProperties> {
  const parts = bySite(siteOf, rows);
  return collectionOf(
    parts.map([delay, headway], ([delays, headways], part) => {
      const { stop } = siteOf(rows[parts.firsts[part]])!;
      return featureOf(pointAt(placeOf(stop)), {
        stop_id: stop.id,
        name: stop.name || stop.id,
        events: delays.length,
        ...known('delay', medianOf(delays)),
        ...known('headway', medianOf(headways)),
      });
    }),
  );
}

export function segmentFeatures(
  runs: Runs,
  siteOf: SiteFinder,
): FeatureCollection<LineString, SegmentProperties> {
  const parts = bySite(siteOf, runs.from, runs);
  return collectionOf(
    parts.map([runs.seconds, runs.lost], ([seconds, lost], part) => {
      const first = parts.firsts[part];
      const [{ schedule, stop: start }, { stop: end }] = [runs.from[first], runs.endOf(first)].map((row) =>
        siteOf(row)!,
      );
      const { places, metres } = pathBetween(schedule, start, end);
      const [length, taken] = [metres[metres.length - 1], medianOf(seconds)];
      return featureOf(lineThrough(places), {
        from_stop_id: start.id,
        stop_id: end.id,
        name: `${start.name || start.id} → ${end.name || end.id}`,
        runs: seconds.length,
        metres: Math.round(length),
        ...known('speed', taken > 0 ? (3.6 * length) / taken : NaN),
        ...known('lost', medianOf(lost)),
      });
    }),
  );
}

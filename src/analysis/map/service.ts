/** What was observed at each stop and on each segment, as GeoJSON. */
import type { FeatureCollection, LineString, Point } from 'geojson';
import type { Observer } from '../observations';
import { PairNumbers } from '../pairNumbers';
import { Parts } from '../parts';
import { isObserved } from '../served';
import { medianOf } from '../statistics';
import {
  collectionOf,
  featureOf,
  lineThrough,
  pointAt,
  type SegmentProperties,
  type StopServiceProperties,
} from './features';
import type { Sites } from './sites';
import { pathBetween, placeOf } from '../../trips/paths/ways';

const known = <Name extends string>(name: Name, value: number): Partial<Record<Name, number>> =>
  (Number.isFinite(value) ? { [name]: Math.round(value) } : {}) as Partial<Record<Name, number>>;

/** A part for the observed rows of each site. */
function bySite({ logbook }: Observer, rows: Int32Array, sites: Sites, keys: Int32Array): number {
  const pairs = new PairNumbers();
  for (let at = 0; at < rows.length; at++) {
    const site = sites.numberAt(rows[at]);
    keys[at] = site >= 0 && isObserved(logbook, rows[at]) ? pairs.of(site, 0) : -1;
  }
  return pairs.count;
}

/** A part for the runs from each site to each other. */
function bySegment(observer: Observer, rows: Int32Array, sites: Sites, keys: Int32Array): number {
  const pairs = new PairNumbers();
  for (let at = 0; at < rows.length; at++) {
    const start = sites.numberAt(rows[at]);
    const end = observer.hasRun(rows[at]) ? sites.numberAt(rows[at] + 1) : -1;
    keys[at] = start >= 0 && end >= 0 && start !== end ? pairs.of(start, end) : -1;
  }
  return pairs.count;
}

export function stopFeatures(
  observer: Observer,
  rows: Int32Array,
  sites: Sites,
): FeatureCollection<Point, StopServiceProperties> {
  const { headways } = observer;
  const parts = Parts.numbered(rows.length, (keys) => bySite(observer, rows, sites, keys));
  const delays = parts.mapRead(rows, (row) => observer.delayAt(row), medianOf);
  return collectionOf(
    parts
      .mapRead(rows, (row) => headways.observed(row), medianOf)
      .map((headway, part) => {
        const { stop } = sites.at(rows[parts.firsts[part]])!;
        return featureOf(pointAt(placeOf(stop)), {
          stop_id: stop.id,
          name: stop.name || stop.id,
          events: parts.sizeOf(part),
          ...known('delay', delays[part]),
          ...known('headway', headway),
        });
      }),
  );
}

export function segmentFeatures(
  observer: Observer,
  rows: Int32Array,
  sites: Sites,
): FeatureCollection<LineString, SegmentProperties> {
  const parts = Parts.numbered(rows.length, (keys) => bySegment(observer, rows, sites, keys));
  const lost = parts.mapRead(rows, (row) => observer.lostAt(row), medianOf);
  return collectionOf(
    parts
      .mapRead(rows, (row) => observer.runAt(row), medianOf)
      .map((taken, part) => {
        const first = rows[parts.firsts[part]];
        const [{ schedule, stop: start }, { stop: end }] = [sites.at(first)!, sites.at(first + 1)!];
        const { places, metres } = pathBetween(schedule, start, end);
        const length = metres[metres.length - 1];
        return featureOf(lineThrough(places), {
          from_stop_id: start.id,
          stop_id: end.id,
          name: `${start.name || start.id} → ${end.name || end.id}`,
          runs: parts.sizeOf(part),
          metres: Math.round(length),
          ...known('speed', taken > 0 ? (3.6 * length) / taken : NaN),
          ...known('lost', lost[part]),
        });
      }),
  );
}

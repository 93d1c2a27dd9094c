/** The detours that feeds published, as GeoJSON: each way round, with the stops that it serves and bypasses. */
import type { Feature, FeatureCollection, LineString, Point } from 'geojson';
import type { Stop } from '../../schedule/network';
import { changesOf, detourOf } from '../../trips/detours/detour';
import { type Selected, selectedTrips } from '../../trips/detours/selected';
import type { Plan } from '../../trips/matching/plan';
import { pathBetween, placeOf } from '../../trips/paths/ways';
import type { TracedStream } from '../../trips/streams/traced';
import { collectionOf, type DetourProperties, featureOf, lineThrough, pointAt } from './features';
import { colorOf, type RouteChoice } from './network';

export type DetourLayer = FeatureCollection<LineString | Point, DetourProperties>;

/** In Unix seconds; `null` for an open side. */
interface Hours {
  from: number | null;
  to: number | null;
}

type Mark = Feature<LineString | Point, DetourProperties>;

export function detoursOf(
  streams: readonly TracedStream[],
  { routes, direction, from, to }: RouteChoice & Hours,
): DetourLayer {
  const drawn = new Set<string>();
  const marks = new Map<string, Mark>();
  for (const stream of streams) {
    for (const selected of selectedTrips(stream)) {
      const { version, original, shape } = selected;
      if (!original || version.until <= (from ?? -Infinity) || version.from > (to ?? Infinity)) continue;
      const { route, directionId } = original.match.trip;
      if (routes.length > 0 && !routes.includes(route?.id ?? '')) continue;
      if (direction !== null && directionId >= 0 && directionId !== direction) continue;
      // Hundreds of trips may make one detour.
      const key = JSON.stringify([route?.id, shape?.id, original.stopIds, version.content.modifications]);
      if (drawn.has(key)) continue;
      drawn.add(key);
      for (const mark of marksOf(selected, original)) marks.set(JSON.stringify(mark), mark);
    }
  }
  return collectionOf([...marks.values()]);
}

const isLocated = (stop: Stop | null): stop is Stop => stop?.located === true;

function* marksOf({ version, shape }: Selected, original: Plan): Generator<Mark> {
  const { trip, schedule } = original.match;
  const color = colorOf(trip.route ?? undefined, trip.route?.id ?? '');
  const stopMarks = (stops: readonly (Stop | null)[], kind: 'replacement' | 'bypassed'): Mark[] =>
    stops
      .filter(isLocated)
      .map((stop) =>
        featureOf(pointAt(placeOf(stop)), { kind, color, stop_id: stop.id, name: stop.name || stop.id }),
      );
  const changes = changesOf(original, version);
  const { pattern, origins } = detourOf(original, changes, shape);
  const replacements = pattern.stops.filter((_, call) => origins[call] < 0);
  for (const { from, to } of changes) {
    const [leaves, rejoins] = [
      origins.findLastIndex((origin) => origin >= 0 && origin < from),
      origins.findIndex((origin) => origin >= to),
    ];
    const stops = pattern.stops
      .slice(Math.max(0, leaves), rejoins < 0 ? undefined : rejoins + 1)
      .filter(isLocated);
    const way = stops.slice(1).flatMap((stop, at) => pathBetween(schedule, stops[at], stop, shape).places);
    if (way.length > 1)
      yield featureOf(lineThrough(way), {
        kind: 'way',
        color,
        name: `Detour of route ${trip.route?.name ?? ''}`,
      });
    yield* stopMarks(
      original.pattern.stops.slice(from, to).filter((stop) => !replacements.includes(stop)),
      'bypassed',
    );
  }
  yield* stopMarks(replacements, 'replacement');
}

/** Issues and alerts at their places, as GeoJSON. */
import type { Feature, FeatureCollection, LineString, Point } from 'geojson';
import type { LonLat } from '../../base/geo';
import { summaryOf } from '../../realtime/alerts/details';
import type { AlertVersion } from '../../realtime/alerts/versions';
import type { Issue } from '../../validation/issue';
import {
  type AlertProperties,
  collectionOf,
  featureOf,
  issueKey,
  type IssueProperties,
  lineThrough,
  pointAt,
} from './features';
import { networkOf } from './network';
import { outlineOf, placeOf, simplify } from '../../trips/paths/ways';

export type Notes<Properties> = FeatureCollection<Point | LineString, Properties>;

export const keyOfIssue = ({ rule, source, line, objectId }: Issue): string =>
  issueKey(rule.code, source, line, objectId);

/** Each issue is a point, and a line too if it has several places. `locate` places those with no geometry. */
export function issueFeatures(
  issues: readonly Issue[],
  locate: (issue: Issue) => LonLat | undefined,
): Notes<IssueProperties> {
  return collectionOf(
    issues.flatMap((issue): Notes<IssueProperties>['features'] => {
      const places = (issue.geometry ?? [locate(issue)]).filter(
        (place): place is LonLat => !!place && Math.abs(place[0]) <= 180 && Math.abs(place[1]) <= 90,
      );
      if (places.length === 0) return [];
      const { code, severity } = issue.rule;
      const properties = {
        issue: keyOfIssue(issue),
        code,
        severity,
        name: issue.objectName || issue.objectId,
      };
      const marker = featureOf(pointAt(places[(places.length - 1) >> 1]), properties);
      return places.length > 1 ? [marker, featureOf(lineThrough(simplify(places)), properties)] : [marker];
    }),
  );
}

/** An alert is drawn at the stops that it names, or else along its trips or routes. A place shows its latest alert. */
export function alertFeatures(alerts: readonly AlertVersion[]): Notes<AlertProperties> {
  const drawn = new Map<unknown, Feature<Point | LineString, AlertProperties>[]>();
  for (const alert of alerts.toReversed()) {
    const properties = { alert: alert.uniqueId, name: summaryOf(alert).title };
    for (const { selector, stop, trip, routeIds } of alert.targets) {
      const shape = trip?.scheduled?.shape;
      if (selector.stop_id) {
        if (stop?.located && !drawn.has(stop))
          drawn.set(stop, [featureOf(pointAt(placeOf(stop)), properties)]);
      } else if (shape && shape.rows.length > 1) {
        if (!drawn.has(shape)) drawn.set(shape, [featureOf(lineThrough(outlineOf(shape)), properties)]);
      } else {
        const direction = selector.direction_id ?? null;
        const keyOf = (id: string): string => `${alert.stream} ${id} ${direction}`;
        const routes = routeIds.filter((id) => !drawn.has(keyOf(id)));
        if (routes.length === 0) continue;
        for (const id of routes) drawn.set(keyOf(id), []);
        for (const line of networkOf(alert.schedules, { routes, direction }).routes.features)
          drawn.get(keyOf(line.properties.route_id))!.push(featureOf(line.geometry, properties));
      }
    }
  }
  return collectionOf([...drawn.values()].flat());
}

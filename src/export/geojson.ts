/** RFC 7946 GeoJSON, one feature a line. */
import type { Feature, Geometry } from 'geojson';
import { featureOf } from '../analysis/map/features';
import { issueFeatures } from '../analysis/map/notes';
import type { LonLat } from '../base/geo';
import type { Table } from '../tables/table';
import type { Issue } from '../validation/issue';
import { inChunks } from './chunks';

type Features = Iterable<Feature<Geometry, object>>;

function* pieces(features: Features): Generator<string> {
  yield '{"type":"FeatureCollection","features":[';
  let separator = '\n';
  for (const feature of features) {
    yield separator + JSON.stringify(feature);
    separator = ',\n';
  }
  yield '\n]}\n';
}

export const geoJson = (features: Features): Iterable<string> => inChunks(pieces(features));

/** One feature for each issue with a place: its line if it has one, else its point. `table` has a row an issue. */
export function* placedIssues(
  issues: readonly Issue[],
  table: Table,
  rows: Int32Array,
  locate: (issue: Issue) => LonLat | undefined,
): Features {
  for (const row of rows) {
    const mark = issueFeatures([issues[row]], locate).features.at(-1);
    if (mark)
      yield featureOf(
        mark.geometry,
        Object.fromEntries(table.columns.map(({ name, cell }) => [name, cell(row)])),
      );
  }
}

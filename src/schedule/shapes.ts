import { Polyline } from '../base/polyline';
import { groupRows } from './grouping';
import { isPlace } from './network';
import type { GtfsTable } from './table';

export interface Shape {
  id: string;
  /** Its rows of shapes.txt in sequence, without those that have no usable place. The rest are parallel. */
  rows: Int32Array;
  latitudes: Float64Array;
  longitudes: Float64Array;
  /** Set where it is from a realtime feed. Its rows are then -1. */
  isPublished?: boolean;
}

export function linkShapes(table: GtfsTable): Map<string, Shape> {
  const [ids, lat, lon] = ['shape_id', 'shape_pt_lat', 'shape_pt_lon'].map((field) => table.column(field));
  const groups = groupRows(ids, table.column('shape_pt_sequence'));
  const shapes = new Map<string, Shape>();
  for (let code = 1; code < ids.size; code++) {
    const rows = groups.rows.subarray(groups.starts[code], groups.starts[code + 1]);
    const [latitudes, longitudes] = [new Float64Array(rows.length), new Float64Array(rows.length)];
    let count = 0;
    for (const row of rows) {
      latitudes[count] = lat.number(row);
      longitudes[count] = lon.number(row);
      if (isPlace(latitudes[count], longitudes[count])) rows[count++] = row;
    }
    shapes.set(ids.values[code], {
      id: ids.values[code],
      rows: rows.subarray(0, count),
      latitudes: latitudes.subarray(0, count),
      longitudes: longitudes.subarray(0, count),
    });
  }
  return shapes;
}

const lines = new WeakMap<Shape, Polyline>();

/** `null` for a shape with no usable point. */
export function lineOf(shape: Shape): Polyline | null {
  if (shape.rows.length > 0 && !lines.has(shape))
    lines.set(shape, new Polyline(shape.latitudes, shape.longitudes));
  return lines.get(shape) ?? null;
}

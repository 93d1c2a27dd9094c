import type { Grouping, MeasureQuery } from '../../pipeline/api/measures';
import type { Place } from '../state/place';

/** The measure that an address asks for, by the first of these groupings if its own is not among them. */
export function queryOf({ measures, filter }: Place, groupings: readonly Grouping[]): MeasureQuery {
  const { measure, early, late, origin, destination, pooled, figure } = measures;
  const by = groupings.find((name) => name === measures.by) ?? groupings[0];
  return { measure, by, filter, early, late, origin, destination, pooled, figure };
}

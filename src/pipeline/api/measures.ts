/** What the Measures view asks of the engine. */
import type { Figures, Grouping, MeasureName } from '../../analysis/measure';
import type { TravelEnds } from '../../analysis/travelEnds';
import type { Cell } from '../../tables/table';
import type { Filter } from './filter';

export { GROUPINGS, MEASURES } from '../../analysis/measure';
export type { Figures, Grouping, MeasureName, TravelEnds };

/** Also names a table, with one row a group. That table has this filter built in. */
export interface MeasureQuery {
  measure: MeasureName;
  by: Grouping;
  filter: Filter;
  /** How many seconds early and late are still on time. */
  early: number;
  late: number;
  /** The `stop_id`s of a travel time. The engine chooses any that is `null`. */
  origin: string | null;
  destination: string | null;
}

export const USUAL_LIMITS = { early: 60, late: 300 };

export interface MeasureReport {
  /** Over all groups. */
  total: Figures;
  leftOut: { reason: string; count: number }[];
  groupCount: number;
  /** Rows of the table: all in its order where they make a readable chart, else the worst. */
  charted: Record<string, Cell>[];
  /** Where `charted` is only the worst: the figure that ranks them, and the least sample that competes. */
  ranking: { figure: string; leastSample: number } | null;
  travel?: TravelEnds;
}

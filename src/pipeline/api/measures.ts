/** What the Measures and Compare views ask of the engine. */
import type { DayCoverage } from '../../analysis/coverage';
import type { Basis, Difference, Verdict } from '../../analysis/measures/differences';
import type { Figures } from '../../analysis/measures/measure';
import type { Grouping, MeasureName } from '../../analysis/measures/names';
import type { TravelEnds } from '../../analysis/measures/travelEnds';
import type { Period } from '../../base/periods';
import type { Cell } from '../../tables/table';
import type { Filter } from './filter';

export { GROUPINGS, MEASURES, USUAL_LIMITS } from '../../analysis/measures/names';
export type { DayCoverage, Difference, Figures, Grouping, MeasureName, TravelEnds, Verdict };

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
  /** Takes the filter's routes as one, so that a headway is since the last vehicle of any of them. */
  pooled?: boolean;
  /** Makes each row the difference in one figure, the second period's less the first's. */
  compare?: [Period, Period];
  /** The figure to compare, of the measure's `figures` in the catalogue. Its first, without this. */
  figure?: string | null;
}

export interface Comparison extends Difference {
  figure: string;
  basis: Basis;
  /** How many service days each side has samples on, and those that were left out for poor coverage. */
  dayCounts: [number, number];
  leftOutDays: number[];
  /** How many groups had enough data to be judged, and how many of those differ. */
  judged: number;
  differing: number;
}

export interface MeasureReport {
  /** Over all groups. A comparison has only its `sample_size` here. */
  total: Figures;
  leftOut: { reason: string; count: number }[];
  groupCount: number;
  /** Rows of the table: all in its order where they make a readable chart, else the worst. */
  charted: Record<string, Cell>[];
  /** Where `charted` is only the worst: the figure that ranks them, and the least sample that competes. */
  ranking: { figure: string; leastSample: number } | null;
  travel?: TravelEnds;
  /** Over all groups. */
  comparison?: Comparison;
}

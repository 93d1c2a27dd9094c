/** What the Predictions view and the command ask of the engine. */
import type { ErrorSpread, Quality } from '../../analysis/predictions/quality';
import type { Filter } from './filter';

export { BUCKETS, overall, type Tally, VERDICTS } from '../../analysis/predictions/benchmark';
export type { ErrorSpread, Quality };

export const PREDICTION_GROUPINGS = ['route', 'stop', 'hour', 'day'] as const;
export type PredictionGrouping = (typeof PREDICTION_GROUPINGS)[number];

export interface PredictionQuery {
  filter: Filter;
  by: PredictionGrouping;
  /** Leaves out the calls whose own times rest on predictions. */
  seenOnly?: boolean;
}

export interface PredictionGroup extends Quality {
  /** A `route_id`, a `stop_id`, a local hour or a `service_date`. */
  key: string;
  /** Of a route or a stop, or empty. */
  name: string;
}

/** Counts of the trips that updates spoke of, and whose snapshots are not at hand to score them anew. */
export interface Shortfall {
  unscored: number;
  /** Scored before their times or snapshots changed. Those sums stand in. */
  outdated: number;
}

export interface PredictionReport {
  total: Quality;
  /** The same over the calls whose times do not rest on predictions. */
  seen: Quality;
  groups: PredictionGroup[];
  errors: ErrorSpread[];
  /** Calls left out because the feed was down when they were made. */
  inOutages: number;
  shortfall: Shortfall;
}

/** From 0 to 1. */
export type OnScoring = (done: number) => void;

export const SNAPSHOTS_NEEDED =
  'A workspace keeps the scores of predictions, but not the predictions. Open the archive or tables beside it to score them.';

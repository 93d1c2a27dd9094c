/** What the Predictions view and the command ask of the engine. */
import type { ErrorSpread, Quality } from '../../analysis/predictions/quality';
import { overall } from '../../analysis/predictions/benchmark';
import { formatCount, plural } from '../../base/units';
import type { FormatName } from './downloads';
import type { Filter } from './filter';

export { BUCKETS, overall, type Tally, VERDICTS } from '../../analysis/predictions/benchmark';
export type { ErrorSpread, Quality };

export const ACCURACY_FILE = 'prediction_accuracy.csv' satisfies FormatName;

export const PREDICTION_GROUPINGS = ['route', 'stop', 'hour', 'day'] as const;
export type PredictionGrouping = (typeof PREDICTION_GROUPINGS)[number];

export interface PredictionQuery {
  filter: Filter;
  /** `null` makes one group of all. */
  by: PredictionGrouping | null;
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
  /** Whether this answer added sums to the workspace, which a saved copy therefore lacks. */
  isNew: boolean;
}

/** From 0 to 1. */
export type OnScoring = (done: number) => void;

export const SNAPSHOTS_NEEDED =
  'A workspace keeps predictions only as scores, and this one was saved before any were asked for. Open its archive or tables beside it to score them.';

/** Empty where nothing falls short. */
export function describeShortfall({ unscored, outdated }: Shortfall): string {
  const faults = [
    unscored > 0 && `The scores lack ${plural(unscored, 'trip')} whose snapshots are not open.`,
    outdated > 0 &&
      `The saved scores of ${plural(outdated, 'trip')} are against earlier estimates of the arrivals, which a schedule, a setting or more data has since changed.`,
  ].filter(Boolean);
  return faults.length > 0
    ? `${faults.join(' ')} Open the archive beside the workspace to score them anew.`
    : '';
}

/** Below this share, arrivals that rest on predictions move the score too little to warn of. */
const FLATTERING_SHARE = 0.1;
/** Fewer calls than this give no score worth quoting. */
const FEWEST_CALLS = 30;

/** Empty where nearly all arrivals were reported or tracked. */
export function describeFlattery({ total, seen }: PredictionReport): string {
  const resting = 1 - seen.predictedCalls / total.predictedCalls;
  if (!(resting >= FLATTERING_SHARE)) return '';
  const score = overall(seen.buckets);
  const remedy =
    seen.predictedCalls >= FEWEST_CALLS && !Number.isNaN(score)
      ? `Against the ${formatCount(seen.predictedCalls)} that were reported or tracked, it is ${score.toFixed(1)}%.`
      : 'The vehicle positions of the same hours would give arrivals to judge it by.';
  return `${Math.round(100 * resting)}% of the arrivals were themselves worked out from predictions or from other stops, which can flatter the score. ${remedy}`;
}

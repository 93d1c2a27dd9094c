/** How each measure is drawn. */
import type { MeasureName } from '../../pipeline/api/measures';

/** A place in the chart's palette. */
export const [BLUE, ORANGE, SKY, RED, GREY] = [0, 1, 4, 5, 6];

export type Marks =
  | { kind: 'spread'; scheduled?: string }
  | { kind: 'bars'; unit: 'seconds' | 'percent' | 'count'; parts: [string, number][]; scheduled?: string };

const SPREAD: Marks = { kind: 'spread', scheduled: 'scheduled_median' };

export const MARKS: Record<MeasureName, Marks> = {
  headway: SPREAD,
  bunching: { kind: 'bars', unit: 'percent', parts: [['bunched_percent', BLUE]] },
  wait: { kind: 'bars', unit: 'seconds', parts: [['mean_wait', BLUE]], scheduled: 'scheduled_wait' },
  run: SPREAD,
  dwell: { kind: 'spread' },
  trip_time: SPREAD,
  travel: SPREAD,
  punctuality: {
    kind: 'bars',
    unit: 'percent',
    parts: [
      ['on_time_percent', BLUE],
      ['early_percent', SKY],
      ['late_percent', ORANGE],
    ],
  },
  trips_run: {
    kind: 'bars',
    unit: 'count',
    parts: [
      ['run', BLUE],
      ['run_in_part', ORANGE],
      ['not_run', RED],
      ['never_shown', GREY],
    ],
  },
};

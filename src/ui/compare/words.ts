import { formatCount } from '../../base/units';
import { badnessOf, CATALOGUE, formatChange } from '../../pipeline/api/catalogue';
import type { MeasureName, Verdict } from '../../pipeline/api/measures';
import { BLUE, GREY, RED } from '../measures/marks';

const SUBJECTS: Record<string, string | undefined> = {
  on_time_percent: 'share on time',
  early_percent: 'share early',
  late_percent: 'share late',
  bunched_percent: 'share bunched',
  median_lost: 'median time lost',
  run_percent: 'share of trips run',
};

/** Such as "median headway". */
export const subjectOf = (measure: MeasureName, figure: string): string =>
  SUBJECTS[figure] ??
  (figure === 'median' ? `median ${CATALOGUE[measure].title.toLowerCase()}` : figure.replace('_', ' '));

/** What a verdict means for riders, and its place in the charts' palette. */
export const OUTCOMES = { 'Worse in B': RED, 'Better in B': BLUE, 'Cannot tell': GREY };
export type Outcome = keyof typeof OUTCOMES;

export function outcomeOf(verdict: Verdict, figure: string): Outcome {
  if (verdict !== 'higher' && verdict !== 'lower') return 'Cannot tell';
  return (verdict === 'higher') === badnessOf(figure) > 0 ? 'Worse in B' : 'Better in B';
}

/** The share of groups that a 95% interval calls different by chance. */
const CHANCE = 0.05;

/** Empty where so few were judged that none would. */
export const byChance = (judged: number): string =>
  judged * CHANCE >= 0.5
    ? `About ${formatCount(Math.round(judged * CHANCE))} would differ by chance alone.`
    : '';

/** The lines of a tooltip. */
export function describeChange(figure: string, verdict: Verdict, [change, low, high]: unknown[]): string[] {
  if (verdict === 'too little data') return ['Too little data'];
  const [by, from, to] = [change, low, high].map((value) => formatChange(figure, Number(value)));
  return [`B less A: ${by}`, `95% interval: ${from} to ${to}`, outcomeOf(verdict, figure)];
}

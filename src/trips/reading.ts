/** How a stream was read, and what of it was doubted. */
import { getOrAdd } from '../base/collections';
import { MOST_FALSE_STAYS } from './calls/reportHabits';
import type { Ledger } from './ledger';

export interface Doubt {
  evidence: keyof typeof TELLING_SHARES;
  checked: number;
  disagreed: number;
}

export interface Reading {
  /** Short phrases, such as `delays only`. */
  styles: string[];
  /** What is lost for want of a schedule, or empty. */
  withoutSchedule: string;
  doubts: Doubts;
  ledger: Ledger;
}

/** The share of disagreement that is worth telling. No prediction is expected to be exact, and a stuck name changes calls. */
const TELLING_SHARES = {
  STOPPED_AT: MOST_FALSE_STAYS,
  'named stops': 0.02,
  statuses: 0.1,
  'reported times': 0.1,
  'dropped stops': 0.1,
  predictions: 0.2,
};
const FEWEST_DISAGREEMENTS = 5;

export class Doubts {
  private readonly tallies = new Map<Doubt['evidence'], Doubt>();

  add({ evidence, checked, disagreed }: Doubt): void {
    const tally = getOrAdd(this.tallies, evidence, () => ({ evidence, checked: 0, disagreed: 0 }));
    tally.checked += checked;
    tally.disagreed += disagreed;
  }

  get telling(): Doubt[] {
    return [...this.tallies.values()].filter(
      ({ evidence, checked, disagreed }) =>
        disagreed >= FEWEST_DISAGREEMENTS && disagreed > TELLING_SHARES[evidence] * checked,
    );
  }
}

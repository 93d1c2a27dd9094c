import type { Rule } from '../../rule';

export interface ValueProblem {
  rule: Rule;
  /** Ends a sentence that begins with the column's name and its value. */
  problem: string;
}

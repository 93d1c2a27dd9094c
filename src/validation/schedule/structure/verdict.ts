import type { Rule } from '../../rule';

export interface Verdict {
  rule: Rule;
  /** Ends a sentence that begins with the column's name and its value. */
  problem: string;
}

/** What the Issues view says of a rule, beyond its rows. */
export { EFFECT_OF_RULE } from '../../validation/issueEffects';

/** A rule's count in one stream or schedule, against all that was checked for it there. */
export interface Share {
  source: string;
  count: number;
  checked: number;
  /** Such as `trip updates and positions` or `rows of stops.txt`. */
  noun: string;
}

/** By rule code. A rule about a stream or a schedule as a whole has none. */
export type Shares = Record<string, Share[] | undefined>;

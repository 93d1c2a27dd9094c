import type { LonLat } from '../base/geo';
import type { Rule } from './rule';

/** One row of the issues table: a rule broken by one object, `count` times. */
export interface Issue {
  rule: Rule;
  /** The stream or schedule that it is about, or empty for a file that belongs to neither. */
  source: string;
  /** Where the example in `details` comes from. */
  file: string;
  line?: number;
  firstTime?: number;
  lastTime?: number;
  objectType: string;
  objectId: string;
  count: number;
  details: string;
  objectName?: string;
  related?: { objectType: string; id: string; name?: string }[];
  /** Where it is: one place, or the places along a line. */
  geometry?: LonLat[];
}

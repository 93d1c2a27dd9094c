/** Invented feeds that between them earn every notice of the canonical validator, and the totals that each earns. */
import { BASICS } from './basics';
import { SERVICE } from './service';

/** Judged as of 2025-06-01, in the United States. */
export const NOTICE_CASES = [...BASICS, ...SERVICE];

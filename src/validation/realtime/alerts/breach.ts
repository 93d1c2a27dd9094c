import type { Rule } from '../../rule';

/** A rule that an alert breaks, and how. */
export type Breach = readonly [rule: Rule, details: string];

/** What the reference demands from version 2.0 on. */
export const REQUIREMENT = { severity: 'Error', warningInVersion1: true } as const;

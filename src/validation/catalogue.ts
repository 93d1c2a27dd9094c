/** Every rule that Tripbook can report. */
import { INPUT_RULES } from './inputRules';
import { ALERT_RULES } from './realtime/alerts';
import { ARCHIVE_RULES } from './realtime/archive';
import { READING_RULES } from './realtime/readings';
import { SNAPSHOT_RULES } from './realtime/snapshot';
import type { Rule } from './rule';
import { SCHEDULE_CHECKS } from './schedule/validate';
import { TABLE_RULES } from './tableRules';

export const CATALOGUE: readonly Rule[] = [
  ...INPUT_RULES,
  ...TABLE_RULES,
  ...new Set(SCHEDULE_CHECKS.flatMap((check) => check.rules)),
  ...READING_RULES,
  ...ARCHIVE_RULES,
  ...SNAPSHOT_RULES,
  ...ALERT_RULES,
];

const byCode = new Map(CATALOGUE.map((rule) => [rule.code, rule]));

export function ruleWithCode(code: string): Rule {
  const rule = byCode.get(code);
  if (!rule) throw new Error(`No rule has the code ${code}.`);
  return rule;
}

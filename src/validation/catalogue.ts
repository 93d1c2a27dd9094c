/** Every rule that Tripbook can report. */
import { INPUT_RULES } from './inputRules';
import { SEQUENCE_RULES } from './realtime/sequenceChecks';
import { SNAPSHOT_RULES } from './realtime/snapshotChecks';
import type { Rule } from './rule';

export const CATALOGUE: readonly Rule[] = [...INPUT_RULES, ...SEQUENCE_RULES, ...SNAPSHOT_RULES];

const byCode = new Map(CATALOGUE.map((rule) => [rule.code, rule]));

export function ruleWithCode(code: string): Rule {
  const rule = byCode.get(code);
  if (!rule) throw new Error(`No rule has the code ${code}.`);
  return rule;
}

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { RULES_PATH, rulesPage } from '../../scripts/rules';
import { CATALOGUE } from './catalogue';
import { SCHEDULE_CHECKS } from './schedule/validate';

test('no two rules share a code', () => {
  const codes = CATALOGUE.map((rule) => rule.code);
  expect(codes.filter((code, at) => codes.indexOf(code) !== at)).toEqual([]);
});

test('the catalogue has every rule of the schedule checks', () => {
  const rules = SCHEDULE_CHECKS.flatMap((check) => check.rules);
  expect(rules.filter((rule) => !CATALOGUE.includes(rule))).toEqual([]);
});

test('docs/rules.md is what `npm run docs:rules` writes', async () => {
  expect(readFileSync(RULES_PATH, 'utf8')).toBe(await rulesPage());
});

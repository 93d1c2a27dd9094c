/** Writes docs/rules.md from the catalogue: `npm run docs:rules`. */
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { compareText } from '../src/base/collections';
import { CATALOGUE } from '../src/validation/catalogue';
import { INPUT_RULES } from '../src/validation/inputRules';
import { type Rule, SEVERITIES } from '../src/validation/rule';
import { SCHEDULE_CHECKS } from '../src/validation/schedule/validate';

export const RULES_PATH = fileURLToPath(new URL('../docs/rules.md', import.meta.url));

const INTRODUCTION = `# Rules

Every issue that Tripbook can report, most severe first in each group. [Validation](validation.md) explains the
severities and the report. \`npm run docs:rules\` writes this page from the catalogue, so edit a rule in its source file.`;

const escaped = (text: string): string => text.replace(/[\\*<[]|(?<![a-z\d])_|_(?![a-z\d])/gi, '\\$&');

function entry({ code, severity, explanation, fix, alsoKnownAs = [] }: Rule): string {
  const names = alsoKnownAs.map((name) => `\`${name}\``).join(', ');
  const aliases = names && `\n\nAlso known as ${names}.`;
  return `### ${code}\n\n**${severity}.** ${escaped(explanation)}\n\n**Fix:** ${escaped(fix)}${aliases}`;
}

export async function rulesPage(): Promise<string> {
  const scheduleRules = new Set(SCHEDULE_CHECKS.flatMap((check) => check.rules));
  const groupOf = (rule: Rule): string =>
    INPUT_RULES.includes(rule) ? 'Input' : scheduleRules.has(rule) ? 'Schedule' : 'Realtime';
  const rules = CATALOGUE.toSorted(
    (a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) || compareText(a.code, b.code),
  );
  const sections = ['Input', 'Schedule', 'Realtime'].flatMap((group) => [
    `## ${group}`,
    ...rules.filter((rule) => groupOf(rule) === group).map(entry),
  ]);
  return format([INTRODUCTION, ...sections].join('\n\n'), {
    ...(await resolveConfig(RULES_PATH)),
    parser: 'markdown',
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(RULES_PATH, await rulesPage());

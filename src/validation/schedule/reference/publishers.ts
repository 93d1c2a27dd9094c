/** Whether agencies and other credited bodies are described consistently. */
import type { Schedule } from '../../../schedule/schedule';
import { isIanaZone } from '../../../schedule/timeZone';
import type { Rule } from '../../rule';
import type { ReportIssue, ScheduleCheck } from '../check';
import { atRow } from './findings';

const TIME_ZONES: Rule = {
  code: 'MixedAgencyTimeZones',
  severity: 'Error',
  explanation:
    'All agencies of a feed must share one time zone, in which every stop time is read. Tripbook uses the first.',
  fix: 'Write all times in one zone, and put local zones in stop_timezone.',
  alsoKnownAs: ['inconsistent_agency_timezone'],
};
const LANGUAGES: Rule = {
  code: 'MixedLanguages',
  severity: 'Warning',
  explanation:
    "An agency's language differs from the feed's, or from the first agency's where the feed gives none.",
  fix: 'Correct the language, or set feed_lang to "mul" if the feed really has several.',
  alsoKnownAs: ['inconsistent_agency_lang', 'feed_info_lang_and_agency_lang_mismatch'],
};
const NO_ROLE: Rule = {
  code: 'AttributionWithoutRole',
  severity: 'Warning',
  explanation: 'An attribution does not say what the organisation is credited for.',
  fix: 'Set is_producer, is_operator or is_authority to 1.',
  alsoKnownAs: ['attribution_without_role'],
};

/** `en-US` and `EN` are one language. */
const languageOf = (tag: string): string => tag.toLowerCase().split(/[-_]/)[0];

function checkAgencies(schedule: Schedule, report: ReportIssue): void {
  const table = schedule.table('agency.txt');
  const languages = table.column('agency_lang');
  const expected = schedule.table('feed_info.txt').column('feed_lang').values[1] ?? languages.values[1];
  for (const { row, name: objectName, timeZone } of schedule.agencies) {
    const fault = (rule: Rule, details: string): void =>
      report(rule, () => ({ ...atRow(table, row, details), objectName }));
    if (timeZone !== '' && timeZone !== schedule.timeZone && isIanaZone(timeZone))
      fault(TIME_ZONES, `agency_timezone is ${timeZone}, but an earlier agency has ${schedule.timeZone}.`);
    if (!languages.isEmpty(row) && !['mul', languageOf(languages.text(row))].includes(languageOf(expected)))
      fault(LANGUAGES, `agency_lang is ${languages.text(row)}, but the feed is in ${expected}.`);
  }
}

export const PUBLISHER_CHECK: ScheduleCheck = {
  rules: [TIME_ZONES, LANGUAGES, NO_ROLE],
  run(schedule, report) {
    checkAgencies(schedule, report);
    const table = schedule.table('attributions.txt');
    const roles = ['is_producer', 'is_operator', 'is_authority'].map((field) => table.column(field));
    for (let row = 0; row < table.rowCount; row++)
      if (!roles.some((role) => role.number(row) === 1))
        report(NO_ROLE, () => atRow(table, row, 'None of its three roles is 1.'));
  },
};

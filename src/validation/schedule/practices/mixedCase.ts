/** Text that riders read. */
import type { Rule } from '../../rule';
import type { ScheduleCheck } from '../check';
import { forEachFailingRow } from '../structure/codes';
import { aboutRow, quote, standardTables } from '../structure/subject';

const SINGLE_CASE: Rule = {
  code: 'TextNotMixedCase',
  severity: 'Warning',
  explanation:
    'Text for riders is all in capitals or all in lower case. It is harder to read, and screen readers may spell it out. Each column is listed once.',
  fix: 'Write names as a sign or a map would, such as Central Station.',
  alsoKnownAs: ['mixed_case_recommended_field'],
};

const RIDER_TEXTS: Record<string, string[] | undefined> = {
  'agency.txt': ['agency_name'],
  'booking_rules.txt': ['message', 'pickup_message', 'drop_off_message'],
  'levels.txt': ['level_name'],
  'location_groups.txt': ['location_group_name'],
  'networks.txt': ['network_name'],
  'pathways.txt': ['signposted_as', 'reversed_signposted_as'],
  'routes.txt': ['route_short_name', 'route_long_name', 'route_desc'],
  'stops.txt': ['stop_name'],
  'trips.txt': ['trip_headsign', 'trip_short_name'],
};

/**
 * One word may be in capitals, as an abbreviation is. Of several, one must have both cases. Single letters do not
 * count, but to the canonical validator a number or a sign at the start counts as a word.
 */
function lacksMixedCase(text: string): boolean {
  const words = text.split(/\P{L}+/u);
  if (words.at(-1) === '') words.pop();
  if (words.length === 1) return /^\p{Ll}{2,}$/u.test(words[0]);
  const counted = words.filter((word) => word.length !== 1);
  return counted.length >= 2 && !counted.some((word) => /\p{Lu}/u.test(word) && /\p{Ll}/u.test(word));
}

/** Most of the world's scripts have no capitals, a code such as 12AB is no word, and "JFK to LGA" has both cases. */
const isInOneCase = (text: string): boolean =>
  /(?<![\p{L}\d])[\p{Lu}\p{Ll}]{2,}(?![\p{L}\d])/u.test(text) &&
  !(/\p{Lu}/u.test(text) && /\p{Ll}/u.test(text));

export const MIXED_CASE_CHECK: ScheduleCheck = {
  rules: [SINGLE_CASE],
  suitsLoneStops: true,
  addsNotices: true,
  run(schedule, report, _, notice) {
    for (const table of standardTables(schedule)) {
      for (const fieldName of RIDER_TEXTS[table.name] ?? []) {
        const column = table.column(fieldName);
        forEachFailingRow(
          column,
          (code) => (lacksMixedCase(column.values[code]) ? isInOneCase(column.values[code]) : undefined),
          (row, isWorthAnIssue) => {
            const fieldValue = column.text(row);
            notice('mixed_case_recommended_field', () => ({
              filename: table.name,
              fieldName,
              fieldValue,
              csvRowNumber: table.line(row),
            }));
            if (isWorthAnIssue)
              report(
                SINGLE_CASE,
                () =>
                  aboutRow(
                    schedule,
                    table,
                    row,
                    `${fieldName} ${quote(fieldValue)} is the first in one case.`,
                  ),
                1,
                column,
              );
          },
        );
      }
    }
  },
};

/** Phone numbers. The numbering plans are loaded only for a feed that has a number to judge. */
import type { Rule } from '../../rule';
import type { ScheduleCheck } from '../check';
import { forEachFailingRow } from '../structure/codes';
import { aboutRow, quote, standardTables } from '../structure/subject';

const INVALID_PHONE: Rule = {
  code: 'InvalidPhoneNumber',
  severity: 'Error',
  explanation:
    'A phone number has too few or too many digits for its country. One without a + prefix is judged only where the country has been set.',
  fix: 'Give one number that can be dialled, ideally with its country’s prefix, such as +44 20 7946 0000.',
  alsoKnownAs: ['invalid_phone_number'],
};

const KEYPAD = '22233344455566677778889999';
/** Numbers that can be dialled without an area code, such as 555-0123, have this many digits at least. */
const SHORTEST_LOCAL_NUMBER = 7;

/** A number with three letters or more spells part of itself, as in 1-800-GO-METRO. */
function asDigits(text: string): string {
  const number = text
    .normalize('NFKC')
    .replace(/^[^+\d]+/, '')
    .replace(/[\\/] *x.*$/, '')
    .replace(/[ ,;]*(e?xt?(ension|n)?|#)[:. ]*\d+#?$/i, '');
  if (number.replace(/[^a-z]/gi, '').length < 3) return number.replace(/[^+\d]/g, '');
  return number.replace(/[a-z]/gi, (letter) => KEYPAD[parseInt(letter, 36) - 10]).replace(/[^+\d]/g, '');
}

export async function phoneTest(country: string | undefined): Promise<(text: string) => boolean> {
  const { getCountryCallingCode, isPossiblePhoneNumber, isSupportedCountry } =
    await import('libphonenumber-js/min');
  const home = country && isSupportedCountry(country) ? country : undefined;
  return (text) => {
    const digits = asDigits(text);
    if (!home && !digits.startsWith('+')) return true;
    // The library leaves out local dialling, which matters in North America.
    const isLocal = home && getCountryCallingCode(home) === '1' && digits.length === SHORTEST_LOCAL_NUMBER;
    return (isLocal && !digits.startsWith('+')) || isPossiblePhoneNumber(digits, home);
  };
}

export const PHONE_CHECK: ScheduleCheck = {
  rules: [INVALID_PHONE],
  async run(schedule, report, { country }) {
    for (const table of standardTables(schedule)) {
      for (const column of table.columns) {
        if (column.spec?.type !== 'phone' || column.size === 1 || !(country || column.contains('+')))
          continue;
        const isPossible = await phoneTest(country);
        forEachFailingRow(
          column,
          (code) => (code === 0 || isPossible(column.values[code]) ? undefined : column.values[code]),
          (row, text) => {
            const where = text.includes('+') ? 'with that prefix' : `in ${country}`;
            report(INVALID_PHONE, () =>
              aboutRow(schedule, table, row, `${column.name} ${quote(text)} cannot be a number ${where}.`),
            );
          },
        );
      }
    }
  },
};

/** Forms of CSV that Tripbook reads, but that the reference does not allow. */
import type { Quirk } from '../../../schedule/data';
import type { Rule } from '../../rule';
import type { ScheduleCheck } from '../check';
import { aboutFile, standardTables } from './subject';

const NOT_UTF8: Rule = {
  code: 'NotUtf8',
  severity: 'Warning',
  explanation:
    "The file is not in UTF-8, so other apps may garble its names or refuse it. A legacy code page is guessed from the feed's language.",
  fix: 'Save the file as UTF-8 ("CSV UTF-8" in a spreadsheet).',
};
const INVALID_QUOTING: Rule = {
  code: 'InvalidQuoting',
  severity: 'Error',
  explanation: 'A quotation mark is out of place or never closed. Other apps may join cells or lose rows.',
  fix: 'Put the whole value in quotation marks, and double each one inside it.',
  alsoKnownAs: ['csv_parsing_failed'],
};
const INVALID_ROW_LENGTH: Rule = {
  code: 'InvalidRowLength',
  severity: 'Error',
  explanation: 'A row has more or fewer cells than the header, so its values may be in the wrong columns.',
  fix: 'Give every row a cell for each column, and quote values that contain commas.',
  alsoKnownAs: ['invalid_row_length'],
};

/** An unreadable file is reported with unreadable values. */
const RULES: Record<Exclude<Quirk['kind'], 'unreadable'>, Rule> = {
  utf16: NOT_UTF8,
  legacyEncoding: NOT_UTF8,
  strayQuote: INVALID_QUOTING,
  unclosedQuote: INVALID_QUOTING,
  shortRow: INVALID_ROW_LENGTH,
  longRow: INVALID_ROW_LENGTH,
  delimiter: {
    code: 'WrongDelimiter',
    severity: 'Error',
    explanation: 'Cells are not separated by commas. Other apps will see a single column.',
    fix: 'Save the file with commas between cells and points in decimals.',
  },
  titleAboveHeader: {
    code: 'TitleAboveHeader',
    severity: 'Error',
    explanation: 'The first line must hold the column names. Other apps will take the title for them.',
    fix: 'Remove everything above the header.',
  },
  headerForm: {
    code: 'NonStandardHeader',
    severity: 'Error',
    explanation: 'A column name has capitals or spaces around it. Other apps may not find the column.',
    fix: 'Write column names in lower case, without spaces.',
  },
  duplicateColumn: {
    code: 'DuplicateColumn',
    severity: 'Error',
    explanation: 'Two columns have the same name. Tripbook uses the first; other apps may not.',
    fix: 'Remove or rename one of them.',
    alsoKnownAs: ['duplicated_column'],
  },
  paddedValue: {
    code: 'PaddedValue',
    severity: 'Warning',
    explanation: 'A value has spaces around it, which many apps take as part of it.',
    fix: 'Trim the values.',
    alsoKnownAs: ['leading_or_trailing_whitespaces'],
  },
  blankRow: {
    code: 'BlankRow',
    severity: 'Warning',
    explanation: 'A row has no values. Some apps read it as a record with everything missing.',
    fix: 'Remove the blank rows.',
    alsoKnownAs: ['empty_row'],
  },
  doubledReturn: {
    code: 'DoubledLineEnds',
    severity: 'Warning',
    explanation:
      'Lines end in CR CR LF, as when Windows line ends are converted twice. Some apps see a blank row after each.',
    fix: 'End lines with CR LF or LF. In Python, open the file with newline="" before writing CSV to it.',
  },
  lineBreakInValue: {
    code: 'LineBreakInValue',
    severity: 'Error',
    explanation: 'Values must not contain line breaks. Apps that read line by line will split the row.',
    fix: 'Replace the line break with a space, or close the quotation mark that was left open.',
    alsoKnownAs: ['new_line_in_value'],
  },
};

export const CSV_FORM_CHECK: ScheduleCheck = {
  rules: [...new Set(Object.values(RULES))],
  suitsLoneStops: true,
  run(schedule, report) {
    for (const { name, quirks } of standardTables(schedule)) {
      for (const { kind, details, line, count } of quirks)
        if (kind !== 'unreadable')
          report(RULES[kind], () => aboutFile(name, details, line), kind === 'doubledReturn' ? 1 : count);
    }
  },
};

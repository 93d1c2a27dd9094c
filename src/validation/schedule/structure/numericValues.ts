/** Judges numbers, enums, dates and times. */
import { modeOf } from '../../../schedule/routeTypes';
import type { FieldSpec, FieldType } from '../../../schedule/schema/types';
import type { GtfsColumn } from '../../../schedule/table';
import { hasStandardForm } from '../../../schedule/values';
import type { Rule } from '../../rule';
import type { ValueProblem } from './valueProblem';

export const UNLOADABLE_MODEL: Rule = {
  code: 'UnloadableModel',
  severity: 'Fatal',
  explanation:
    'A file of the timetable lacks a required column, or a required value or part of it cannot be read. Many apps will refuse the whole feed. Tripbook goes on without those values.',
  fix: 'Correct the value or add the column. Each file has one such issue, which gives the first fault and counts the rest.',
  alsoKnownAs: [
    'missing_required_column',
    'invalid_integer',
    'invalid_float',
    'invalid_date',
    'invalid_time',
  ],
};
export const UNLOADABLE_OPTIONAL_FILE: Rule = {
  code: 'UnloadableOptionalFile',
  severity: 'Error',
  explanation:
    'An optional file lacks a required column, or a required value or part of it cannot be read. The timetable is whole, but what the file adds is lost, and strict apps will refuse the feed.',
  fix: 'Correct the value or add the column, or remove the file. Each file has one such issue, which gives the first fault and counts the rest.',
  alsoKnownAs: ['missing_required_column'],
};
const UNREADABLE_VALUE: Rule = {
  code: 'UnreadableValue',
  severity: 'Error',
  explanation: 'An optional number, date or time cannot be read, and is ignored.',
  fix: 'Write numbers with a decimal point and no units, dates as YYYYMMDD and times as HH:MM:SS.',
  alsoKnownAs: ['invalid_integer', 'invalid_float', 'invalid_date', 'invalid_time'],
};
export const NON_STANDARD_FORM: Rule = {
  code: 'NonStandardForm',
  severity: 'Error',
  explanation:
    'Values are in a form that Tripbook reads but the reference does not allow, such as 2025-03-04, 3/25/2025, 6:05, 1/1/1900 0:05 or 1,5. Spreadsheets often do this.',
  fix: 'Write dates as YYYYMMDD, times as HH:MM:SS, whole numbers without decimals, and decimals with a point.',
  alsoKnownAs: ['invalid_integer', 'invalid_float', 'invalid_date', 'invalid_time'],
};
const NUMBER_OUT_OF_RANGE: Rule = {
  code: 'NumberOutOfRange',
  severity: 'Error',
  explanation: 'A number is negative or zero where the reference does not allow that.',
  fix: 'Correct the number, or leave an optional field empty where it is not known.',
  alsoKnownAs: ['number_out_of_range'],
};
const UNEXPECTED_ENUM_VALUE: Rule = {
  code: 'UnexpectedEnumValue',
  severity: 'Warning',
  explanation: 'The value is not one of the options that the reference gives for the field.',
  fix: 'Use one of the listed options.',
  alsoKnownAs: ['unexpected_enum_value'],
};
const INVALID_ROUTE_TYPE: Rule = {
  code: 'InvalidRouteType',
  severity: 'Information',
  explanation:
    'The route type is neither a basic nor an extended one, so apps cannot tell the mode of transport.',
  fix: 'Use 0 to 7, 11 or 12, or an extended type from 100 to 1799.',
  alsoKnownAs: ['unexpected_enum_value'],
};
const INVALID_TRANSFERS: Rule = {
  code: 'InvalidTransfers',
  severity: 'Error',
  explanation: "A fare's number of transfers is not one that the reference allows.",
  fix: 'Use 0, 1 or 2, or leave it empty for unlimited transfers.',
  alsoKnownAs: ['unexpected_enum_value'],
};
const INVALID_TRANSFER_DURATION: Rule = {
  code: 'InvalidTransferDuration',
  severity: 'Error',
  explanation: "A fare's transfer duration is negative.",
  fix: 'Give the seconds for which a transfer is valid, or leave it empty.',
  alsoKnownAs: ['number_out_of_range'],
};

export const NUMERIC_RULES = [
  UNLOADABLE_MODEL,
  UNLOADABLE_OPTIONAL_FILE,
  UNREADABLE_VALUE,
  NON_STANDARD_FORM,
  NUMBER_OUT_OF_RANGE,
  UNEXPECTED_ENUM_VALUE,
  INVALID_ROUTE_TYPE,
  INVALID_TRANSFERS,
  INVALID_TRANSFER_DURATION,
];

/** By field, the rule for a readable value that is not allowed. */
const OWN_RULES: Record<string, Rule | undefined> = {
  route_type: INVALID_ROUTE_TYPE,
  transfers: INVALID_TRANSFERS,
  transfer_duration: INVALID_TRANSFER_DURATION,
};

const FORMS: Partial<Record<FieldType, string>> = {
  date: 'a date in the form YYYYMMDD',
  time: 'a time in the form HH:MM:SS',
  integer: 'a whole number',
  enum: 'a whole number',
};
const formOf = (type: FieldType): string => FORMS[type] ?? 'a number with a decimal point';

export const SIGNS = {
  positive: { passes: (value: number): boolean => value > 0, problem: 'must be more than 0' },
  'non-negative': { passes: (value: number): boolean => value >= 0, problem: 'must not be negative' },
  'non-zero': { passes: (value: number): boolean => value !== 0, problem: 'must not be 0' },
};

function whyUnreadable(text: string, type: FieldType): string {
  if (type === 'date' && /^\d\d?[-/.]\d\d?[-/.]\d{2,4}\b/.test(text))
    return 'is not read, as dates written this way have the day first in some countries and the month first in others, and the file does not show which; use YYYYMMDD';
  if (type === 'time' && /\b(1899|190[04])\b/.test(text))
    return 'is a date, which a spreadsheet has made of a time; give the column the format [hh]:mm:ss';
  return `is not ${formOf(type)}`;
}

/** Times and places are required in nearly every row that has them. */
function isEssential({ presence, type }: FieldSpec): boolean {
  return (
    presence === 'required' ||
    (presence === 'conditional' && ['time', 'latitude', 'longitude'].includes(type))
  );
}

/** A judge of the codes of values that are not empty. */
export function numericJudge(
  column: GtfsColumn,
  spec: FieldSpec,
): (code: number) => ValueProblem | undefined {
  const { name, numbers } = column;
  const { type, values } = spec;
  const sign = spec.sign && SIGNS[spec.sign];
  const essential = isEssential(spec);
  const nonStandard = { rule: NON_STANDARD_FORM, problem: `is read, but is not written as ${formOf(type)}` };
  // Decimals can be millions of distinct values, and only a comma makes their form wrong.
  const formMayVary = !column.isPlain && (column.notation.decimalComma || type in FORMS);
  return (code) => {
    const value = numbers[code];
    if (Number.isNaN(value))
      return {
        rule: essential ? UNLOADABLE_MODEL : UNREADABLE_VALUE,
        problem: whyUnreadable(column.value(code), type),
      };
    if (sign && !sign.passes(value))
      return { rule: OWN_RULES[name] ?? NUMBER_OUT_OF_RANGE, problem: sign.problem };
    if (values && !(value in values) && !(name === 'route_type' && modeOf(value))) {
      const rule = OWN_RULES[name] ?? (essential ? UNLOADABLE_MODEL : UNEXPECTED_ENUM_VALUE);
      return { rule, problem: `is not one of ${Object.keys(values).filter(Boolean).join(', ')}` };
    }
    return formMayVary && !hasStandardForm(column.value(code), type) ? nonStandard : undefined;
  };
}

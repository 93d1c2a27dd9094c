/** The canonical validator's judgement of each row's length and values. */
import { parseClock } from '../../../base/time';
import type { StrictReading } from '../../../schedule/data';
import type { FieldSpec, FieldType, FileSpec } from '../../../schedule/schema/types';
import type { GtfsColumn } from '../../../schedule/table';
import { isIanaZone } from '../../../schedule/timeZone';
import { hasStandardForm } from '../../../schedule/values';
import { type AddNotice, type NoticeCode, NOTICES, type NoticeSample } from '../notices';
import { phoneTest } from '../practices/phones';
import { isEmail, isUrl } from '../structure/addresses';
import { forEachFailingRow } from '../structure/codes';
import { SIGNS } from '../structure/numericValues';
import type { StandardTable } from '../structure/subject';
import { isCurrency } from '../structure/textValues';

/** Where its idea of a field is not the reference's. */
const OWN_FIELDS: Record<string, Partial<FieldSpec> | undefined> = {
  'booking_rules.txt prior_notice_service_id': { type: 'text', references: undefined },
  'fare_attributes.txt price': { type: 'amount' },
  'fare_attributes.txt transfers': { presence: 'optional' },
  'fare_transfer_rules.txt transfer_count': { sign: undefined },
  'frequencies.txt trip_id': { type: 'text' },
  'location_group_stops.txt location_group_id': { references: undefined },
  'location_group_stops.txt stop_id': { references: undefined },
  'timeframes.txt service_id': { type: 'text' },
  'timeframes.txt timeframe_group_id': { presence: 'optional' },
  'translations.txt record_id': { type: 'text' },
  'translations.txt record_sub_id': { type: 'text' },
};

export const fieldsOf = ({ name, fields }: FileSpec): Map<string, FieldSpec> =>
  new Map(
    Object.entries(fields).map(([field, spec]) => [field, { ...spec, ...OWN_FIELDS[`${name} ${field}`] }]),
  );

/** Its CSV parser gives up at a longer value, in every file but areas.txt. */
const LONGEST_VALUE = 4096;
/** The form of a BCP 47 tag. Whether there is such a language is not asked. */
const LANGUAGE_TAG = /^([a-z]{2,8}|x(?=-))(-[a-z\d]{1,8})*$/i;
/** Java takes offsets for zones, but not the three IANA names that are nothing more. */
const isJavaZone = (text: string): boolean =>
  /^(Z|UT|(UTC?|GMT)?[+-]\d\d?(:?\d\d){0,2})$/.test(text) ||
  (isIanaZone(text) && !/^([EHM]ST|ROC)$/.test(text));

type TextTest = [NoticeCode, passes: (text: string) => boolean];

const TEXT_TESTS: Partial<Record<FieldType, TextTest>> = {
  id: ['non_ascii_or_non_printable_char', (text) => !/[^ -~]/.test(text)],
  url: ['invalid_url', isUrl],
  email: ['invalid_email', isEmail],
  color: ['invalid_color', (text) => /^[\da-f]{6}$/i.test(text)],
  language: ['invalid_language_code', (text) => LANGUAGE_TAG.test(text)],
  timezone: ['invalid_timezone', isJavaZone],
  currency: ['invalid_currency', isCurrency],
};

const UNREADABLE: Partial<Record<FieldType, NoticeCode>> = {
  date: 'invalid_date',
  time: 'invalid_time',
  integer: 'invalid_integer',
  enum: 'invalid_integer',
};
const LIMITS: Partial<Record<FieldType, number>> = { latitude: 90, longitude: 180 };

/** A notice about a value, with the fields that follow its file, line and column. */
type CellNotice = [NoticeCode, NoticeSample];

function judgeNumber(text: string, value: number, { type, sign, values }: FieldSpec): CellNotice | undefined {
  const isReadable =
    !Number.isNaN(type === 'time' ? parseClock(text) : value) &&
    hasStandardForm(text, type) &&
    (UNREADABLE[type] !== 'invalid_integer' || value === (value | 0));
  if (!isReadable) return [UNREADABLE[type] ?? 'invalid_float', { fieldValue: text }];
  if (values && !(value in values)) return ['unexpected_enum_value', { fieldValue: value }];
  const limit = LIMITS[type];
  if (limit && Math.abs(value) > limit)
    return ['number_out_of_range', { fieldType: `${type} within [-${limit}, ${limit}]`, fieldValue: value }];
  if (sign && !SIGNS[sign].passes(value))
    return [
      'number_out_of_range',
      { fieldType: `${sign} ${type === 'amount' ? 'decimal' : type}`, fieldValue: value },
    ];
  return undefined;
}

const needsValue = ({ presence, values }: FieldSpec): boolean =>
  presence === 'required' && !(values && '' in values);

function judgeValue(
  column: GtfsColumn,
  code: number,
  spec: FieldSpec,
  test: TextTest | undefined,
): CellNotice[] | undefined {
  if (code === 0) {
    if (spec.presence === 'recommended') return [['missing_recommended_field', {}]];
    return needsValue(spec) ? [['missing_required_field', {}]] : undefined;
  }
  const fieldValue = column.value(code);
  const found: CellNotice[] = [];
  if (fieldValue.includes('\ufffd')) found.push(['invalid_character', { fieldValue }]);
  if (/[\r\n]/.test(fieldValue)) found.push(['new_line_in_value', { fieldValue }]);
  if (test && !test[1](fieldValue)) found.push([test[0], { fieldValue }]);
  const ofNumber = column.isNumeric && judgeNumber(fieldValue, column.numbers[code], spec);
  if (ofNumber) found.push(ofNumber);
  return found.length > 0 ? found : undefined;
}

function forEachLine(runs: readonly number[] = [], visit: (line: number, cells: number) => void): void {
  for (let at = 0; at < runs.length; at += 3)
    for (let line = runs[at]; line < runs[at] + runs[at + 1]; line++) visit(line, runs[at + 2]);
}

/** Where its parser would give up, and why. */
function parsingFailure(table: StandardTable): { line: number; details: string } | undefined {
  const quirk = table.quirks.find(({ kind }) => kind === 'unclosedQuote' || kind === 'unreadable');
  if (quirk || table.name === 'areas.txt') return quirk;
  for (const column of table.columns) {
    const code = column.isNumeric ? -1 : column.values.findIndex(({ length }) => length > LONGEST_VALUE);
    if (code > 0)
      return {
        line: table.line(column.codes.indexOf(code)),
        details: `The ${column.name} has more than ${LONGEST_VALUE} characters.`,
      };
  }
  return undefined;
}

/** Gives the lines that are dropped, or `null` where the file cannot be parsed. */
export async function loadRows(
  table: StandardTable,
  strict: StrictReading | undefined,
  country: string | undefined,
  notice: AddNotice,
): Promise<Set<number> | null> {
  const filename = table.name;
  const failure = parsingFailure(table);
  if (failure) {
    notice('csv_parsing_failed', () => ({ filename, lineIndex: failure.line - 1, message: failure.details }));
    return null;
  }
  const fields = fieldsOf(table.spec);
  const dropped = new Set<number>();
  const add = (code: NoticeCode, csvRowNumber: number, sample: NoticeSample): void => {
    if (NOTICES[code].severity === 'ERROR') dropped.add(csvRowNumber);
    notice(code, () => ({ filename, csvRowNumber, ...sample }));
  };

  const headerCount = (strict?.header ?? table.header).length;
  forEachLine(strict?.unevenRows, (line, rowLength) =>
    add('invalid_row_length', line, { rowLength, headerCount }),
  );
  const uneven = new Set(dropped);
  forEachLine(strict?.blankRows, (line, rowLength) => {
    if (rowLength === 1) return add('empty_row', line, {});
    if (rowLength !== headerCount) return add('invalid_row_length', line, { rowLength, headerCount });
    for (const [fieldName, spec] of fields)
      if (needsValue(spec)) add('missing_required_field', line, { fieldName });
  });
  for (const { column: fieldName, count, examples } of strict?.padded ?? []) {
    if (!fields.has(fieldName)) continue;
    examples.forEach(({ line, value }, at) => {
      const standsFor = at === examples.length - 1 ? count - at : 1;
      notice(
        'leading_or_trailing_whitespaces',
        () => ({ filename, csvRowNumber: line, fieldName, fieldValue: value }),
        standsFor,
      );
    });
  }

  for (const [field, spec] of fields) {
    if (!table.has(field) && spec.presence !== 'recommended') continue;
    const column = table.column(field);
    const test: TextTest | undefined =
      spec.type === 'phone' && country
        ? ['invalid_phone_number', await phoneTest(country)]
        : TEXT_TESTS[spec.type];
    forEachFailingRow(
      column,
      (code) => judgeValue(column, code, spec, test),
      (row, found) => {
        const line = table.line(row);
        if (uneven.has(line)) return;
        for (const [code, sample] of found)
          add(code, line, {
            [code === 'non_ascii_or_non_printable_char' ? 'columnName' : 'fieldName']: field,
            ...sample,
          });
      },
    );
  }
  return dropped;
}

/** Holds every value against its declaration. */
import { sumOf } from '../../../base/collections';
import type { Schedule } from '../../../schedule/schedule';
import type { FieldSpec } from '../../../schedule/schema/types';
import type { GtfsColumn } from '../../../schedule/table';
import { usualSpelling } from '../../../schedule/timeZone';
import { NUMERIC_TYPES } from '../../../schedule/values';
import type { Rule } from '../../rule';
import type { ReportIssue, ScheduleCheck, ScheduleFinding } from '../check';
import { forEachFailingRow } from './codes';
import {
  EMPTY_RULES,
  MISSING_ID,
  MISSING_NAME,
  MISSING_RECOMMENDED_VALUE,
  NO_CONTACT,
  ruleForEmpty,
} from './emptyValues';
import { absentColumns, isMandatory, isOfTimetable, olderFormOf } from './files';
import {
  NON_STANDARD_FORM,
  NUMERIC_RULES,
  numericJudge,
  UNLOADABLE_MODEL,
  UNLOADABLE_OPTIONAL_FILE,
} from './numericValues';
import { aboutFile, aboutRow, quote, type StandardTable, standardTables } from './subject';
import { TEXT_RULES, TEXT_TESTS } from './textValues';
import type { ValueProblem } from './valueProblem';

export const CONTACTS = ['feed_contact_email', 'feed_contact_url'];
export const FILES_OF_AN_AGENCY = ['agency.txt', 'routes.txt', 'fare_attributes.txt'];
/** The values of fare_media_type for a transit card and a mobile app. */
export const NAMED_MEDIA = [2, 4];

/** Rows that make one issue together, with the first as its example. */
interface Gathered {
  row: number;
  count: number;
  details: string;
}

function judgeOf(column: GtfsColumn, spec: FieldSpec): (code: number) => ValueProblem | undefined {
  const emptyRule = ruleForEmpty(column.name, spec);
  const empty = emptyRule && { rule: emptyRule, problem: 'is empty' };
  const test = TEXT_TESTS[spec.type];
  const judge = NUMERIC_TYPES.has(spec.type)
    ? numericJudge(column, spec)
    : (code: number): ValueProblem | undefined =>
        test?.passes(column.value(code)) === false ? test : undefined;
  return (code) => (code === 0 ? empty : judge(code));
}

function zoneInUse({ timeZone, agencies }: Schedule): string {
  if (!timeZone) return ' Times are read in UTC instead.';
  const isGiven = agencies.some((agency) => agency.timeZone === timeZone);
  return ` Times are read in ${usualSpelling(timeZone)} instead${isGiven ? '' : ', where the stops lie'}.`;
}

/** Reports the column's faults, but for its unloadable values, which it returns. */
function checkColumn(
  schedule: Schedule,
  table: StandardTable,
  field: string,
  report: ReportIssue,
): Gathered | undefined {
  const column = table.column(field);
  const outcome = field === 'agency_timezone' ? zoneInUse(schedule) : '';
  const describe = (row: number, { problem }: ValueProblem): string =>
    `${field} ${column.isEmpty(row) ? '' : `${quote(column.value(column.codes[row]))} `}${problem}.${outcome}`;
  const gathered = new Map<Rule, Gathered>();
  forEachFailingRow(column, judgeOf(column, table.spec.fields[field]), (row, found) => {
    const { rule } = found;
    const group = gathered.get(rule);
    if (group) group.count++;
    else if (
      rule === UNLOADABLE_MODEL ||
      rule === NON_STANDARD_FORM ||
      (rule === MISSING_ID && field === 'shape_id')
    )
      gathered.set(rule, { row, count: 1, details: describe(row, found) });
    else report(rule, () => aboutRow(schedule, table, row, describe(row, found)));
  });
  for (const [rule, { row, count, details }] of gathered) {
    // The points without an ID are one shape.
    if (rule !== UNLOADABLE_MODEL)
      report(rule, () => aboutRow(schedule, table, row, details), rule === MISSING_ID ? 1 : count);
  }
  return gathered.get(UNLOADABLE_MODEL);
}

function checkTable(schedule: Schedule, table: StandardTable, report: ReportIssue): void {
  const hasHeader = table.columns.length > 0;
  if (!hasHeader && !isMandatory(schedule, table.name)) return;
  if (olderFormOf(table)) return;
  const absent = hasHeader ? absentColumns(table) : [];
  const unloadable: Gathered[] = [];
  for (const [field, { presence }] of Object.entries(table.spec.fields)) {
    if (table.has(field) || presence === 'recommended') {
      const found = checkColumn(schedule, table, field, report);
      if (found) unloadable.push(found);
    }
  }

  const faults: ScheduleFinding[] = [];
  if (absent.length > 0) {
    const details = `The header lacks the required column${absent.length > 1 ? 's' : ''} ${absent.join(', ')}.`;
    faults.push(aboutFile(table.name, details, 1));
  }
  if (unloadable.length > 0) {
    const [first] = unloadable.sort((a, b) => a.row - b.row);
    const count = sumOf(unloadable, (group) => group.count);
    const line = table.line(first.row);
    const total = count === 1 ? '1 required value' : `${count} required values`;
    faults.push({
      ...aboutFile(table.name, `Line ${line}: ${first.details} ${total} in this file cannot be read.`),
      row: first.row,
    });
  }
  for (const { kind, details, line } of table.quirks)
    if (kind === 'unreadable') faults.push(aboutFile(table.name, details, line));
  if (faults.length > 0)
    report(isOfTimetable(table.name) ? UNLOADABLE_MODEL : UNLOADABLE_OPTIONAL_FILE, () => ({
      ...faults[0],
      details: faults.map((fault) => fault.details).join(' '),
    }));
}

/** Names and IDs that only some rows need. */
function checkConditionalNames(schedule: Schedule, table: StandardTable, report: ReportIssue): void {
  const missing = (rule: Rule, row: number, details: string): void =>
    report(rule, () => aboutRow(schedule, table, row, details));
  if (table.name === 'stops.txt') {
    for (const { row, name, locationType } of schedule.stops)
      if (name === '' && locationType <= 2) missing(MISSING_NAME, row, 'stop_name is empty.');
  } else if (table.name === 'routes.txt') {
    for (const { row, shortName, longName } of schedule.routes)
      if (shortName === '' && longName === '')
        missing(MISSING_NAME, row, 'route_short_name and route_long_name are both empty.');
  } else if (table.name === 'agency.txt' && table.rowCount > 1) {
    for (const { row, id } of schedule.agencies)
      if (id === '') missing(MISSING_ID, row, 'agency_id is empty, and the feed has several agencies.');
  }
}

/** What the reference recommends only in some feeds or rows. */
function checkRecommended(schedule: Schedule, table: StandardTable, report: ReportIssue): void {
  const ask = (field: string, reason: string, applies: (row: number) => boolean): void => {
    const column = table.column(field);
    for (let row = 0; row < table.rowCount; row++)
      if (column.isEmpty(row) && applies(row))
        report(
          MISSING_RECOMMENDED_VALUE,
          () => aboutRow(schedule, table, row, `${field} is empty, but is recommended ${reason}.`),
          1,
          column,
        );
  };
  if (FILES_OF_AN_AGENCY.includes(table.name) && schedule.agencies.length === 1)
    ask('agency_id', 'even with one agency', () => true);
  if (
    table.name === 'feed_info.txt' &&
    table.rowCount > 0 &&
    CONTACTS.every((field) => table.column(field).isEmpty(0))
  )
    report(NO_CONTACT, () => aboutRow(schedule, table, 0, `${CONTACTS.join(' and ')} are both empty.`));
  if (table.name === 'fare_media.txt')
    ask('fare_media_name', 'for transit cards and apps', (row) =>
      NAMED_MEDIA.includes(table.column('fare_media_type').number(row)),
    );
}

export const VALUE_CHECK: ScheduleCheck = {
  rules: [...NUMERIC_RULES, ...EMPTY_RULES, ...TEXT_RULES],
  suitsLoneStops: true,
  run(schedule, report) {
    for (const table of standardTables(schedule)) {
      checkTable(schedule, table, report);
      checkConditionalNames(schedule, table, report);
      checkRecommended(schedule, table, report);
    }
  },
};

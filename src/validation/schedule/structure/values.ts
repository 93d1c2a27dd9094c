/** Holds every value against its declaration. */
import { sumOf } from '../../../base/collections';
import type { Schedule } from '../../../schedule/schedule';
import type { FieldSpec } from '../../../schedule/schema/types';
import type { GtfsColumn } from '../../../schedule/table';
import { NUMERIC_TYPES } from '../../../schedule/values';
import type { Rule } from '../../rule';
import type { ReportIssue, ScheduleCheck, ScheduleFinding } from '../check';
import { forEachFailingRow } from './codes';
import { EMPTY_RULES, MISSING_ID, MISSING_NAME, ruleForEmpty } from './emptyValues';
import { isMandatory } from './files';
import { NON_STANDARD_FORM, NUMERIC_RULES, numericJudge, UNLOADABLE_MODEL } from './numericValues';
import { aboutFile, aboutRow, quote, type StandardTable, standardTables } from './subject';
import { TEXT_RULES, TEXT_TESTS } from './textValues';
import type { ValueProblem } from './valueProblem';

/** Rows that make one issue together, with the first as its example. */
interface Gathered {
  row: number;
  count: number;
  details: string;
}

function judgeOf(
  table: StandardTable,
  column: GtfsColumn,
  spec: FieldSpec,
): (code: number) => ValueProblem | undefined {
  const emptyRule = ruleForEmpty(column.name, spec);
  const empty = emptyRule && { rule: emptyRule, problem: 'is empty' };
  const decimalCommas = table.quirks.some((quirk) => quirk.kind === 'delimiter');
  const test = TEXT_TESTS[spec.type];
  const judge = NUMERIC_TYPES.has(spec.type)
    ? numericJudge(column, spec, decimalCommas)
    : (code: number): ValueProblem | undefined =>
        test?.passes(column.value(code)) === false ? test : undefined;
  return (code) => (code === 0 ? empty : judge(code));
}

/** Reports the column's faults, but for its unloadable values, which it returns. */
function checkColumn(
  schedule: Schedule,
  table: StandardTable,
  field: string,
  report: ReportIssue,
): Gathered | undefined {
  const column = table.column(field);
  const describe = (row: number, { problem }: ValueProblem): string =>
    `${field} ${column.isEmpty(row) ? '' : `${quote(column.value(column.codes[row]))} `}${problem}.`;
  const gathered = new Map<Rule, Gathered>();
  forEachFailingRow(column, judgeOf(table, column, table.spec.fields[field]), (row, found) => {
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
  const absent: string[] = [];
  const unloadable: Gathered[] = [];
  for (const [field, { presence }] of Object.entries(table.spec.fields)) {
    if (table.has(field) || presence === 'recommended') {
      const found = checkColumn(schedule, table, field, report);
      if (found) unloadable.push(found);
    } else if (presence === 'required' && hasHeader) absent.push(field);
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
    report(UNLOADABLE_MODEL, () => ({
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

export const VALUE_CHECK: ScheduleCheck = {
  rules: [...NUMERIC_RULES, ...EMPTY_RULES, ...TEXT_RULES],
  suitsLoneStops: true,
  run(schedule, report) {
    for (const table of standardTables(schedule)) {
      checkTable(schedule, table, report);
      checkConditionalNames(schedule, table, report);
    }
  },
};

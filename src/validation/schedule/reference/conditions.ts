/** The language in which conditional fields are declared, and the check that follows from it. */
import type { Schedule } from '../../../schedule/schedule';
import type { GtfsTable } from '../../../schedule/table';
import type { Rule } from '../../rule';
import type { ScheduleCheck } from '../check';
import { atRow, atStop } from './findings';

type RowTest = (row: number) => boolean;
/** A plain answer where it is the same for every row, which spares a pass over the table. */
export type Clause = (table: GtfsTable, schedule: Schedule) => boolean | RowTest;

export interface Condition {
  /** Completes "It is required ..." or "It is forbidden ...". */
  where: string;
  /** All must hold. */
  when: Clause[];
  required?: string[];
  forbidden?: string[];
  /** Values of an enum, in which empty stands for 0 unless `emptyIsAllowed`. */
  forbiddenValues?: { fields: string[]; values: number[]; emptyIsAllowed?: boolean };
}

export interface ConditionalRule extends Rule {
  file: string;
  conditions: Condition[];
}

/** Any of the fields has a value. */
export const given =
  (...fields: string[]): Clause =>
  (table) => {
    const columns = fields.map((field) => table.column(field)).filter((column) => column.size > 1);
    return columns.length > 0 && ((row) => columns.some((column) => column.codes[row] !== 0));
  };

export const not =
  (clause: Clause): Clause =>
  (table, schedule) => {
    const test = clause(table, schedule);
    return typeof test === 'boolean' ? !test : (row) => !test(row);
  };

/** All of the fields are empty. */
export const empty = (...fields: string[]): Clause => not(given(...fields));

/** The field has one of these values. `''` is the empty one. */
export const is =
  (field: string, ...values: (number | string)[]): Clause =>
  (table) => {
    const column = table.column(field);
    const matches = column.values.map(
      (text, code) => values.includes(text) || values.includes(column.numbers[code]),
    );
    return matches.includes(true) && ((row) => matches[column.codes[row]]);
  };

/** `null` where no row can pass. */
export function allOf(clauses: Clause[], table: GtfsTable, schedule: Schedule): RowTest | null {
  const tests: RowTest[] = [];
  for (const clause of clauses) {
    const test = clause(table, schedule);
    if (test === false) return null;
    if (test !== true) tests.push(test);
  }
  return (row) => tests.every((test) => test(row));
}

function findBreaches(
  { where, when, required = [], forbidden = [], forbiddenValues }: Condition,
  table: GtfsTable,
  schedule: Schedule,
  found: (row: number, details: () => string) => void,
): void {
  const applies = allOf(when, table, schedule);
  if (!applies) return;
  for (const field of required) {
    const { codes } = table.column(field);
    for (let row = codes.indexOf(0); row >= 0; row = codes.indexOf(0, row + 1))
      if (applies(row)) found(row, () => `${field} is empty, but is required ${where}.`);
  }
  const forbid = (field: string, clause: Clause): void => {
    const offends = allOf([clause], table, schedule);
    for (let row = 0; offends && row < table.rowCount; row++) {
      if (offends(row) && applies(row))
        found(
          row,
          () =>
            `${field} is ${table.column(field).text(row) || 'empty, and so 0'}, which is forbidden ${where}.`,
        );
    }
  };
  for (const field of forbidden) forbid(field, given(field));
  if (!forbiddenValues) return;
  const { fields, values, emptyIsAllowed } = forbiddenValues;
  for (const field of fields) forbid(field, is(field, ...values, ...(emptyIsAllowed ? [] : [''])));
}

export function checkOfConditions(rules: readonly ConditionalRule[]): ScheduleCheck {
  // The catalogue's entries are plain data, which can leave a worker.
  const entries = rules.map(({ file, conditions, ...rule }) => ({ file, conditions, rule }));
  return {
    rules: entries.map(({ rule }) => rule),
    run(schedule, report) {
      for (const { file, conditions, rule } of entries) {
        const table = schedule.table(file);
        if (table.rowCount === 0) continue;
        for (const condition of conditions) {
          findBreaches(condition, table, schedule, (row, details) =>
            report(rule, () =>
              file === 'stops.txt' ? atStop(schedule.stops[row], details()) : atRow(table, row, details()),
            ),
          );
        }
      }
    },
  };
}

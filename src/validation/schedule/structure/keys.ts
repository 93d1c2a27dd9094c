/** The fields that identify each row. */
import { getOrAdd } from '../../../base/collections';
import { groupRows } from '../../../schedule/grouping';
import type { Schedule } from '../../../schedule/schedule';
import type { GtfsColumn } from '../../../schedule/table';
import { NUMERIC_TYPES } from '../../../schedule/values';
import type { Rule } from '../../rule';
import type { ReportIssue, ScheduleCheck } from '../check';
import { forEachFailingRow } from './codes';
import { aboutRow, quote, type StandardTable, standardTables } from './subject';

const DUPLICATE_OBJECT_ID: Rule = {
  code: 'DuplicateObjectId',
  severity: 'Error',
  explanation:
    'Two objects of one kind have the same ID, or two points of a shape the same sequence number. Tripbook uses the first object; other apps may not.',
  fix: 'Remove the repeated row, or give it its own ID or number.',
  alsoKnownAs: ['duplicate_key'],
};
const DUPLICATE_STOP_SEQUENCE: Rule = {
  code: 'DuplicateStopSequence',
  severity: 'Error',
  explanation: 'Two stop times of a trip have the same stop_sequence, so their order is not defined.',
  fix: 'Number the stop times so that they increase along the trip.',
  alsoKnownAs: ['duplicate_key'],
};
const DUPLICATE_KEY: Rule = {
  code: 'DuplicateKey',
  severity: 'Error',
  explanation:
    'Two rows agree in all the fields that identify a row, so they repeat or contradict each other.',
  fix: 'Keep one of the rows.',
  alsoKnownAs: ['duplicate_key'],
};
const MORE_THAN_ONE_ROW: Rule = {
  code: 'MoreThanOneRow',
  severity: 'Error',
  explanation: 'feed_info.txt describes the whole feed, and may have only one row.',
  fix: 'Merge the rows into one.',
  alsoKnownAs: ['more_than_one_entity'],
};
const ID_NOT_ASCII: Rule = {
  code: 'IdNotAscii',
  severity: 'Warning',
  explanation: 'An ID has characters other than printable ASCII, which some systems alter or refuse.',
  fix: 'Use only unaccented letters, digits and punctuation in IDs.',
  alsoKnownAs: ['non_ascii_or_non_printable_char'],
};

const MOST_LISTED = 10;
const listed = (numbers: number[]): string =>
  numbers.slice(0, MOST_LISTED).join(', ') + (numbers.length > MOST_LISTED ? '…' : '');

/** For each code, one that it shares with every other spelling of its value, such as 6:00:00 and 06:00:00. */
function meanings(column: GtfsColumn): Int32Array {
  const codes = new Int32Array(column.size).map((_, code) => code);
  if (!column.spec || !NUMERIC_TYPES.has(column.spec.type)) return codes;
  const firsts = new Map<number, number>();
  return codes.map((code) =>
    Number.isNaN(column.numbers[code]) ? code : getOrAdd(firsts, column.numbers[code], () => code),
  );
}

/** A hash table of row numbers, as transfers and calendar dates can have millions of rows. */
export function forEachRepeat(
  columns: GtfsColumn[],
  rowCount: number,
  visit: (row: number, first: number) => void,
): void {
  // A column with a value of its own in every row settles it.
  if (columns.some(({ size, isNumeric }) => size > rowCount && !isNumeric)) return;
  const parts = columns
    .filter(({ size }) => size > 1)
    .map((column) => ({ codes: column.codes, meaning: meanings(column) }));
  const same = (a: number, b: number): boolean =>
    parts.every(({ codes, meaning }) => meaning[codes[a]] === meaning[codes[b]]);
  const shift = Math.clz32(rowCount) - 1;
  const slots = new Int32Array(2 ** (32 - shift)).fill(-1);
  for (let row = 0; row < rowCount; row++) {
    let hash = 0;
    for (const { codes, meaning } of parts)
      hash = Math.imul((hash ^ (hash >>> 15)) + meaning[codes[row]], 0x9e3779b1);
    let slot = hash >>> shift;
    while (slots[slot] >= 0 && !same(slots[slot], row)) slot = (slot + 1) & (slots.length - 1);
    if (slots[slot] < 0) slots[slot] = row;
    else visit(row, slots[slot]);
  }
}

function checkKey(schedule: Schedule, table: StandardTable, report: ReportIssue): void {
  const columns = table.spec.key.map((field) => table.column(field));
  const isId = columns.length === 1 && !columns[0].spec?.references;
  // A row that lacks part of its key is reported for that.
  const needed = columns.filter((column) => isId || column.spec?.presence === 'required');
  forEachRepeat(columns, table.rowCount, (row, first) => {
    if (needed.some((column) => column.isEmpty(row))) return;
    report(isId ? DUPLICATE_OBJECT_ID : DUPLICATE_KEY, () => {
      const key = columns
        .filter((column) => !column.isEmpty(row))
        .map((column) => `${column.name} ${quote(column.text(row))}`);
      return aboutRow(
        schedule,
        table,
        row,
        `Line ${table.line(first)} already has ${key.join(', ') || 'an empty key'}.`,
      );
    });
  });
  if (!isId) return;
  forEachFailingRow(
    columns[0],
    (code) => (/[^ -~]/.test(columns[0].value(code)) ? ID_NOT_ASCII : undefined),
    (row, rule) =>
      report(rule, () =>
        aboutRow(
          schedule,
          table,
          row,
          `${columns[0].name} ${quote(columns[0].text(row))} is not printable ASCII.`,
        ),
      ),
  );
}

function checkStopSequences(schedule: Schedule, table: StandardTable, report: ReportIssue): void {
  if (schedule.stopTimes.isAsWritten) return;
  for (const { sequences, stopIds, stops, trips } of schedule.patterns) {
    const repeats = [...sequences.keys()].filter((at) => sequences[at] === sequences[at - 1]);
    if (repeats.length === 0) continue;
    const details = `Repeated stop_sequence: ${listed(repeats.map((at) => sequences[at]))}.`;
    const related = [...new Set(repeats.flatMap((at) => [at - 1, at]))].map((at) => ({
      objectType: 'Stop',
      id: stopIds[at],
      name: stops[at]?.name,
    }));
    for (const { from } of trips) {
      report(DUPLICATE_STOP_SEQUENCE, () => ({
        ...aboutRow(schedule, table, schedule.stopTimes.rows[from + repeats[0]], details),
        related,
      }));
    }
  }
}

function checkShapeSequences(schedule: Schedule, table: StandardTable, report: ReportIssue): void {
  const sequence = table.column('shape_pt_sequence');
  const { codes, numbers } = sequence;
  // The linked shapes leave out points that have no place.
  const { rows, starts, isAsWritten } = groupRows(table.column('shape_id'), sequence);
  if (isAsWritten) return;
  for (let shape = 1; shape < starts.length - 1; shape++) {
    const repeats: number[] = [];
    for (let at = starts[shape] + 1; at < starts[shape + 1]; at++)
      if (numbers[codes[rows[at]]] === numbers[codes[rows[at - 1]]]) repeats.push(rows[at]);
    if (repeats.length === 0) continue;
    const details = `Repeated shape_pt_sequence: ${listed(repeats.map((row) => sequence.number(row)))}.`;
    report(DUPLICATE_OBJECT_ID, () => aboutRow(schedule, table, repeats[0], details));
  }
}

export const KEY_CHECK: ScheduleCheck = {
  rules: [DUPLICATE_OBJECT_ID, DUPLICATE_STOP_SEQUENCE, DUPLICATE_KEY, MORE_THAN_ONE_ROW, ID_NOT_ASCII],
  suitsLoneStops: true,
  run(schedule, report) {
    for (const table of standardTables(schedule)) {
      // The two largest files are checked in the order of their keys, with no hash table.
      if (table.name === 'stop_times.txt') checkStopSequences(schedule, table, report);
      else if (table.name === 'shapes.txt') checkShapeSequences(schedule, table, report);
      else if (table.spec.key.length > 0) checkKey(schedule, table, report);
      else if (table.rowCount > 1)
        report(MORE_THAN_ONE_ROW, () => aboutRow(schedule, table, 1, `The file has ${table.rowCount} rows.`));
    }
  },
};

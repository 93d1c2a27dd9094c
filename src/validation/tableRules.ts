/** What can go wrong in reading a table of positions or trip updates. */
import type { Rule } from './rule';

export const TABLE_NOT_UNDERSTOOD: Rule = {
  code: 'TableNotUnderstood',
  severity: 'Fatal',
  explanation:
    'A table seems to hold positions or trip updates, but a column that is needed cannot be told, or its times can be read in two ways. None of it is used.',
  fix: 'Say which column is which: under Tables in Sources, or with --columns.',
};

export const ASSUMED_TIME_ZONE: Rule = {
  code: 'AssumedTimeZone',
  severity: 'Warning',
  explanation:
    'A table’s times have no zone, and nothing shows whether they are local or in UTC. They are read as local. If that is wrong, every time is out by hours.',
  fix: 'Give the zone: under Tables in Sources, or with --columns zone=ZONE.',
};

export const TABLE_REMARK: Rule = {
  code: 'TableTimesInterpreted',
  severity: 'Warning',
  explanation:
    'A table’s times lack a zone or seconds, or its dates could have the day or the month first. The details say how they were read, and why.',
  fix: 'Nothing, if that is right. Unix times, and ISO 8601 with an offset, leave no doubt.',
};

export const INVALID_TABLE_ROW: Rule = {
  code: 'InvalidTableRow',
  severity: 'Error',
  explanation:
    'A row of a table is broken, has no time that can be read, or names no vehicle and no trip. It is left out, and the other rows are used.',
  fix: 'Correct the row, or open the table as it was before a spreadsheet saved it.',
};

export const INVALID_TABLE_CELL: Rule = {
  code: 'InvalidTableCell',
  severity: 'Warning',
  explanation:
    'A cell of a table cannot be read, and is taken as empty. An ID that a spreadsheet has rounded is used as it stands, and may join different trips or vehicles.',
  fix: 'Correct the cell, or choose another column or none for that field.',
};

export const CONFLICTING_TABLE_ROWS: Rule = {
  code: 'ConflictingTableRows',
  severity: 'Information',
  explanation:
    'In a table with no snapshot times, two rows put one vehicle in different states at the same second. The one that is further along its trip is used.',
  fix: 'Record each snapshot’s header timestamp as well.',
};

export const TABLE_RULES: readonly Rule[] = [
  TABLE_NOT_UNDERSTOOD,
  ASSUMED_TIME_ZONE,
  TABLE_REMARK,
  INVALID_TABLE_ROW,
  INVALID_TABLE_CELL,
  CONFLICTING_TABLE_ROWS,
];

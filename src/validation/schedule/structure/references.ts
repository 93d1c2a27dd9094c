/** IDs that must be defined elsewhere in the feed. */
import { locationsOf } from '../../../schedule/locations';
import { lookalikeFinder } from '../../../schedule/lookalikeIds';
import type { Schedule } from '../../../schedule/schedule';
import type { FieldSpec } from '../../../schedule/schema/types';
import { GtfsColumn } from '../../../schedule/table';
import type { Rule } from '../../rule';
import type { ReportIssue, ScheduleCheck } from '../check';
import { addRow, forEachFailingRow, type Tally } from './codes';
import { isMandatory, isOfTimetable } from './files';
import { aboutFile, aboutRow, objectTypeOf, quote, type StandardTable, standardTables } from './subject';

const INVALID_REFERENCE: Rule = {
  code: 'InvalidReference',
  severity: 'Fatal',
  explanation:
    'A row of the timetable refers to an agency, stop, route, trip or service that the feed does not define. Each such ID is reported once for each file that uses it.',
  fix: 'Correct the ID, add the missing object, or remove the rows that refer to it.',
  alsoKnownAs: ['foreign_key_violation'],
};
const INVALID_OPTIONAL_REFERENCE: Rule = {
  code: 'InvalidOptionalReference',
  severity: 'Error',
  explanation:
    'A transfer, fare, pathway or other addition to the timetable refers to an ID that the feed does not define, or a row names a level or booking rule that is not there. Each such ID is reported once for each file that uses it.',
  fix: 'Correct the ID, add the missing object, or remove the rows that refer to it.',
  alsoKnownAs: ['foreign_key_violation'],
};
const INVALID_SHAPE_ID: Rule = {
  code: 'InvalidShapeId',
  severity: 'Error',
  explanation: 'A trip refers to a shape that is not in shapes.txt, so its path cannot be drawn.',
  fix: "Add the shape, or correct or clear the trip's shape_id.",
  alsoKnownAs: ['foreign_key_violation'],
};

/** Objects that are defined by a column of another object's file. */
const UNLISTED_TYPES: Record<string, string | undefined> = { zone_id: 'Zone', network_id: 'Network' };

type Targets = NonNullable<FieldSpec['references']>;
/** The IDs that a column defines, or the zones. */
type Ids = GtfsColumn | { values: readonly string[] };

/** By code, other than 0 where a value of the column is among the IDs. */
function definedIn(column: GtfsColumn, ids: Ids): ArrayLike<number> {
  if (ids instanceof GtfsColumn) return column.codesIn(ids);
  const known = new Set(ids.values);
  return column.values.map((id) => Number(known.has(id)));
}

/** `null` where the IDs cannot be known, for a fault that is reported once by itself. */
function idsIn(schedule: Schedule, { file, field }: Targets[number]): Ids | null {
  if (file === 'locations.geojson') {
    const { zones, faults } = locationsOf(schedule);
    return zones.length === 0 && faults.length > 0 ? null : { values: zones.map(({ id }) => id) };
  }
  const table = schedule.files.get(file);
  if (!table) {
    const noCalendar =
      field === 'service_id' &&
      !['calendar.txt', 'calendar_dates.txt'].some((name) => schedule.files.has(name));
    return noCalendar || isMandatory(schedule, file) ? null : { values: [] };
  }
  const column = table.column(field);
  const lacksColumn = !table.has(field) && column.spec?.presence === 'required';
  if (lacksColumn && (table.rowCount > 0 || isMandatory(schedule, file))) return null;
  return column;
}

const hasFile = ({ files, data }: Schedule, file: string): boolean =>
  file === 'locations.geojson' ? data.locations !== null : files.has(file);

function checkTable(schedule: Schedule, table: StandardTable, report: ReportIssue): void {
  const reported = new Set<string>();
  for (const [field, { references }] of Object.entries(table.spec.fields)) {
    const column = table.column(field);
    if (!references || column.size === 1) continue;
    const targets = references.map((target) => idsIn(schedule, target));
    if (!targets.every((ids) => ids !== null)) continue;
    const files = references.map(({ file }) => file);
    const isFatal = isOfTimetable(table.name) && (files.some(isOfTimetable) || field.startsWith('location_'));
    const rule =
      field === 'shape_id' ? INVALID_SHAPE_ID : isFatal ? INVALID_REFERENCE : INVALID_OPTIONAL_REFERENCE;
    if (!files.some((file) => hasFile(schedule, file))) {
      const row = column.codes.findIndex((code) => code !== 0);
      const details = `${files.join(' or ')} is missing, but ${table.name} refers to it, first with ${field} ${quote(column.text(row))}. IDs that it should define: ${column.size - 1}.`;
      if (row >= 0) report(rule, () => ({ ...aboutFile(table.name, details), objectId: files[0], row }));
      continue;
    }
    let findLookalike: ReturnType<typeof lookalikeFinder> | undefined;
    const describe = (row: number): string => {
      findLookalike ??= lookalikeFinder(targets.flatMap((ids) => ids.values));
      const twin = findLookalike(column.text(row));
      const hint = twin ? ` That has ${quote(twin.id)}, which differs only by ${twin.difference}.` : '';
      return `${field} ${quote(column.text(row))} is not in ${files.join(' or ')}.${hint}`;
    };
    const defined = targets.map((ids) => definedIn(column, ids));
    const unknown = new Map<number, Tally>();
    forEachFailingRow(
      column,
      (code) => (code === 0 || defined.some((codes) => codes[code] !== 0) ? undefined : code),
      (row, code) => {
        if (rule === INVALID_SHAPE_ID) report(rule, () => aboutRow(schedule, table, row, describe(row)));
        else addRow(unknown, code, row);
      },
    );
    const objectType = UNLISTED_TYPES[references[0].field] ?? objectTypeOf(references[0].file);
    for (const { row, count } of unknown.values()) {
      const objectId = column.text(row);
      if (reported.has(`${objectType} ${objectId}`)) continue;
      reported.add(`${objectType} ${objectId}`);
      report(rule, () => {
        const referrer = aboutRow(
          schedule,
          table,
          row,
          `${describe(row)} Rows with this ${field}: ${count}.`,
        );
        const isOther = referrer.objectId !== objectId;
        const related = isOther
          ? [{ objectType: referrer.objectType, id: referrer.objectId, name: referrer.objectName }]
          : [];
        return { ...referrer, objectType, objectId, objectName: undefined, related };
      });
    }
  }
}

export const FOREIGN_ID_CHECK: ScheduleCheck = {
  rules: [INVALID_REFERENCE, INVALID_OPTIONAL_REFERENCE, INVALID_SHAPE_ID],
  run(schedule, report) {
    for (const table of standardTables(schedule)) checkTable(schedule, table, report);
  },
};

/** Where an ID leads: to the row that defines it, and to the rows that use it. */
import type { FieldPlace } from '../tables/table';
import type { Schedule } from './schedule';

export interface IdUse extends FieldPlace {
  rows: number;
  /** Whether other files refer to this column. */
  defines: boolean;
}

/** The files that say most about an ID, where several use it. */
const DETAIL_FILES = ['stop_times.txt', 'trips.txt', 'routes.txt'];

const isSame = (a: FieldPlace, b: FieldPlace): boolean => a.file === b.file && a.field === b.field;

function targetsOf(schedule: Schedule, { file, field }: FieldPlace): readonly FieldPlace[] {
  return schedule.files.get(file)?.column(field).spec?.references ?? [];
}

function referrersOf(schedule: Schedule, targets: readonly FieldPlace[]): FieldPlace[] {
  return [...schedule.files.values()].flatMap((table) =>
    table.columns
      .filter(
        ({ size, spec }) =>
          size > 1 && spec?.references?.some((to) => targets.some((target) => isSame(to, target))),
      )
      .map(({ name }) => ({ file: table.name, field: name })),
  );
}

/** A reference leads to its target, and a defining ID to its main users: a trip to its stop times. */
export function linkFrom(schedule: Schedule, place: FieldPlace): FieldPlace | undefined {
  const isOpen = ({ file }: FieldPlace): boolean =>
    file === 'locations.geojson' ? schedule.data.locations !== null : schedule.files.has(file);
  const target = targetsOf(schedule, place).find((to) => isOpen(to) && !isSame(to, place));
  if (target) return target;
  const users = referrersOf(schedule, [place]);
  return DETAIL_FILES.flatMap((name) => users.filter(({ file }) => file === name)).at(0) ?? users.at(0);
}

/** Every column that holds this ID, those that define it first. Columns that define it are listed even without it. */
export function usesOf(schedule: Schedule, place: FieldPlace, id: string): IdUse[] {
  const own = [place, ...targetsOf(schedule, place)];
  const referrers = referrersOf(schedule, own);
  const targets = referrers.flatMap((referrer) => targetsOf(schedule, referrer));
  const places = [...targets, ...own, ...referrers];
  return places
    .filter((one, at) => places.findIndex((other) => isSame(one, other)) === at)
    .map((one) => ({
      ...one,
      rows: countRows(schedule, one, id),
      defines: targets.some((target) => isSame(target, one)),
    }))
    .filter(({ rows, defines }) => rows > 0 || defines);
}

function countRows(schedule: Schedule, { file, field }: FieldPlace, id: string): number {
  const { codes, values } = schedule.table(file).column(field);
  const code = values.indexOf(id);
  let count = 0;
  if (code > 0) for (let row = 0; row < codes.length; row++) if (codes[row] === code) count++;
  return count;
}

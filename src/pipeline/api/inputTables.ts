/** Tables of positions and trip updates: how each was read, and what only the user can say. */
import { missingFields } from '../../realtime/tables/columns';
import type { DateOrder, Field, TableAnswer } from '../../realtime/tables/fields';
import type { Doubt } from '../../realtime/tables/plan';

export { indexOfColumn } from '../../realtime/tables/columns';
export { DATE_ORDERS, type Field, FIELD_NAMES, FIELDS, type TableAnswer } from '../../realtime/tables/fields';

/** Answers by `InputTables.header`. One under EVERY_HEADER holds where there is no other. */
export type TableAnswers = Readonly<Record<string, TableAnswer | undefined>>;
export const EVERY_HEADER = '*';

/** The tables that have one header. */
export interface InputTables {
  header: string;
  /** Of the first. */
  path: string;
  files: number;
  columns: string[];
  /** The first few. */
  rows: string[][];
  /** What each column is read as. */
  fields: (Field | '')[];
  /** Where times or dates needed them. */
  zone?: string;
  dateOrder?: DateOrder;
  isRead: boolean;
  doubt?: Doubt;
}

/** What columns with these meanings lack, to be the kind of table that they are nearer to. */
export function missingOf(fields: InputTables['fields']): Field[] {
  const mapping = Object.fromEntries(fields.map((field, column) => [field, column]));
  const [positions, updates] = [missingFields('positions', mapping), missingFields('updates', mapping)];
  return positions.length <= updates.length ? positions : updates;
}

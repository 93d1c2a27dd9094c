/** Tables of positions and trip updates: how each was read, and what only the user can say. */
import type { DateOrder, Field, TableAnswer, TableKind } from '../../realtime/tables/fields';
import type { Doubt } from '../../realtime/tables/plan';

export {
  DATE_ORDERS,
  type Field,
  FIELD_NAMES,
  FIELDS,
  type TableAnswer,
  type TableKind,
} from '../../realtime/tables/fields';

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
  kind: TableKind;
  /** For either kind, each field's column. */
  mappings: Record<TableKind, Partial<Record<Field, string>>>;
  /** Where times or dates needed them. */
  zone?: string;
  dateOrder?: DateOrder;
  isRead: boolean;
  doubt?: Doubt;
}

/** How the page asks for rows. */
import type { Cell, ColumnInfo } from '../../tables/table';
import type { Filter } from './filter';
import type { MeasureQuery } from './measures';

/** Each has the columns of the download of the same name. `notices` is `issues` as MobilityData's validator sees schedules. */
export type TableName = 'stop_events' | 'trips' | 'unseen_trips' | 'alerts' | 'issues' | 'notices';

/** One file of an open schedule. */
export interface ScheduleFile {
  schedule: string;
  file: string;
  /** Values as written, not as understood. */
  raw: boolean;
  /** A line whose row `RowWindow.focus` should find. */
  line?: number | null;
}

export interface TableQuery {
  table: TableName | ScheduleFile | MeasureQuery;
  /** A trip passes if one of its events does. Issues obey the time range and the text, and files the text. */
  filter: Filter;
  /** Keeps the rows whose cells equal these, by column name. */
  where?: Record<string, Cell>;
  sort?: { column: string; descending: boolean };
}

export interface RowWindow {
  columns: ColumnInfo[];
  /** How many rows match the query. */
  total: number;
  rows: Cell[][];
  /** The place among all matching rows of the line that was asked for, or -1. */
  focus: number;
}

/** The tables, as windows of rows, summaries and files. */
import { csvBlob } from '../../export/csv';
import type { MatchedRule, RowWindow, TableQuery } from '../api';
import type { DownloadOptions } from '../api/downloads';
import type { MeasureQuery, MeasureReport } from '../api/measures';
import type { QueryContext } from './context';
import { downloadsFor } from './downloads';

export async function rows(
  { presentation }: QueryContext,
  query: TableQuery,
  start: number,
  count: number,
): Promise<RowWindow> {
  await presentation.prepare(query.table);
  const { columns } = presentation.table(query.table);
  const matches = presentation.select(query);
  return {
    columns: columns.map(({ name, kind, field }) => ({ name, kind, field })),
    focus: presentation.focusOf(query),
    total: matches.length,
    rows: Array.from(matches.subarray(start, start + count), (row) =>
      columns.map((column) => column.cell(row)),
    ),
  };
}

/** The rules of the issues that match, each with its count among them. */
export async function rulesOf(
  { presentation }: QueryContext,
  { table = 'issues', ...query }: Omit<TableQuery, 'table'> & { table?: 'issues' | 'notices' },
): Promise<MatchedRule[]> {
  await presentation.prepare(table);
  return presentation.rulesOf({ ...query, table });
}

export const measure = ({ presentation }: QueryContext, query: MeasureQuery): MeasureReport =>
  presentation.measures.answer(query).report;

/** The rows that match, as CSV. */
export async function downloadRows({ presentation }: QueryContext, query: TableQuery): Promise<Blob> {
  await presentation.prepare(query.table);
  return csvBlob(presentation.table(query.table), presentation.select(query));
}

/** One of `Overview.downloads`. */
export function download(
  { presentation, workspace }: QueryContext,
  name: string,
  options: DownloadOptions = {},
): Blob | Promise<Blob> {
  const offered = downloadsFor(presentation).find((candidate) => candidate.name === name);
  if (!offered) throw new Error(`There is no download named ${name}.`);
  return offered.make(presentation, workspace, options);
}

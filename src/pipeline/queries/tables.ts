/** The tables, as windows of rows, summaries and files. */
import { csvBlob } from '../../export/csv';
import type { InputFile, MatchedRule, RowWindow, TableQuery } from '../api';
import type { DownloadOptions } from '../api/downloads';
import type { QueryContext } from './context';
import { downloadNamed } from './downloads';
import type { Presentation } from './presentation';

async function prepare(presentation: Presentation, table: TableQuery['table']): Promise<void> {
  if (typeof table === 'string' || !('measure' in table)) return presentation.prepare(table);
  const { answerTo } = await import('./service/measures');
  presentation.measureTable = (query) => answerTo(presentation, query).table;
}

export async function rows(
  { presentation }: QueryContext,
  query: TableQuery,
  start: number,
  count: number,
): Promise<RowWindow> {
  await prepare(presentation, query.table);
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

/** The rows that match, as CSV. */
export async function downloadRows({ presentation }: QueryContext, query: TableQuery): Promise<Blob> {
  await prepare(presentation, query.table);
  return csvBlob(presentation.table(query.table), presentation.select(query));
}

/** One of `Overview.downloads`. */
export const download = (
  context: QueryContext,
  name: string,
  options: DownloadOptions = {},
): Blob | Promise<Blob> => downloadNamed(name, context).make(context, options);

/** The same, but where Tripbook would zip several files together, those files. */
export async function downloadFiles(
  context: QueryContext,
  name: string,
  options: DownloadOptions = {},
): Promise<InputFile[]> {
  const { files, make } = downloadNamed(name, context);
  return files?.(context, options) ?? [{ path: name, blob: await make(context, options) }];
}

/** A feed as the canonical validator loads it: strictly, and giving up on any file that has an error in a row. */
import type { TableData } from '../../../schedule/data';
import { fileNameOf, LOCATIONS } from '../../../schedule/feedFiles';
import { Schedule } from '../../../schedule/schedule';
import { SCHEMA } from '../../../schedule/schema';
import type { ValidationOptions } from '../check';
import type { AddNotice } from '../notices';
import { type StandardTable, standardTables } from '../structure/subject';
import { fieldsOf, loadRows } from './cells';
import { loadZones } from './zoneFile';

export class LoadedFeed {
  /** By file, the lines that were dropped; `null` where none was read. Files that loaded have no entry. */
  readonly failures = new Map<string, Set<number> | null>();

  constructor(
    /** Without the files that the validator does not find. */
    readonly schedule: Schedule,
    /** The names of all files at the top of the feed. */
    readonly fileNames: readonly string[],
  ) {}

  get isWhole(): boolean {
    return this.failures.size === 0;
  }

  /** An optional file that is absent counts as loaded. */
  hasLoaded(...files: string[]): boolean {
    return !files.some((file) => this.failures.has(file));
  }

  keepsLine(file: string, line: number): boolean {
    const dropped = this.failures.get(file);
    return dropped === undefined || dropped?.has(line) === false;
  }
}

const writtenName = ({ path }: TableData): string => fileNameOf(path);

/** Where a column's name is not exactly the reference's, or its text not UTF-8, Tripbook's leniency is undone. */
function asWritten(table: TableData): TableData {
  const misread = (table.quirks.some(({ kind }) => kind === 'headerForm') && table.strict?.header) || null;
  if (!misread && !table.quirks.some(({ kind }) => kind === 'legacyEncoding')) return table;
  return {
    ...table,
    columns: table.columns.filter(({ name }) => !misread || misread.includes(name)),
    quirks: table.quirks.filter(({ kind }) => kind !== 'legacyEncoding'),
  };
}

function visiblePart(schedule: Schedule): { visible: Schedule; fileNames: string[] } {
  const { data } = schedule;
  // It does look into a folder named like the zip, which is what macOS makes.
  const isAtTop = data.subfolder === '' || `${data.subfolder}.zip` === fileNameOf(data.path);
  const found = isAtTop ? data.tables : [];
  const tables = found.filter((table) => writtenName(table).toLowerCase() === table.name).map(asWritten);
  const locations = isAtTop ? data.locations : null;
  const isSame =
    tables.length === data.tables.length && tables.every((table, at) => table === data.tables[at]);
  const litter = (data.litter ?? []).filter((name) => name !== '.DS_Store');
  const fileNames = [
    ...found.map(writtenName),
    ...(isAtTop ? [...data.otherFiles, ...litter] : []),
    ...(locations === null ? [] : [LOCATIONS]),
  ];
  return {
    visible: isSame && isAtTop ? schedule : new Schedule({ ...data, tables, locations }, schedule.name),
    fileNames: [...new Set(fileNames)].sort(),
  };
}

/** Whether the rows can be read. */
function loadHeader(table: StandardTable, data: TableData, notice: AddNotice): boolean {
  const { name: filename, quirks } = table;
  if (table.columns.length === 0 && !data.strict) {
    notice('empty_file', () => ({ filename }));
    return false;
  }
  let header = data.strict?.header ?? table.header;
  // Read as UTF-8, every other byte of UTF-16 is a zero.
  if (quirks.some(({ kind }) => kind === 'utf16')) header = header.map((name) => [...name].join('\0'));
  const fields = fieldsOf(table.spec);
  let isSound = true;
  const error: AddNotice = (code, sample) => {
    isSound = false;
    notice(code, sample);
  };
  header.forEach((fieldName, at) => {
    const [index, firstIndex] = [at + 1, header.indexOf(fieldName) + 1];
    if (fieldName === '') return error('empty_column_name', () => ({ filename, index }));
    if (firstIndex < index)
      error('duplicated_column', () => ({ filename, fieldName, firstIndex, secondIndex: index }));
    if (!fields.has(fieldName)) notice('unknown_column', () => ({ filename, fieldName, index }));
  });
  for (const fieldName of [...fields.keys()].sort())
    if (fields.get(fieldName)!.presence === 'required' && !header.includes(fieldName))
      error('missing_required_column', () => ({ filename, fieldName }));
  return isSound;
}

export async function loadFeed(
  opened: Schedule,
  { country }: ValidationOptions,
  notice: AddNotice,
): Promise<LoadedFeed> {
  const { visible: schedule, fileNames } = visiblePart(opened);
  const feed = new LoadedFeed(schedule, fileNames);
  if (opened.data.subfolder !== '') notice('invalid_input_files_in_subfolder', () => ({}));
  for (const filename of fileNames)
    if (!SCHEMA.has(filename.toLowerCase())) notice('unknown_file', () => ({ filename }));
  for (const { name: filename, presence } of SCHEMA.values()) {
    if (presence !== 'required' || schedule.files.has(filename)) continue;
    notice('missing_required_file', () => ({ filename }));
    feed.failures.set(filename, null);
  }
  for (const table of standardTables(schedule)) {
    const data = schedule.data.tables.find(({ name }) => name === table.name)!;
    const dropped = loadHeader(table, data, notice)
      ? await loadRows(table, data.strict, country, notice)
      : null;
    if (dropped?.size !== 0) feed.failures.set(table.name, dropped);
  }
  if (!loadZones(schedule, notice)) feed.failures.set(LOCATIONS, new Set());
  return feed;
}

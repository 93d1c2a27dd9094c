/** A schedule's files as tables to show, search, sort and download. */
import { firstIndexWhere } from '../base/collections';
import { formatClock, isoDate } from '../base/time';
import { type Cell, type Column, dictionaryColumn, LINE_COLUMN, type Table, tableOf } from '../tables/table';
import { linkFrom } from './idLinks';
import { modeOf } from './routeTypes';
import type { Schedule } from './schedule';
import type { GtfsColumn } from './table';
import { NUMERIC_TYPES } from './values';

const LOCATIONS = 'locations.geojson';
/** Enough of a column's values to judge how wide it should be. */
const WIDTH_SAMPLE = 200;

export interface FileSummary {
  name: string;
  rows: number;
  /** Whether the GTFS reference has it. */
  standard: boolean;
}

export function filesOf(schedule: Schedule): FileSummary[] {
  const files = Array.from(schedule.files.values(), ({ name, rowCount, spec }) => ({
    name,
    rows: rowCount,
    standard: spec !== undefined,
  }));
  if (schedule.data.locations === null) return files;
  return [...files, { name: LOCATIONS, rows: featuresOf(schedule).length, standard: true }];
}

/** A value that cannot be read as its type stays as it was written. */
function typedCell(column: GtfsColumn, code: number): Cell {
  const { spec } = column;
  const number = spec && NUMERIC_TYPES.has(spec.type) ? column.numbers[code] : NaN;
  if (spec?.type === 'enum') {
    const key = Number.isNaN(number) ? column.value(code) : String(number);
    const declared = spec.values && Object.hasOwn(spec.values, key) ? spec.values[key] : undefined;
    const meaning =
      declared ?? (column.name === 'route_type' ? modeOf(number)?.replace('_', ' ') : undefined);
    return meaning && key !== '' && meaning !== key ? `${key} (${meaning})` : key;
  }
  if (Number.isNaN(number)) return column.value(code);
  return spec?.type === 'date' ? isoDate(number) : spec?.type === 'time' ? formatClock(number) : number;
}

export function fileTable(schedule: Schedule, file: string, raw: boolean): Table {
  if (file === LOCATIONS) return locationsTable(schedule);
  const table = schedule.table(file);
  const repeats = new Map<string, number>();
  const columns = table.columns.map((column): Column => {
    const repeat = (repeats.get(column.name) ?? 0) + 1;
    repeats.set(column.name, repeat);
    const name = repeat > 1 ? `${column.name} (${repeat})` : column.name || '(unnamed)';
    const type = raw ? undefined : column.spec?.type;
    const read = (code: number): Cell => (type ? typedCell(column, code) : column.value(code));
    const isNumber = type && NUMERIC_TYPES.has(type) && !['enum', 'date', 'time'].includes(type);
    let longest = 0;
    for (let code = 1; code < column.size; code += Math.ceil(column.size / WIDTH_SAMPLE))
      longest = Math.max(longest, String(read(code)).length);
    return {
      ...dictionaryColumn(name, isNumber ? 'number' : 'text', column.codes, column.size, read),
      field: { type, longest, link: linkFrom(schedule, { file, field: column.name }) },
    };
  });
  const lines: Column = { name: LINE_COLUMN, kind: 'number', cell: (row) => table.line(row) };
  return { rowCount: table.rowCount, columns: [lines, ...columns] };
}

/** The first row that begins on or after a line. */
export function rowAtLine(schedule: Schedule, file: string, line: number): number {
  const table = schedule.table(file);
  return firstIndexWhere(table.rowCount, (row) => table.line(row) >= line);
}

type Feature = {
  id?: unknown;
  properties?: { stop_name?: unknown; stop_desc?: unknown } | null;
  geometry?: { type?: unknown; coordinates?: unknown } | null;
} | null;

/** Validation reports a file that is not GeoJSON; here it only has no rows. */
function featuresOf(schedule: Schedule): Feature[] {
  try {
    const { features } = JSON.parse(schedule.data.locations ?? '');
    return Array.isArray(features) ? features : [];
  } catch {
    return [];
  }
}

function locationsTable(schedule: Schedule): Table {
  const text = (value: unknown): Cell =>
    value == null ? null : typeof value === 'string' ? value : JSON.stringify(value);
  const { rowCount, columns } = tableOf(featuresOf(schedule), [
    ['id', 'text', (feature) => text(feature?.id)],
    ['stop_name', 'text', (feature) => text(feature?.properties?.stop_name)],
    ['stop_desc', 'text', (feature) => text(feature?.properties?.stop_desc)],
    ['type', 'text', (feature) => text(feature?.geometry?.type)],
    ['coordinates', 'text', (feature) => text(feature?.geometry?.coordinates)],
  ]);
  const linkOf = (field: string): ReturnType<typeof linkFrom> =>
    linkFrom(schedule, { file: LOCATIONS, field });
  return {
    rowCount,
    columns: columns.map((column) => ({ ...column, field: { longest: 28, link: linkOf(column.name) } })),
  };
}

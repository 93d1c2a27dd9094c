/** Finds a table's header, and with it the delimiter. */
import type { FileSpec } from '../schema/types';

export interface Header {
  /** Counted from 0, among the lines given. */
  line: number;
  delimiter: string;
  /** As written, but unquoted. */
  cells: string[];
  /** The reference's name where a cell is one of its fields, else the trimmed cell. */
  names: string[];
}

export const DELIMITERS = [',', ';', '\t', '|'];

export function splitCells(line: string, delimiter: string): string[] {
  const separator = delimiter === '|' ? '\\|' : delimiter;
  const cell = new RegExp(`(?:( *)"((?:[^"]|"")*)"( *)|([^${separator}]*))(${separator}|$)`, 'y');
  const cells: string[] = [];
  for (let found = cell.exec(line); found; found = found[5] ? cell.exec(line) : null) {
    cells.push(found[4] ?? found[1] + found[2].replaceAll('""', '"') + found[3]);
  }
  return cells;
}

/** The first line that names about as many known fields as any. `null` where all lines are blank. */
export function findHeader(lines: readonly string[], spec: FileSpec | undefined): Header | null {
  const isField = (name: string): boolean => spec !== undefined && Object.hasOwn(spec.fields, name);
  const nameOf = (cell: string): string => {
    const plain = cell
      .trim()
      .toLowerCase()
      .replace(/^["']|["']$/g, '')
      .replace(/[\s-]+/g, '_');
    return isField(plain) ? plain : cell.trim();
  };
  const candidates = lines.flatMap((text, line) => {
    if (/^[\s,;|"]*$/.test(text) || /^sep=.$/i.test(text)) return [];
    const readings = DELIMITERS.map((delimiter) => {
      const cells = splitCells(text, delimiter);
      const names = cells.map(nameOf);
      return { line, delimiter, cells, names, known: new Set(names.filter(isField)).size };
    });
    return [readings.sort((a, b) => b.known - a.known || b.cells.length - a.cells.length)[0]];
  });
  const most = Math.max(0, ...candidates.map(({ known }) => known));
  return candidates.find(({ known }) => 2 * known > most) ?? candidates.at(0) ?? null;
}

/** Finds the header of a CSV table whose columns may have any names, or none. */
import { MOST_COLUMNS } from '../../base/limits';
import { DELIMITERS, splitCells } from '../../schedule/reading/csvHeader';
import { parseNumber, parseTime } from './values';

export interface CsvHeader {
  delimiter: string;
  columns: string[];
  /** How many lines stand before the first row. */
  lines: number;
}

/** The header is looked for in this many lines. */
export const HEAD_LINES = 30;
/** A time, a vehicle and a place need at least this many. */
const FEWEST_COLUMNS = 3;
/** A header names at least this share of its rows' cells. A data frame's index has no name. */
const NAMED_SHARE = 0.7;

export const isTime = (text: string): boolean => (parseTime(text, 'dmy') ?? parseTime(text, 'mdy')) !== null;

/** The first line that is about as full as any. A title or a comment above it has fewer cells. */
export function findCsvHeader(lines: readonly string[]): CsvHeader | null {
  const readings = DELIMITERS.map((delimiter) => {
    const rows = lines
      .slice(0, HEAD_LINES)
      .map((line) => splitCells(line, delimiter).map((cell) => cell.trim()));
    const filled = rows.map((cells) => cells.filter(Boolean).length);
    const usual = filled.filter(Boolean).sort((a, b) => b - a);
    // The upper quartile, as a cell with line breaks makes several short lines.
    const width = usual[usual.length >> 2] ?? 0;
    const line = filled.findIndex(
      (count, at) => count >= Math.max(FEWEST_COLUMNS, NAMED_SHARE * width) && !/^#\s/.test(lines[at]),
    );
    // Decimal commas split the rows of a file with semicolons too, but not its header.
    return { delimiter, line, cells: rows[line] ?? [], width };
  }).filter(({ line, width, cells }) => line >= 0 && width >= FEWEST_COLUMNS && cells.length <= MOST_COLUMNS);
  const isData = (cells: string[]): boolean =>
    cells.some(isTime) || cells.filter((cell) => parseNumber(cell) % 1).length > 1;
  const [best] = readings.sort((a, b) => a.line - b.line || b.width - a.width);
  if (!best) return null;
  const { delimiter, line, cells } = best;
  const isNamed = !isData(cells);
  return {
    delimiter,
    columns: cells.map((cell, at) => (isNamed && cell) || `column ${at + 1}`),
    lines: isNamed ? line + 1 : line,
  };
}

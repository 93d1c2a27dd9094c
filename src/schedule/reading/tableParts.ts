/**
 * Lets several workers read one large table. Each inflates from the start, which is quick, but parses only the
 * header and its own lines. Lines are cut without regard to quotes, so `joinParts` checks that this was safe.
 */
import { ByteInterner } from '../../base/byteInterner';
import { sumOf } from '../../base/collections';
import { codesFor } from './columnBuilder';
import { LINE_FEED } from './csvCells';
import type { ColumnData, Quirk, TableData } from '../data';
import { appendReading, strictReadingOf } from './strictReading';

/** The lines whose preceding line feed lies from byte `from` up to byte `to`. */
export interface Part {
  from: number;
  to: number;
}

export async function* linesOf(
  chunks: AsyncIterable<Uint8Array>,
  { from, to }: Part,
): AsyncGenerator<Uint8Array> {
  let offset = 0;
  let isInside = false;
  for await (const chunk of chunks) {
    const afterLineFeed = (position: number): number =>
      position - offset < chunk.length ? chunk.indexOf(LINE_FEED, Math.max(0, position - offset)) + 1 : 0;
    if (offset === 0 && from > 0) yield chunk.subarray(0, afterLineFeed(0));
    const start: number = isInside || from === 0 ? 0 : afterLineFeed(from);
    isInside ||= from === 0 || start > 0;
    const end = isInside ? afterLineFeed(to) : 0;
    if (isInside) yield chunk.subarray(start, end > 0 ? end : chunk.length);
    if (end > 0) return;
    offset += chunk.length;
  }
}

const OF_THE_HEADER: readonly Quirk['kind'][] = ['delimiter', 'headerForm', 'duplicateColumn'];
const OF_ONE_ROW: readonly Quirk['kind'][] = [
  'paddedValue',
  'strayQuote',
  'shortRow',
  'longRow',
  'doubledReturn',
];

/** The table that one reader would have made; `null` where a row may not be one line, and it must be read whole. */
export function joinParts(parts: readonly TableData[]): TableData | null {
  const [first] = parts;
  const isSafe = ({ quirks, columns }: TableData, at: number): boolean =>
    columns.length === first.columns.length &&
    columns.every(({ name }) => name !== '') &&
    quirks.every(
      ({ kind }) =>
        OF_THE_HEADER.includes(kind) ||
        OF_ONE_ROW.includes(kind) ||
        (kind === 'blankRow' && at === parts.length - 1),
    );
  if (!parts.every(isSafe)) return null;

  const table: TableData = {
    ...first,
    rowCount: 0,
    lineBreaks: [],
    quirks: first.quirks.filter(({ kind }) => OF_THE_HEADER.includes(kind)),
    strict: first.strict && strictReadingOf(first.strict.header),
  };
  for (const { rowCount, lineBreaks, quirks, strict } of parts) {
    const rowsBefore = table.rowCount;
    if (table.strict && strict) appendReading(table.strict, strict, rowsBefore);
    table.lineBreaks = table.lineBreaks.concat(lineBreaks.map((rowOrLine) => rowOrLine + rowsBefore));
    for (const quirk of quirks.filter(({ kind }) => !OF_THE_HEADER.includes(kind))) {
      const known = table.quirks.find(({ kind }) => kind === quirk.kind);
      if (known) known.count += quirk.count;
      else table.quirks.push({ ...quirk, line: quirk.line + rowsBefore });
    }
    table.rowCount += rowCount;
  }
  table.columns = first.columns.map((_, at) => joinColumns(parts.map(({ columns }) => columns[at])));
  return table;
}

function joinColumns(parts: readonly ColumnData[]): ColumnData {
  const values = new ByteInterner();
  const recodings = parts.map(({ pool, offsets }) =>
    offsets.subarray(1).map((end, code) => values.intern(pool, offsets[code], end)),
  );
  const codes = codesFor(
    values.size,
    sumOf(parts, (part) => part.codes.length),
  );
  // One kind of array on both sides keeps the loop fast; `set` converts widths natively.
  const block = new Int32Array(1 << 14);
  let row = 0;
  parts.forEach((part, index) => {
    const recoding = recodings[index];
    for (let start = 0; start < part.codes.length; start += block.length) {
      const own = part.codes.subarray(start, start + block.length);
      block.set(own);
      if (index > 0) for (let at = 0; at < own.length; at++) block[at] = recoding[block[at]];
      codes.set(block.subarray(0, own.length), row);
      row += own.length;
    }
  });
  return { name: parts[0].name, codes, ...values.contents() };
}

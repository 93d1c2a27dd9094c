/** A logbook's cells, as gtfs_tripify, Tripbook or a spreadsheet wrote them. */

const BLANK = /^(|nan|na|n\/a|#n\/a|null|none)$/i;
const GROUPED = /^(\d{1,3}(?:([.,'’\s])\d{2,3})(?:\2\d{2,3})*?\2\d{3})(?:(?!\2)[.,]\d+)?$/;
const EXPONENT = /^(\d)[.,]?(\d*)e\+?(\d+)$/i;
/** From 1973 to the end of 32 bits. */
const [EARLIEST, LATEST] = [1e8, 2 ** 32 - 1];

/** Unix seconds, `NaN` for an empty cell, or else why it is no time. */
export function parseTime(text: string): number | string {
  if (BLANK.test(text)) return NaN;
  const exponent = EXPONENT.exec(text);
  if (exponent && exponent[2].length < Number(exponent[3]))
    return 'has lost its last digits, as happens when a spreadsheet saves it. Use the original file, or format the column as whole numbers before saving';
  const plain = exponent || /^\d+([.,]\d+)?$/.test(text);
  const time = Math.floor(
    Number(plain ? text.replace(',', '.') : GROUPED.exec(text)?.[1].replace(/\D/g, '')),
  );
  return time >= EARLIEST && time <= LATEST ? time : 'is not a time in Unix seconds';
}

/** -1 where the cell holds no whole number. */
export function parseCount(text: string): number {
  const digits = text.replace(/[.,]0{1,2}$/, '').replace(/[.,'’\s](?=\d{3})/g, '');
  return /^\d{1,9}$/.test(digits) ? Number(digits) : -1;
}

/** Takes off the apostrophe that keeps a spreadsheet from running text. */
export const unguarded = (text: string): string => text.replace(/^'(?=\s*[=+\-@]|[\t\r])/, '');

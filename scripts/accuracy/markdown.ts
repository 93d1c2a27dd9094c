export const tableRow = (cells: (string | number)[]): string => `| ${cells.join(' | ')} |`;

export const tableHead = (columns: string[]): string =>
  `\n${tableRow(columns)}\n${tableRow(columns.map((_, at) => (at === 0 ? '---' : '---:')))}`;

export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

import { ByteInterner } from '../../base/byteInterner';
import type { Codes, ColumnData } from '../data';

/** Rows are gathered in blocks, and each block is then packed as narrowly as its codes allow. */
export const BLOCK_ROWS = 1 << 14;

/** The narrowest array that holds the codes of `size` values. */
function codesFor(size: number, length: number): Codes {
  return size <= 1 << 8
    ? new Uint8Array(length)
    : size <= 1 << 16
      ? new Uint16Array(length)
      : new Int32Array(length);
}

export class ColumnBuilder {
  readonly values = new ByteInterner();
  block = new Int32Array(BLOCK_ROWS);
  private readonly packed: Codes[] = [];

  constructor(readonly name: string) {
    this.values.intern(new Uint8Array(), 0, 0);
  }

  flush(rows: number): void {
    const codes = codesFor(this.values.size, rows);
    codes.set(this.block.subarray(0, rows));
    this.packed.push(codes);
  }

  finish(rowCount: number): ColumnData {
    const codes = codesFor(this.values.size, rowCount);
    this.packed.splice(0).forEach((block, at) => codes.set(block, at * BLOCK_ROWS));
    return { name: this.name, codes, ...this.values.contents() };
  }
}

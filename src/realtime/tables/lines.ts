/** Gives a text table in blocks of whole lines, as UTF-8, however it was saved. */
import { readRange } from '../../archive/entry';
import type { Chunks } from '../../archive/source';
import { stepsOf } from '../../archive/spool';
import { resized } from '../../base/collections';
import { LONGEST_LINE } from '../../base/limits';
import { utf16Order } from '../../schedule/encoding';
import { isLineEnd, LINE_FEED, RETURN } from '../../schedule/reading/csvCells';
import type { TablePart, TableSource } from './cells';

/** Large enough that starting a part costs nothing, and small enough to keep every worker busy. */
const PART_BYTES = 32 << 20;
/** A part's end is looked for in this much. */
const SEARCHED = 1 << 18;

async function* asUtf8(chunks: Chunks): AsyncGenerator<Uint8Array> {
  let decoder: TextDecoder | null | undefined;
  for await (let chunk of chunks) {
    if (decoder === undefined) {
      const order = utf16Order(chunk);
      decoder = order && new TextDecoder(order);
      if (chunk[0] === 0xef && chunk[1] === 0xbb && chunk[2] === 0xbf) chunk = chunk.subarray(3);
    }
    yield decoder ? new TextEncoder().encode(decoder.decode(chunk, { stream: true })) : chunk;
  }
}

export class Lines {
  bytes = new Uint8Array(1 << 12);
  /** The bytes before this are whole lines. */
  limit = 0;
  isLast = false;
  /** Whether the text ended without a line end, so that one was added. */
  wasOpen = false;
  private length = 0;
  private readonly chunks: AsyncGenerator<Uint8Array>;

  constructor(source: TableSource, part?: TablePart) {
    this.chunks = asUtf8(part ? stepsOf(source.blob!.slice(part.from, part.to)) : source.chunks());
  }

  /** Drops the bytes before `used` and reads on. `false` after the last block. */
  async next(used: number): Promise<boolean> {
    if (this.isLast) return false;
    this.bytes.copyWithin(0, used, this.length);
    this.length -= used;
    if (this.length > LONGEST_LINE)
      throw new Error(`a line is longer than the limit of ${LONGEST_LINE >> 20} MB`);
    const { done, value } = await this.chunks.next();
    this.isLast = done === true;
    this.wasOpen = this.isLast && this.length > 0 && !isLineEnd(this.bytes[this.length - 1]);
    this.append(done ? new Uint8Array(this.wasOpen ? [LINE_FEED] : []) : value);
    // A return at the very end may be half of a line end.
    let limit = !done && this.bytes[this.length - 1] === RETURN ? this.length - 1 : this.length;
    while (limit > 0 && !isLineEnd(this.bytes[limit - 1])) limit--;
    this.limit = limit;
    return true;
  }

  async close(): Promise<void> {
    await this.chunks.return(undefined);
  }

  private append(chunk: Uint8Array): void {
    const needed = this.length + chunk.length;
    if (needed > this.bytes.length) this.bytes = resized(this.bytes, 2 * needed);
    this.bytes.set(chunk, this.length);
    this.length = needed;
  }
}

/** Cut at line ends that lie outside quotes, as far as the lines after them show. */
export async function partsOfText({ blob }: TableSource): Promise<TablePart[]> {
  if (!blob || blob.size < 2 * PART_BYTES || utf16Order(await readRange(blob, 0, 4))) return [];
  const cuts = [0];
  for (let at = PART_BYTES; at + PART_BYTES / 2 < blob.size; at += PART_BYTES) {
    const [open, ...lines] = new TextDecoder('latin1')
      .decode(await readRange(blob, at, at + SEARCHED))
      .split('\n');
    const isWhole = (line: string): boolean => line.replaceAll('\\"', '').split('"').length % 2 === 1;
    if (lines.length > 1 && lines.slice(0, -1).every(isWhole)) cuts.push(at + open.length + 1);
  }
  return cuts.map((from, at) => ({ from, to: cuts[at + 1] ?? blob.size }));
}

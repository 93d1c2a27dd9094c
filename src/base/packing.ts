/** Packs numbers and texts into a few bytes each, to be read back in the same order from any place between two. */
import type { KeptBytes } from './shelf';
import { Arena, VarintReader, VarintWriter } from './varint';

export interface Packed {
  bytes: KeptBytes;
  texts: string[];
  /** The numbers that are no small integers. */
  others: number[];
}

const [NOT_A_NUMBER, OTHER, FIRST_INTEGER] = [0, 1, 2];
/** Twice this still fits a 32-bit integer. */
const LARGEST = 2 ** 29;

const arena = new Arena();

/** All share one buffer, so one must be finished before the next is made. */
export class Packer {
  private readonly out = new VarintWriter(arena.cleared());
  private readonly texts = new Map<string, number>();
  private readonly others: number[] = [];

  get length(): number {
    return this.out.length;
  }

  /** For a whole number from 0. */
  count(value: number): void {
    this.out.unsigned(value);
  }

  /** It is shortest when it is near `base`, a whole number. */
  number(value: number, base = 0): void {
    const step = value - base;
    if (Number.isNaN(value)) return this.out.unsigned(NOT_A_NUMBER);
    if (Number.isInteger(value) && Math.abs(step) < LARGEST)
      return this.out.unsigned(FIRST_INTEGER + ((step << 1) ^ (step >> 31)));
    this.out.unsigned(OTHER);
    this.out.unsigned(this.others.push(value) - 1);
  }

  text(value: string): void {
    let id = this.texts.get(value);
    if (id === undefined) this.texts.set(value, (id = this.texts.size));
    this.out.unsigned(id);
  }

  list<Item>(items: readonly Item[], pack: (item: Item) => void): void {
    this.out.unsigned(items.length);
    for (const item of items) pack(item);
  }

  finish(): Packed {
    return { bytes: this.out.bytes.slice(), texts: [...this.texts.keys()], others: this.others };
  }
}

export class Unpacker {
  private readonly reader: VarintReader;

  constructor(
    private readonly packed: Packed,
    from?: number,
    to?: number,
  ) {
    this.reader = new VarintReader(packed.bytes.subarray(from, to));
  }

  /** Counted from where it began. */
  seek(at: number): void {
    this.reader.at = at;
  }

  count(): number {
    return this.reader.unsigned();
  }

  number(base = 0): number {
    const code = this.reader.unsigned();
    if (code < FIRST_INTEGER) return code === OTHER ? this.packed.others[this.reader.unsigned()] : NaN;
    const zigzag = code - FIRST_INTEGER;
    return base + ((zigzag >> 1) ^ -(zigzag & 1));
  }

  text(): string {
    return this.packed.texts[this.reader.unsigned()];
  }

  list<Item>(unpack: () => Item): Item[] {
    // Made at its full length, as an array that is pushed to keeps spare room.
    const items = new Array<Item>(this.reader.unsigned());
    for (let at = 0; at < items.length; at++) items[at] = unpack();
    return items;
  }
}

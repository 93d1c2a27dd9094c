/**
 * The codes of a column's values of up to eight bytes: times, flags, sequence numbers and most stop IDs.
 * Each lies whole in one slot, so a look-up touches one cache line where the interner's touches four.
 */
export const LONGEST_SHORT_VALUE = 8;

/** The value's two words, its code, and one word of padding. */
const SLOT_WORDS = 4;
/** Beyond this many, as with coordinates, values seldom repeat and the table would only take memory. */
const MOST_VALUES = 1 << 18;

export class ShortValues {
  private slots = new Int32Array(64 * SLOT_WORDS);
  private size = 0;

  /** Bytes beyond the value's length must be 0. Gives 0 for a value that was not added. */
  get(low: number, high: number): number {
    return this.slots[this.slotOf(low, high) + 2];
  }

  add(low: number, high: number, code: number): void {
    if (this.size >= MOST_VALUES) return;
    this.put(low, high, code);
    if (++this.size * 2 * SLOT_WORDS < this.slots.length) return;
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    for (let at = 0; at < old.length; at += SLOT_WORDS)
      if (old[at + 2] !== 0) this.put(old[at], old[at + 1], old[at + 2]);
  }

  private put(low: number, high: number, code: number): void {
    const at = this.slotOf(low, high);
    this.slots[at] = low;
    this.slots[at + 1] = high;
    this.slots[at + 2] = code;
  }

  private slotOf(low: number, high: number): number {
    const { slots } = this;
    const mask = slots.length - SLOT_WORDS;
    const mixed = Math.imul(low ^ (low >>> 15), 0x9e3779b1) ^ Math.imul(high ^ (high >>> 15), 0x85ebca6b);
    let at = (mixed ^ (mixed >>> 13)) & mask;
    while (slots[at + 2] !== 0 && (slots[at] !== low || slots[at + 1] !== high))
      at = (at + SLOT_WORDS) & mask;
    return at;
  }
}

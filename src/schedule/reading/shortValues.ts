/**
 * The codes of a column's values of up to eight bytes: times, flags, sequence numbers and most stop IDs.
 * Each lies whole in one slot, so a look-up touches one cache line where the interner's touches four.
 */
export const LONGEST_SHORT_VALUE = 8;

/** The value's two words, its code, and one word of padding. */
const SLOT_WORDS = 4;
/** Beyond this many, as with coordinates, values seldom repeat and the table would only take memory. */
const MOST_VALUES = 1 << 18;

/** Times up to this many seconds get a table of their own, in which those of one trip lie close together. */
const CLOCK_SIZE = 48 * 3600;

/** The seconds for the words of `HH:MM:SS`, and -1 for anything else. */
function clockIndex(low: number, high: number): number {
  // Subtracting `00:00:00` leaves each digit's value, and 0 for each colon.
  const a = low ^ 0x303a3030;
  const b = high ^ 0x30303a30;
  // Adding the distance from each byte's highest allowed value to 15 carries if it is too high.
  if (((a | (a + 0x0a0f0606)) & 0xf0f0f0f0) !== 0 || ((b | (b + 0x060a0f06)) & 0xf0f0f0f0) !== 0) return -1;
  const minutes = (a & 15) * 600 + ((a >> 8) & 15) * 60 + (a >> 24) * 10 + (b & 15);
  const seconds = minutes * 60 + ((b >> 16) & 15) * 10 + (b >> 24);
  return seconds < CLOCK_SIZE ? seconds : -1;
}

export class ShortValues {
  private clock: Int32Array | null = null;
  private slots = new Int32Array(64 * SLOT_WORDS);
  private size = 0;

  /** Bytes beyond the value's length must be 0. Gives 0 for a value that was not added. */
  get(low: number, high: number): number {
    const seconds = clockIndex(low, high);
    if (seconds < 0) return this.slots[this.slotOf(low, high) + 2];
    return this.clock ? this.clock[seconds] : 0;
  }

  add(low: number, high: number, code: number): void {
    const seconds = clockIndex(low, high);
    if (seconds >= 0) (this.clock ??= new Int32Array(CLOCK_SIZE))[seconds] = code;
    if (seconds >= 0 || this.size >= MOST_VALUES) return;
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

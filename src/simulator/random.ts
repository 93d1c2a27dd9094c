/** The finaliser of MurmurHash3: nearby inputs give unrelated outputs. */
function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

/** Seeded random numbers. Each key opens its own sequence, so that one setting does not reshuffle the rest. */
export class Random {
  private state = 0;

  constructor(...keys: (number | string)[]) {
    for (const key of keys) {
      if (typeof key === 'number') this.absorb(key);
      else for (const letter of key) this.absorb(letter.charCodeAt(0));
    }
  }

  private absorb(value: number): void {
    this.state = scramble(this.state + 0x9e3779b9 + scramble(value));
  }

  /** From 0, included, to 1. */
  next(): number {
    this.state = (this.state + 0x9e3779b9) >>> 0;
    return scramble(this.state) / 2 ** 32;
  }

  between(low: number, high: number): number {
    return low + this.next() * (high - low);
  }

  /** Both ends included. */
  integer(low: number, high: number): number {
    return Math.floor(this.between(low, high + 1));
  }

  chance(rate: number): boolean {
    return this.next() < rate;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.integer(0, items.length - 1)];
  }

  normal(deviation: number): number {
    return deviation * Math.sqrt(-2 * Math.log(1 - this.next())) * Math.cos(2 * Math.PI * this.next());
  }
}

import type { Figures } from './measure';

/** The sums behind the wait of riders who come at random, and so more often in a long gap than in a short one. */
export class WaitSums {
  private count = 0;
  private squares = 0;
  private total = 0;
  /** The same over the headways that have a scheduled one, and over those scheduled ones. */
  private paired = 0;
  private pairedSquares = 0;
  private pairedTotal = 0;
  private dueSquares = 0;
  private dueTotal = 0;

  /** `due` is `NaN` where there is none. */
  add(headway: number, due: number): void {
    this.count++;
    this.squares += headway * headway;
    this.total += headway;
    if (Number.isNaN(due)) return;
    this.paired++;
    this.pairedSquares += headway * headway;
    this.pairedTotal += headway;
    this.dueSquares += due * due;
    this.dueTotal += due;
  }

  addAll(other: WaitSums): void {
    this.count += other.count;
    this.squares += other.squares;
    this.total += other.total;
    this.paired += other.paired;
    this.pairedSquares += other.pairedSquares;
    this.pairedTotal += other.pairedTotal;
    this.dueSquares += other.dueSquares;
    this.dueTotal += other.dueTotal;
  }

  clear(): void {
    this.count = this.squares = this.total = this.paired = 0;
    this.pairedSquares = this.pairedTotal = this.dueSquares = this.dueTotal = 0;
  }

  waits(): Figures {
    const promised = this.dueSquares / (2 * this.dueTotal);
    return {
      sample_size: this.count,
      mean_wait: Math.round(this.squares / (2 * this.total)),
      scheduled_wait: Math.round(promised),
      excess_wait: Math.round(this.pairedSquares / (2 * this.pairedTotal) - promised),
      against_schedule: this.paired,
    };
  }
}

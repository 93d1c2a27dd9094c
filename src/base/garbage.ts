import { release } from './collections';

/** V8 begins a full collection once buffers have grown by 64 MB. */
const ALARMING_BYTES = 200e6;

/** Has a busy thread's garbage collected now and then. Left alone, its heap grows to several times what it holds. */
export class Sweeper {
  private work = 0;

  /** Asks for a collection once the work since the last adds up to `between`. */
  note(work: number, between: number): void {
    this.work += work;
    if (this.work < between) return;
    this.work = 0;
    try {
      // Browsers have no call for it. The buffer is never written, so it takes no memory.
      release(new Uint8Array(ALARMING_BYTES));
    } catch {
      // One that has no room for it has just collected all that it could.
    }
  }
}

import { release } from './collections';

/** Chromium begins a full collection once a heap and its buffers have grown to a few times what the last one left. */
const ALARMING_BYTES = 1e9;
/** The engine's heap grows with the work, and takes as much longer to sweep, so more work gets no more sweeps. */
const MOST_SWEEPS = 12;

/** Only it has this property. Another browser might write every page of a new buffer. */
const isChromium = (): boolean => typeof navigator === 'object' && 'deviceMemory' in navigator;

/** Has a busy thread's garbage collected now and then. Left alone, its heap grows to several times what it holds. */
export class Sweeper {
  private work = 0;

  constructor(private readonly leastBetween: number) {}

  /** Asks for a collection once the work since the last adds up to enough. `allWork` is given where the heap grows with it. */
  note(work: number, allWork = 0): void {
    this.work += work;
    if (this.work < Math.max(this.leastBetween, allWork / MOST_SWEEPS)) return;
    this.work = 0;
    if (!isChromium()) return;
    try {
      // Browsers have no call for it. The buffer is never written, so it takes no memory.
      release(new Uint8Array(ALARMING_BYTES));
    } catch {
      // One that has no room for it has just collected all that it could.
    }
  }
}

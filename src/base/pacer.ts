/** Short enough that Cancel feels immediate, long enough that yielding costs nothing measurable. */
const SLICE_MS = 100;

/** Lets a long computation notice cancellation: `if (pacer.due) await pacer.pause()`. */
export class Pacer {
  private sliceEnd = performance.now() + SLICE_MS;

  constructor(private readonly signal?: AbortSignal) {}

  get due(): boolean {
    return performance.now() > this.sliceEnd;
  }

  /** Works through a computation that yields wherever it can be paused. */
  async run<Result>(steps: Iterator<unknown, Result>): Promise<Result> {
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value;
      if (this.due) await this.pause();
    }
  }

  /** Lets waiting messages in, and throws if one of them cancelled the work. */
  async pause(): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve));
    this.signal?.throwIfAborted();
    this.sliceEnd = performance.now() + SLICE_MS;
  }
}

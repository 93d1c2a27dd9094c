import type { Progress } from '../api';

const REPORT_EVERY_MS = 100;
/** The rate of the first moments says little. */
const SETTLING_MS = 400;

/** Counts work done, and tells the page now and then. Bytes are those of the dropped files. */
export class Meter {
  private readonly progress: Progress = {
    phase: 'listing',
    bytesDone: 0,
    bytesTotal: 0,
    snapshots: 0,
    secondsLeft: null,
  };
  private readonly startedAt = performance.now();
  private reportedAt = -Infinity;

  constructor(private readonly listener?: (progress: Progress) => void) {}

  enter(phase: Progress['phase']): void {
    if (phase === this.progress.phase && this.reportedAt > -Infinity) return;
    this.progress.phase = phase;
    this.report();
  }

  expect(bytes: number): void {
    this.progress.bytesTotal += bytes;
  }

  advance(bytes: number, snapshots: number): void {
    this.progress.bytesDone += bytes;
    this.progress.snapshots += snapshots;
    if (performance.now() - this.reportedAt >= REPORT_EVERY_MS) this.report();
  }

  private report(): void {
    const { bytesTotal, phase } = this.progress;
    const bytesDone = Math.min(Math.round(this.progress.bytesDone), bytesTotal);
    this.reportedAt = performance.now();
    const elapsed = this.reportedAt - this.startedAt;
    const known = phase === 'reading' && elapsed > SETTLING_MS && bytesDone > 0;
    const secondsLeft = known ? ((bytesTotal - bytesDone) / bytesDone) * (elapsed / 1000) : null;
    this.listener?.({ ...this.progress, bytesDone, secondsLeft });
  }
}

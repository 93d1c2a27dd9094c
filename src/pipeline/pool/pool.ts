/** Shares tasks among workers, whatever kind of thread they are. */
import type { Tasks } from './tasks';

export interface PoolWorker {
  tasks: Tasks;
  /** Resolves, with the cause, if the worker stops without being told to. */
  died: Promise<string>;
  terminate(): void;
}

/** Beyond this, workers wait for the disk and only take memory. */
const MOST_DEFAULT_WORKERS = 12;
const MOST_WORKERS = 64;
/** Work on this many bytes of trails swells a worker's heap, and takes far longer than a fresh one needs to compile its code. */
export const WEARING_BYTES = 150e6;

export const poolSize = (wanted: number | undefined, cores: number): number =>
  Math.min(wanted || Math.min(cores, MOST_DEFAULT_WORKERS), MOST_WORKERS);

export class WorkerDeath extends Error {}

interface Job {
  start(tasks: Tasks): Promise<unknown>;
  resolve(result: never): void;
  reject(error: unknown): void;
}

export class Pool {
  private readonly waiting: Job[] = [];
  private readonly idle: PoolWorker[] = [];
  private readonly busy = new Map<PoolWorker, Job>();

  constructor(
    readonly size: number,
    private readonly spawn: () => PoolWorker,
  ) {}

  /** Starts the workers ahead of need, so that the first drop does not wait for their scripts. */
  warmUp(): void {
    while (this.idle.length + this.busy.size < this.size) this.idle.push(this.hire());
  }

  /** Rejects with a WorkerDeath if the worker dies meanwhile. */
  run<Result>(start: (tasks: Tasks) => Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ start, resolve, reject });
      this.dispatch();
    });
  }

  /** Ends the idle workers, which gives back all the memory that their tasks left behind. */
  refresh(): void {
    for (const worker of this.idle.splice(0)) worker.terminate();
  }

  /** Rejects every task. Busy workers are ended, as they cannot be interrupted. */
  abort(reason: unknown): void {
    for (const job of [...this.waiting.splice(0), ...this.busy.values()]) job.reject(reason);
    for (const worker of this.busy.keys()) worker.terminate();
    this.busy.clear();
  }

  private hire(): PoolWorker {
    const worker = this.spawn();
    void worker.died.then((cause) => {
      worker.terminate();
      if (this.idle.includes(worker)) this.idle.splice(this.idle.indexOf(worker), 1);
      this.busy.get(worker)?.reject(new WorkerDeath(cause));
      this.busy.delete(worker);
      this.dispatch();
    });
    return worker;
  }

  private dispatch(): void {
    while (this.waiting.length > 0 && this.busy.size < this.size) {
      const job = this.waiting.shift()!;
      const worker = this.idle.pop() ?? this.hire();
      this.busy.set(worker, job);
      const release = (): void => {
        if (this.busy.delete(worker)) this.idle.push(worker);
        this.dispatch();
      };
      job
        .start(worker.tasks)
        .finally(release)
        .then((result) => job.resolve(result as never), job.reject);
    }
  }
}

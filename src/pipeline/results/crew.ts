/**
 * Does the jobs from which results are made. The engine works through them itself, and hires workers of the pool where
 * there is enough to do. A job that was done for the last results is not done again.
 */
import { transfer } from 'comlink';
import { sumOf } from '../../base/collections';
import { Sweeper } from '../../base/garbage';
import type { Pacer } from '../../base/pacer';
import type { Shelf } from '../../base/shelf';
import type { TripOptions } from '../../trips/calls/corrections';
import type { Crew, Excerpt, Task } from '../../trips/jobs/job';
import type { StreamReader } from '../../trips/streams/reader';
import { type Pool, WEARING_BYTES } from '../pool/pool';
import type { Tasks } from '../pool/tasks';
import { bytesOf, bytesOfCopy, Parcels } from './parcels';
import type { Results } from './results';

export interface CrewTerms {
  pool: Pool;
  pacer: Pacer;
  shelf: Shelf;
  finished: Results['finishedJobs'];
  /** Overrides the bytes of waiting trails for which a worker is hired. No result depends on it. */
  bytesPerHand?: number;
}

interface Job {
  task: Task<unknown, unknown>;
  order: unknown;
  excerpt: Excerpt;
  /** Empty for a job that cannot leave this thread, or be kept. */
  name: string;
  bytes: number;
  settle(result: unknown): void;
}

/** A worker must compile the code and copy the schedules first, which takes as long as working on this many bytes. */
const START_UP = { bytes: 2e6, perCopiedByte: 0.03 };
/** Each worker has its own copy of the schedules, and together they may take this much memory. */
const MOST_COPIED_BYTES = 500e6;
/**
 * The last worker only takes over the engine's core, so it needs this many times the work to be worth hiring. The
 * engine then does no jobs, whose garbage would swell its large heap to several times what it holds.
 */
const LAST_HAND = 4;
/** A second job waits in the worker, as the engine may be busy when the first is done. */
const JOBS_IN_HAND = 2;
/** Of trails. The engine only packs them and settles the results, which leaves less garbage than working on them. */
const BYTES_BETWEEN_SWEEPS = 50e6;

export class PoolCrew implements Crew {
  readonly finished = new Map<string, unknown>();
  private readonly parcels: Parcels;
  private readonly sweeper = new Sweeper(BYTES_BETWEEN_SWEEPS);
  private readonly waiting: Job[] = [];
  private waitingBytes = 0;
  private queuedBytes = 0;
  private readonly bytesPerHand: number;
  private readonly mostHands: number;
  private readonly engagements: Promise<void>[] = [];
  private hands = 0;
  private lostHands = 0;
  private isDismissed = false;
  private sleepers: (() => void)[] = [];

  constructor(
    readers: readonly StreamReader[],
    private readonly options: TripOptions,
    private readonly terms: CrewTerms,
  ) {
    this.parcels = new Parcels(readers, options);
    const copy = sumOf(this.parcels.schedules, bytesOfCopy);
    this.bytesPerHand = terms.bytesPerHand ?? START_UP.bytes + START_UP.perCopiedByte * copy;
    this.mostHands = Math.min(terms.pool.size, Math.floor(MOST_COPIED_BYTES / copy));
  }

  submit<Order, Result>(task: Task<Order, Result>, order: Order, excerpt: Excerpt): () => Promise<Result> {
    const name = this.parcels.canCarry(excerpt) ? this.parcels.nameOf(task.name, order, excerpt) : '';
    let outcome: Result | undefined;
    const settle = (result: unknown): void => {
      outcome = result as Result;
      if (name) this.finished.set(name, result);
      this.wake();
    };
    const settleAnew = (result: unknown): void => {
      const bulk = task.bulkOf?.(result as Result);
      if (bulk) bulk.bytes = this.terms.shelf.keep(bulk.bytes);
      settle(result);
    };
    if (this.terms.finished.has(name)) settle(this.terms.finished.get(name));
    else this.queue({ task, order, excerpt, name, bytes: name ? bytesOf(excerpt) : 0, settle: settleAnew });
    return async () => {
      const { pacer } = this.terms;
      if (pacer.due) await pacer.pause();
      while (outcome === undefined) {
        const place = this.placeOfNext(settleAnew);
        if (place >= 0) await this.doHere(this.take(place));
        else await this.sleep();
      }
      return outcome;
    };
  }

  /** The workers let go of their schedules, and go back to the pool. */
  dismiss(): void {
    this.isDismissed = true;
    this.wake();
  }

  /** For when all jobs are done: the memory that the workers took is then free for the results. */
  async finish(): Promise<void> {
    this.dismiss();
    if (this.queuedBytes < WEARING_BYTES) return;
    await Promise.all(this.engagements);
    this.terms.pool.refresh();
  }

  private queue(job: Job): void {
    this.waiting.push(job);
    this.waitingBytes += job.bytes;
    this.queuedBytes += job.bytes;
    const worth = (this.hands + 1) * (this.hands + 1 === this.terms.pool.size ? LAST_HAND : 1);
    if (this.hands < this.mostHands && this.waitingBytes >= worth * this.bytesPerHand) this.hire();
    this.wake();
  }

  /** Of the job that the engine should do, if any: the one that it waits for, before others. */
  private placeOfNext(awaited: Job['settle']): number {
    const { waiting } = this;
    if (this.hands - this.lostHands === this.terms.pool.size)
      return waiting.findIndex(({ name }) => name === '');
    return waiting.length === 0
      ? -1
      : Math.max(
          0,
          waiting.findIndex(({ settle }) => settle === awaited),
        );
  }

  private take(place: number): Job {
    const [job] = this.waiting.splice(place, 1);
    this.waitingBytes -= job.bytes;
    return job;
  }

  private async doHere({ task, order, excerpt: { reader, trails, readers }, settle }: Job): Promise<void> {
    settle(await this.terms.pacer.run(task.work(order, { reader, trails, readers, options: this.options })));
  }

  /** Whatever a worker fails at, or dies over, is left to the engine. */
  private hire(): void {
    this.hands++;
    const inHand = new Set<Job>();
    let isGone = false;
    const serve = async (tasks: Tasks): Promise<void> => {
      const hand = await tasks.joinCrew(this.parcels.brief);
      const sent = new Set<number>();
      const lane = async (): Promise<void> => {
        let spare = new ArrayBuffer(0);
        while (!this.isDismissed && !isGone) {
          const place = this.waiting.findIndex(({ name }) => name !== '');
          if (place < 0) {
            await this.sleep();
            continue;
          }
          const job = this.take(place);
          inHand.add(job);
          const parcel = this.parcels.pack(job.task.name, job.order, job.excerpt, sent, spare);
          const done = await tasks.workInCrew(hand, transfer(parcel, [parcel.trails.bytes.buffer]));
          spare = done.spare;
          const bulk = job.task.bulkOf?.(done.result);
          // It may lie in the spare buffer.
          if (bulk) bulk.bytes = bulk.bytes.subarray().slice();
          if (inHand.delete(job)) job.settle(done.result);
          this.sweeper.note(job.bytes, this.queuedBytes);
        }
      };
      await Promise.all(Array.from({ length: JOBS_IN_HAND }, lane)).finally(() => tasks.leaveCrew(hand));
    };
    const engagement = this.terms.pool.run(serve).catch(() => {
      isGone = true;
      this.lostHands++;
      for (const job of inHand) this.waiting.unshift({ ...job, bytes: 0 });
      inHand.clear();
      this.wake();
    });
    this.engagements.push(engagement);
  }

  /** Until a job is queued or done, or a worker leaves. */
  private sleep(): Promise<void> {
    return new Promise((resolve) => this.sleepers.push(resolve));
  }

  private wake(): void {
    for (const sleeper of this.sleepers.splice(0)) sleeper();
  }
}

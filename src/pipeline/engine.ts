/** Holds what is open, and changes it. `queries/index.ts` lists what may be asked about it. */
import { sumOf } from '../base/collections';
import { Pacer } from '../base/pacer';
import { Shelf, type ShelfFile } from '../base/shelf';
import {
  type Arrangement,
  DEFAULT_SETTINGS,
  type InputFile,
  type Overview,
  type Progress,
  type Settings,
} from './api';
import type { Choice, Survey } from './api/choice';
import { BlobStore } from './ingest/blobStore';
import { coverStreams } from './ingest/coverage';
import { ingest } from './ingest/ingest';
import type { Job } from './ingest/job';
import { MemoryGuard } from './ingest/memory';
import { Meter } from './ingest/meter';
import { survey } from './ingest/survey';
import { draftOf, emptyWorkspace, type Workspace } from './ingest/workspace';
import { type Pool, WEARING_BYTES } from './pool/pool';
import { bindQueries, type Queries } from './queries';
import type { QueryContext } from './queries/context';
import { chooseTimeZone, overviewOf } from './queries/overview';
import { Presentation } from './queries/presentation';
import type { CrewTerms } from './results/crew';
import { NO_RESULTS, type Results } from './results/results';

type ProgressListener = (progress: Progress) => void;

export interface EngineOptions {
  /** In bytes: about how much what is open may take. */
  memoryLimit?: number;
  /** Where what is seldom read goes, once there is much of it. */
  shelfFile?: Promise<ShelfFile | undefined>;
  shardBytes?: Job['shardBytes'];
  roomForRows?: Job['roomForRows'];
  bytesPerHand?: CrewTerms['bytesPerHand'];
}

/** The page and the command call the same methods, whose arguments and answers survive structured cloning. */
export type Engine = Omit<Changes, 'context'> & Queries;

export function createEngine(pool: Pool, options: EngineOptions = {}): Engine {
  const changes = new Changes(pool, options);
  return Object.assign(
    changes,
    bindQueries(() => changes.context),
  );
}

/** The one repair that is made as snapshots are read, and not afterwards. */
const thaws = ({ skippedRepairs }: Settings): boolean => !skippedRepairs.includes('header-clock');

/** Of the memory limit. */
const UNSHELVED_SHARE = 0.01;
/** Trails take at least about this share of the files that they come from. */
const LEAST_TRAIL_SHARE = 0.1;

/** Small shards give every worker a turn at reading. The engine works out the trips first, then the workers, then the engine again. */
const PRACTICE = { shardBytes: 100_000, bytesPerHand: [Infinity, 0, Infinity] };

class Changes {
  context!: QueryContext;
  private store: BlobStore;
  private shelf = new Shelf();
  private settings = DEFAULT_SETTINGS;
  private queue: Promise<unknown> = Promise.resolve();
  private cancellation = new AbortController();
  private readonly practice = new AbortController();

  constructor(
    private readonly pool: Pool,
    private readonly options: EngineOptions,
  ) {
    this.store = new BlobStore(pool);
    this.show(emptyWorkspace(), NO_RESULTS);
    const { shelfFile, memoryLimit = Infinity } = options;
    if (shelfFile)
      this.queue = shelfFile.then((file) => (this.shelf = new Shelf(file, UNSHELVED_SHARE * memoryLimit)));
  }

  /**
   * Adds files to what is open. Calls queue up. Bad input becomes issues, never a rejection.
   * After `cancel` it resolves with what was open before.
   */
  open(files: InputFile[], onProgress?: ProgressListener, choice?: Choice): Promise<Overview> {
    return this.enqueue((signal) =>
      this.add(
        files,
        this.context.workspace.simulated ? emptyWorkspace() : draftOf(this.context.workspace),
        signal,
        onProgress,
        choice,
      ),
    );
  }

  /** The days and feeds that files hold, to choose from before opening them. `null` after `cancel`. */
  async survey(files: InputFile[]): Promise<Survey | null> {
    const { signal } = this.cancellation;
    this.practice.abort();
    try {
      return await survey(files, new BlobStore(this.pool), signal);
    } catch (error) {
      if (signal.aborted) return null;
      throw error;
    }
  }

  /** Replaces what is open with the simulated sample. Opening files replaces the sample in turn. */
  openSample(onProgress?: ProgressListener): Promise<Overview> {
    return this.enqueue(async (signal) => {
      this.practice.abort();
      new Meter(onProgress).enter('simulating');
      const files = await this.pool.run((tasks) => tasks.simulate());
      await this.add(files, { ...emptyWorkspace(), simulated: true }, signal, onProgress);
    });
  }

  /** Opens each file by itself, out of sight, until there is real work, which then finds the code compiled. */
  async warmUp(files: InputFile[]): Promise<void> {
    const { signal } = this.practice;
    try {
      for (const bytesPerHand of PRACTICE.bytesPerHand) {
        const stage = new Changes(this.pool, { shardBytes: PRACTICE.shardBytes, bytesPerHand });
        for (const file of files) {
          signal.throwIfAborted();
          await stage.enqueue(() => stage.add([file], emptyWorkspace(), signal));
        }
      }
    } catch {
      // Whatever is wrong will be said when it matters.
    }
  }

  /** Replaces the choices about streams. */
  arrange(arrangement: Arrangement, onProgress?: ProgressListener): Promise<Overview> {
    return this.enqueue((signal) =>
      this.add([], { ...draftOf(this.context.workspace), arrangement }, signal, onProgress),
    );
  }

  cancel(): void {
    this.cancellation.abort();
    this.pool.abort(this.cancellation.signal.reason);
    this.cancellation = new AbortController();
  }

  /** Closes everything. */
  clear(): Promise<Overview> {
    return this.enqueue(() => {
      this.store = new BlobStore(this.pool);
      this.shelf.clear();
      this.show(emptyWorkspace(), NO_RESULTS);
    });
  }

  configure(settings: Settings, onProgress?: ProgressListener): Promise<Overview> {
    return this.enqueue(async (signal) => {
      const affectsTables = ({ tableAnswers, timeZone }: Settings): string =>
        JSON.stringify([tableAnswers, timeZone]);
      const { workspace } = this.context;
      const rereadsTables =
        workspace.tables.length > 0 && affectsTables(settings) !== affectsTables(this.settings);
      if (rereadsTables || (workspace.snapshots.length > 0 && thaws(settings) !== thaws(this.settings)))
        return this.add([], draftOf(this.context.workspace), signal, onProgress, undefined, settings);
      const affectsResults = (given: Settings): string => JSON.stringify({ ...given, timeZone: null });
      let { results } = this.context;
      if (results !== NO_RESULTS && affectsResults(settings) !== affectsResults(this.settings)) {
        const { computeResults } = await import('./results/computeResults');
        results = await computeResults(
          results.covered,
          this.context.workspace,
          settings,
          this.crewTerms(signal),
        );
      }
      this.settings = settings;
      this.show(this.context.workspace, results);
    });
  }

  /** Changes happen one at a time. One that is cancelled leaves everything as it was. */
  private enqueue(change: (signal: AbortSignal) => void | Promise<void>): Promise<Overview> {
    const { signal } = this.cancellation;
    const done = this.queue.then(async () => {
      try {
        await change(signal);
      } catch (error) {
        if (!signal.aborted) throw error;
      }
      return overviewOf(this.context.workspace, this.context.results, this.settings);
    });
    this.queue = done.catch(() => undefined);
    return done;
  }

  private async add(
    files: InputFile[],
    workspace: Workspace,
    signal: AbortSignal,
    onProgress?: ProgressListener,
    choice?: Choice,
    settings = this.settings,
  ): Promise<void> {
    this.practice.abort();
    const { pool, store, shelf } = this;
    const { shardBytes, roomForRows, memoryLimit = Infinity } = this.options;
    const job: Job = {
      workspace,
      pool,
      store,
      shelf,
      shardBytes,
      roomForRows,
      signal,
      choice,
      meter: new Meter(onProgress),
      memory: new MemoryGuard(workspace, memoryLimit),
    };
    // Too large for the first screen, this code arrives while the pool reads.
    const loading = import('./results/computeResults');
    loading.catch(() => undefined);
    shelf.expect(LEAST_TRAIL_SHARE * sumOf(files, ({ blob }) => blob.size));
    const known = new Set(workspace.shards);
    await ingest(files, job);
    if (workspace.tables.length > 0) {
      const [{ readTables }, { linkSchedules }] = await Promise.all([
        import('./ingest/tableFeeds'),
        import('./results/schedules'),
      ]);
      await readTables(job, settings, () => linkSchedules(workspace.schedules));
    }
    const streams = await coverStreams(job, thaws(settings));
    const fresh = workspace.shards.filter((shard) => !known.has(shard));
    if (sumOf(fresh, ({ trails }) => trails.bytes.length) >= WEARING_BYTES) pool.refresh();
    job.meter.enter('tripifying');
    const { computeResults } = await loading;
    const results = await computeResults(streams, workspace, settings, this.crewTerms(signal));
    signal.throwIfAborted();
    this.settings = settings;
    this.show(workspace, results);
  }

  private crewTerms(signal: AbortSignal): CrewTerms {
    const { bytesPerHand } = this.options;
    return {
      pool: this.pool,
      pacer: new Pacer(signal),
      shelf: this.shelf,
      finished: this.context.results.finishedJobs,
      bytesPerHand,
    };
  }

  private show(workspace: Workspace, results: Results): void {
    const presentation = new Presentation(results, chooseTimeZone(results, this.settings).timeZone);
    this.context = { workspace, results, presentation, store: this.store, pool: this.pool };
  }
}

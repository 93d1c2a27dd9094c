/** Holds what is open, and answers the page. What only one view needs is loaded when that view asks. */
import { Pacer } from '../base/pacer';
import { csvBlob } from '../export/csv';
import type { AlertDetails, AlertSummary } from '../realtime/alerts/details';
import { type IdUse, usesOf } from '../schedule/idLinks';
import type { FieldPlace } from '../tables/table';
import { alertDetails, alertsOfTrip } from './queries/alerts';
import {
  type Arrangement,
  DEFAULT_SETTINGS,
  type EngineApi,
  type Filter,
  type InputFile,
  type MatchedRule,
  type Overview,
  type Progress,
  type RowWindow,
  type ScheduleMetadata,
  type Settings,
  type TableQuery,
} from './api';
import { BlobStore } from './ingest/blobStore';
import type { Choice, Survey } from './api/choice';
import { coverStreams } from './ingest/coverage';
import { downloadsFor } from './queries/downloads';
import type { DownloadOptions } from './api/downloads';
import { ingest } from './ingest/ingest';
import { Inspector } from './queries/inspector';
import type {
  Counterpart,
  EntitySummary,
  HealthBin,
  SnapshotAddress,
  SnapshotQuery,
  SnapshotWindow,
} from './api/inspector';
import type { Job } from './ingest/job';
import type {
  Highlight,
  Issue,
  MapAlerts,
  MapIssues,
  MapNetwork,
  MapSelection,
  MapService,
  StopDetails,
  Track,
} from './api/map';
import type { MeasureQuery, MeasureReport } from './api/measures';
import { MemoryGuard } from './ingest/memory';
import { Meter } from './ingest/meter';
import { chooseTimeZone, overviewOf } from './queries/overview';
import type { Pool } from './pool/pool';
import { Presentation } from './queries/presentation';
import { NO_RESULTS, type Results } from './results/results';
import type { Stringline, StringlineQuery } from './api/stringline';
import { survey } from './ingest/survey';
import { draftOf, emptyWorkspace, type Workspace } from './ingest/workspace';

type ProgressListener = (progress: Progress) => void;

export interface EngineOptions {
  /** In bytes: about how much what is open may take. */
  memoryLimit?: number;
  shardBytes?: Job['shardBytes'];
}

export class Engine implements EngineApi {
  private workspace = emptyWorkspace();
  private store: BlobStore;
  private inspector: Inspector;
  private settings = DEFAULT_SETTINGS;
  private presentation = new Presentation(NO_RESULTS, 'UTC');
  private queue: Promise<unknown> = Promise.resolve();
  private cancellation = new AbortController();

  constructor(
    private readonly pool: Pool,
    private readonly options: EngineOptions = {},
  ) {
    this.store = new BlobStore(pool);
    this.inspector = new Inspector([], this.store, pool);
  }

  open(files: InputFile[], onProgress?: ProgressListener, choice?: Choice): Promise<Overview> {
    return this.enqueue((signal) =>
      this.add(
        files,
        this.workspace.simulated ? emptyWorkspace() : draftOf(this.workspace),
        signal,
        onProgress,
        choice,
      ),
    );
  }

  async survey(files: InputFile[]): Promise<Survey | null> {
    const { signal } = this.cancellation;
    try {
      return await survey(files, new BlobStore(this.pool), signal);
    } catch (error) {
      if (signal.aborted) return null;
      throw error;
    }
  }

  openSample(onProgress?: ProgressListener): Promise<Overview> {
    return this.enqueue(async (signal) => {
      new Meter(onProgress).enter('simulating');
      const files = await this.pool.run((tasks) => tasks.simulate());
      await this.add(files, { ...emptyWorkspace(), simulated: true }, signal, onProgress);
    });
  }

  arrange(arrangement: Arrangement, onProgress?: ProgressListener): Promise<Overview> {
    return this.enqueue((signal) =>
      this.add([], { ...draftOf(this.workspace), arrangement }, signal, onProgress),
    );
  }

  cancel(): void {
    this.cancellation.abort();
    this.pool.abort(this.cancellation.signal.reason);
    this.cancellation = new AbortController();
  }

  clear(): Promise<Overview> {
    return this.enqueue(() => {
      this.store = new BlobStore(this.pool);
      this.show(emptyWorkspace(), NO_RESULTS);
    });
  }

  configure(settings: Settings): Promise<Overview> {
    return this.enqueue(async (signal) => {
      const affectsResults = (given: Settings): string => JSON.stringify({ ...given, timeZone: null });
      let { results } = this.presentation;
      if (results !== NO_RESULTS && affectsResults(settings) !== affectsResults(this.settings)) {
        const { computeResults } = await import('./results/computeResults');
        results = await computeResults(results.streams, this.workspace, settings, new Pacer(signal));
      }
      this.settings = settings;
      this.show(this.workspace, results);
    });
  }

  async rows(query: TableQuery, start: number, count: number): Promise<RowWindow> {
    const { columns } = this.presentation.table(query.table);
    const rows = this.presentation.select(query);
    return {
      columns: columns.map(({ name, kind, field }) => ({ name, kind, field })),
      focus: this.presentation.focusOf(query),
      total: rows.length,
      rows: Array.from(rows.subarray(start, start + count), (row) =>
        columns.map((column) => column.cell(row)),
      ),
    };
  }

  async rulesOf(query: Omit<TableQuery, 'table'>): Promise<MatchedRule[]> {
    return this.presentation.rulesOf(query);
  }

  async alert(id: string): Promise<AlertDetails | null> {
    return alertDetails(this.presentation.results, id);
  }

  async alertsOfTrip(id: string): Promise<AlertSummary[]> {
    return alertsOfTrip(this.presentation.results, id, this.presentation.zone);
  }

  async metadata(schedule: string): Promise<ScheduleMetadata> {
    return (await import('../schedule/metadata')).metadataOf(this.presentation.schedule(schedule));
  }

  async tripsPerDay(schedule: string, firstDay: number, count: number): Promise<number[]> {
    return (await import('../schedule/tripsPerDay')).tripsPerDay(
      this.presentation.schedule(schedule),
      firstDay,
      count,
    );
  }

  async usesOfId(schedule: string, place: FieldPlace, id: string): Promise<IdUse[]> {
    return usesOf(this.presentation.schedule(schedule), place, id);
  }

  async snapshotTimes(stream: string): Promise<Uint32Array> {
    return Uint32Array.from(this.inspector.stream(stream).timeline.times);
  }

  async inspect(query: SnapshotQuery): Promise<SnapshotWindow> {
    return this.inspector.window(query);
  }

  async counterparts(address: SnapshotAddress, entity: EntitySummary): Promise<Counterpart[]> {
    return this.inspector.counterparts(address, entity);
  }

  async snapshotJson(address: SnapshotAddress): Promise<Blob> {
    return this.inspector.json(address);
  }

  async health(stream: string): Promise<HealthBin[]> {
    return (await import('./queries/health')).healthOf(
      this.inspector.stream(stream),
      this.presentation.results,
    );
  }

  async stringline(query: StringlineQuery): Promise<Stringline> {
    return (await import('./queries/stringline')).stringlineOf(this.presentation.results, query);
  }

  async measure(query: MeasureQuery): Promise<MeasureReport> {
    return this.presentation.measures.answer(query).report;
  }

  async mapNetwork(filter: Filter): Promise<MapNetwork> {
    return (await import('./queries/map')).mapNetwork(this.presentation, filter);
  }

  async mapService(filter: Filter): Promise<MapService> {
    return (await import('./queries/map')).mapService(this.presentation, filter);
  }

  async mapIssues(filter: Filter, where: Record<string, string>): Promise<MapIssues> {
    return (await import('./queries/map')).mapIssues(this.presentation, filter, where);
  }

  async mapAlerts(filter: Filter): Promise<MapAlerts> {
    return (await import('./queries/map')).mapAlerts(this.presentation, filter);
  }

  async mapTracks(filter: Filter, from: number, to: number): Promise<Track[]> {
    return (await import('./queries/map')).mapTracks(this.presentation, filter, from, to);
  }

  async mapHighlight(selection: MapSelection): Promise<Highlight> {
    return (await import('./queries/map')).mapHighlight(this.presentation, selection);
  }

  async issuesWithKey(key: string): Promise<Issue[]> {
    return (await import('./queries/map')).issuesWithKey(this.presentation, key);
  }

  async stopDetails(id: string, filter: Filter): Promise<StopDetails | null> {
    return (await import('./queries/stopDetails')).stopDetails(this.presentation, id, filter);
  }

  async downloadRows(query: TableQuery): Promise<Blob> {
    return csvBlob(this.presentation.table(query.table), this.presentation.select(query));
  }

  async download(name: string, options: DownloadOptions = {}): Promise<Blob> {
    const download = downloadsFor(this.presentation).find((candidate) => candidate.name === name);
    if (!download) throw new Error(`There is no download named ${name}.`);
    return download.make(this.presentation, this.workspace, options);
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
      return overviewOf(this.workspace, this.presentation.results, this.settings);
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
  ): Promise<void> {
    const { pool, store } = this;
    const { shardBytes, memoryLimit = Infinity } = this.options;
    const job: Job = {
      workspace,
      pool,
      store,
      shardBytes,
      signal,
      choice,
      meter: new Meter(onProgress),
      memory: new MemoryGuard(workspace, memoryLimit),
    };
    // Too large for the first screen, this code arrives while the pool reads.
    const loading = import('./results/computeResults');
    loading.catch(() => undefined);
    await ingest(files, job);
    const streams = await coverStreams(job);
    job.meter.enter('tripifying');
    const { computeResults } = await loading;
    const results = await computeResults(streams, workspace, this.settings, new Pacer(signal));
    signal.throwIfAborted();
    this.show(workspace, results);
  }

  private show(workspace: Workspace, results: Results): void {
    this.workspace = workspace;
    this.inspector = new Inspector(results.streams, this.store, this.pool);
    this.presentation = new Presentation(results, chooseTimeZone(results, this.settings).timeZone);
  }
}

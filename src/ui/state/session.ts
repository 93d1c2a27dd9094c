/** The page's one connection to the engine, and what is open in it. */
import { sumOf } from '../../base/collections';
import { messageOf } from '../../base/errors';
import type { Arrangement, InputFile, Overview, Progress, Settings } from '../../pipeline/api';
import { connectEngine, type EngineClient } from '../../pipeline/client';
import { ask, isLarge } from './question';
import { requestRecording } from './recordingRequests';
import { rememberedSettings, saveSettings } from './settings';
import { createStore, useStore } from './store';
import { warmUp } from './warmUp';

export interface Session {
  state: 'starting' | 'empty' | 'working' | 'ready';
  /** `null` while nothing is open. */
  overview: Overview | null;
  /** Grows whenever results may have changed. */
  revision: number;
  settings: Settings;
  /** Known even while nothing is open. */
  usualSpeeds: Overview['usualSpeeds'];
  /** Whether the latest work was cancelled. */
  cancelled: boolean;
  error: string | null;
}

export const session = createStore<Session>({
  state: 'starting',
  overview: null,
  revision: 0,
  settings: rememberedSettings(),
  usualSpeeds: {},
  cancelled: false,
  error: null,
});

/** Apart from the session, so that its ticks redraw only the progress bar. */
export const progress = createStore<Progress | null>(null);

const NOTHING_DONE = { bytesDone: 0, bytesTotal: 0, snapshots: 0, secondsLeft: null };

let client: EngineClient | null = null;
const jobs = new Set<AbortController>();

function update(change: Partial<Session>): void {
  const next = { ...session.get(), ...change };
  if (jobs.size > 0) next.state = 'working';
  else next.state = next.overview ? 'ready' : 'empty';
  document.body.dataset.state = next.state;
  session.set(next);
}

function show(overview: Overview): void {
  const isOpen = overview.simulated || overview.files.length > 0;
  update({
    overview: isOpen ? overview : null,
    usualSpeeds: overview.usualSpeeds,
    revision: session.get().revision + 1,
  });
}

export const showError = (error: string | null): void => update({ error });

function onDeath(message: string): void {
  client = null;
  jobs.forEach((job) => job.abort());
  jobs.clear();
  progress.set(null);
  update({
    overview: null,
    error: `${message} What was open is closed. Open your files again, or fewer at a time if memory ran out.`,
  });
}

/** Connects on demand, so that an engine that cannot start is not restarted in a loop. */
export function engine(): EngineClient {
  if (!client) {
    const [workers, memory] = ['workers', 'memory']
      .map((name) => Number(new URLSearchParams(location.search).get(name)))
      .map((value) => (Number.isInteger(value) && value > 0 ? value : undefined));
    client = connectEngine({
      workers,
      memory,
      onDeath,
    });
    client.configure(session.get().settings).then(
      ({ usualSpeeds }) => {
        update({ usualSpeeds });
        if (client) warmUp(client);
      },
      (error) => showError(`Tripbook could not start: ${messageOf(error)}`),
    );
  }
  return client;
}

export function startSession(): void {
  document.body.dataset.state = 'starting';
  engine();
  const addresses = new URLSearchParams(location.search).getAll('url');
  if (addresses.length > 0) openUrls(addresses);
}

/** The page is `working` from this call until every such task has ended. */
async function run(task: (signal: AbortSignal) => Promise<Overview | null>): Promise<void> {
  const job = new AbortController();
  jobs.add(job);
  update({ error: null, cancelled: false });
  const outcome = await task(job.signal).then(
    (overview) => ({ overview, error: null }),
    (error) => ({ overview: null, error: `That did not work: ${messageOf(error)}` }),
  );
  // A job that is no longer listed died with its engine, which has been reported.
  if (!jobs.delete(job)) return;
  progress.set(null);
  if (outcome.overview) show(outcome.overview);
  else showError(outcome.error ?? session.get().error);
}

function onProgress(latest: Progress): void {
  // Progress travels apart from results, so the last of it can arrive late.
  if (jobs.size > 0) progress.set(latest);
}

/** A large drop waits for the user to choose among its days and feeds. */
async function openChosen(files: InputFile[], signal: AbortSignal): Promise<Overview | null> {
  if (!isLarge(sumOf(files, ({ blob }) => blob.size))) return engine().open(files, onProgress);
  onProgress({ ...NOTHING_DONE, phase: 'listing' });
  const survey = await engine().survey(files);
  if (!survey || signal.aborted) return null;
  const choice = survey.parts.length > 1 ? await ask(survey, signal) : undefined;
  return choice === null ? null : engine().open(files, onProgress, choice);
}

/** An address that fails is reported, and the others are opened. */
export function openUrls(addresses: readonly string[]): void {
  void run(async (signal) => {
    const { fetchFile } = await import('./fetchFile');
    const files: InputFile[] = [];
    const failures: string[] = [];
    for (const address of addresses) {
      await fetchFile(address, signal, (bytesDone, bytesTotal) =>
        onProgress({ ...NOTHING_DONE, phase: 'downloading', bytesDone, bytesTotal }),
      ).then(
        ({ url, ...file }) => {
          files.push(file);
          requestRecording({ address: url.href, opened: new File([file.blob], file.path) });
        },
        (error) => failures.push(messageOf(error)),
      );
      if (signal.aborted) return null;
    }
    if (failures.length > 0) showError(failures.join(' '));
    return files.length > 0 ? openChosen(files, signal) : null;
  });
}

/** Takes a promise because a dropped folder must first be walked. */
export function openFiles(arriving: InputFile[] | Promise<InputFile[]>): void {
  void run(async (signal) => {
    const files = await arriving;
    if (signal.aborted) return null;
    if (files.length === 0) throw new Error('there are no files in what you opened.');
    return openChosen(files, signal);
  });
}

/** Adds files without the page turning to `working`, so that the user carries on meanwhile. */
export async function openQuietly(files: InputFile[]): Promise<void> {
  if (files.length > 0) show(await engine().open(files));
}

export const openSample = (): void => void run(() => engine().openSample(onProgress));

export const arrange = (arrangement: Arrangement): void =>
  void run(() => engine().arrange(arrangement, onProgress));

export function cancel(): void {
  jobs.forEach((job) => job.abort());
  engine().cancel();
  update({ cancelled: true });
}

export function closeAll(): void {
  if (jobs.size > 0) cancel();
  void run(() => engine().clear());
}

export function configure(change: Partial<Settings>): void {
  const settings = { ...session.get().settings, ...change };
  update({ settings });
  saveSettings(settings);
  void run(() => engine().configure(settings, onProgress));
}

/** For views, which are drawn only while something is open. */
export function useOverview(): Overview {
  const { overview } = useStore(session);
  if (!overview) throw new Error('Nothing is open.');
  return overview;
}

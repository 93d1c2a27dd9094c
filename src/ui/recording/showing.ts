/** Feeds the recording to the views as it grows, without getting in the way of other work. */
import { messageOf } from '../../base/errors';
import { WORKSPACE_FILE } from '../../pipeline/api';
import { readKept } from '../state/keptWorkspace';
import { openQuietly, session, showError } from '../state/session';
import { createStore } from '../state/store';
import type { StoredSnapshot } from './storage';

/** What the recording is called among the open files. */
const FOLDER = 'recording';
/** Each addition works all results out again. Resting this many times as long leaves the engine free for the views. */
const REST_RATIO = 3;
/** An addition seems very long if it queued behind other work, or the computer slept. */
const [SHORTEST_REST_MS, LONGEST_REST_MS] = [100, 15_000];

/** False once the user has closed everything, or opened the sample. */
export const isShown = createStore(false);

let waiting: StoredSnapshot[] = [];
let isBusy = false;
const rest = (ms: number): Promise<void> =>
  new Promise((done) => setTimeout(done, Math.min(Math.max(ms, SHORTEST_REST_MS), LONGEST_REST_MS)));

let hadFiles = false;
session.subscribe(() => {
  const { overview } = session.get();
  const hasFiles = overview !== null && !overview.simulated;
  if (hadFiles && !hasFiles) hide();
  hadFiles = hasFiles;
});

function hide(): void {
  waiting = [];
  isShown.set(false);
}

async function drain(): Promise<void> {
  isBusy = true;
  for (let took = 0; waiting.length > 0; await rest(REST_RATIO * took)) {
    if (session.get().state === 'working') continue;
    const started = performance.now();
    const open = new Set(session.get().overview?.files.map(({ path }) => path));
    const files = waiting.splice(0).map(({ name, blob }) => ({ path: `${FOLDER}/${name}`, blob }));
    await openQuietly(files.filter(({ path }) => !open.has(path))).catch((error: unknown) => {
      hide();
      showError(`The recording is kept, but cannot be shown: ${messageOf(error)}`);
    });
    took = performance.now() - started;
  }
  isBusy = false;
}

export function showMore(snapshots: readonly StoredSnapshot[]): void {
  if (!isShown.get()) return;
  waiting = waiting.concat(snapshots);
  if (!isBusy) void drain();
}

export function showAll(snapshots: readonly StoredSnapshot[]): void {
  if (isShown.get()) return;
  isShown.set(true);
  showMore(snapshots);
}

/** After a reload: what was open beside the recording, such as its schedule. */
export async function reopenCompany(): Promise<void> {
  const kept = await readKept();
  if (kept?.files.includes(FOLDER) && session.get().state !== 'working' && !session.get().overview)
    await openQuietly([{ path: WORKSPACE_FILE, blob: kept.blob }]);
}

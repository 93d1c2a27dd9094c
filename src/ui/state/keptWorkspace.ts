/** The last workspace, kept in the browser so that a reload or crash loses nothing. */
import { createStore as openDatabase, del, get, set } from 'idb-keyval';
import { messageOf } from '../../base/errors';
import { type Overview, WORKSPACE_FILE } from '../../pipeline/api';
import { engine, openFiles, session } from './session';
import { createStore } from './store';

export interface KeptWorkspace {
  blob: Blob;
  /** Unix seconds. */
  savedAt: number;
  /** The names of what was dropped. */
  files: string[];
}

export interface Keeping {
  kept: KeptWorkspace | null;
  /** Why what is open is not kept, or `null`. */
  failure: string | null;
}

export const keeping = createStore<Keeping>({ kept: null, failure: null });

const KEY = 'last';
/** Lets the view that was waiting for the results draw first. */
const DELAY_MS = 300;
const database = openDatabase('tripbook', 'workspaces');
/** Grows with each change, so that an older save that finishes late is dropped. */
let turn = 0;

const isWorthKeeping = ({ simulated, streams, schedules, logbooks }: Overview): boolean =>
  !simulated && streams.length + schedules.length + logbooks.length > 0;

async function keep(overview: Overview, ownTurn: number): Promise<void> {
  try {
    const blob = await engine().download(WORKSPACE_FILE);
    if (ownTurn !== turn) return;
    const names = overview.files
      .map(({ path }) => path.split('/')[0])
      .filter((name) => name !== WORKSPACE_FILE);
    const kept = {
      blob,
      savedAt: Math.floor(Date.now() / 1000),
      files: names.length > 0 ? [...new Set(names)] : (keeping.get().kept?.files ?? []),
    };
    await set(KEY, kept, database);
    keeping.set({ kept, failure: null });
  } catch (error) {
    if (ownTurn === turn)
      keeping.set({ ...keeping.get(), failure: messageOf(error) || 'the store is full or not allowed' });
  }
}

/** A store that cannot be read has nothing to offer. */
export const readKept = (): Promise<KeptWorkspace | undefined> =>
  Promise.resolve()
    .then(() => get<KeptWorkspace>(KEY, database))
    .catch(() => undefined);

/** Saves what is open, as it has changed. */
export function keepAgain(): void {
  const { overview } = session.get();
  const ownTurn = ++turn;
  if (overview && isWorthKeeping(overview))
    setTimeout(() => ownTurn === turn && void keep(overview, ownTurn), DELAY_MS);
}

export function startKeeping(): void {
  void readKept().then((kept) => kept && turn === 0 && keeping.set({ kept, failure: null }));
  let seen = 0;
  session.subscribe(() => {
    const { state, revision } = session.get();
    if (state === 'working' || revision === seen) return;
    seen = revision;
    keepAgain();
  });
}

export const reopenKept = ({ blob }: KeptWorkspace): void => openFiles([{ path: WORKSPACE_FILE, blob }]);

export async function forgetKept(): Promise<void> {
  turn++;
  try {
    await del(KEY, database);
    keeping.set({ kept: null, failure: null });
  } catch (error) {
    keeping.set({ ...keeping.get(), failure: messageOf(error) });
  }
}

/** What a recording keeps in the browser. Keys stay with the tab, and never go where the snapshots do. */
import { clear, createStore, entries, set } from 'idb-keyval';
import type { Address } from '../../base/download';
import { savePreference } from '../state/preferences';
import { HAS_RECORDING } from '../state/recordingRequests';

export interface StoredSnapshot {
  name: string;
  blob: Blob;
}

export interface Feed {
  name: string;
  address: string;
  headers: Address['headers'];
  /** One that has is asked again whatever goes wrong. */
  hasAnswered?: boolean;
}

/** What a reload takes up again. */
export interface Plan {
  feeds: Feed[];
  every: number;
  isRunning: boolean;
}

const PLAN = 'tripbook.recording';
const database = createStore('tripbook-recording', 'snapshots');

export async function storeSnapshot({ name, blob }: StoredSnapshot): Promise<void> {
  savePreference(HAS_RECORDING, 'yes');
  await set(name, blob, database);
}

/** In the order of their names. */
export async function storedSnapshots(): Promise<StoredSnapshot[]> {
  return (await entries<string, Blob>(database)).map(([name, blob]) => ({ name, blob }));
}

export async function forgetSnapshots(): Promise<void> {
  await clear(database);
  savePreference(HAS_RECORDING, null);
}

export function storePlan(plan: Plan): void {
  // Also before the first snapshot, or a reload would not carry on.
  if (plan.isRunning) savePreference(HAS_RECORDING, 'yes');
  try {
    if (plan.feeds.length > 0) sessionStorage.setItem(PLAN, JSON.stringify(plan));
    else sessionStorage.removeItem(PLAN);
  } catch {
    // The recording goes on until the page is left.
  }
}

export function storedPlan(): Plan | null {
  try {
    return JSON.parse(sessionStorage.getItem(PLAN) ?? 'null') as Plan | null;
  } catch {
    return null;
  }
}

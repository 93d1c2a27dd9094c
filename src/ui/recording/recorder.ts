/** The page's recording: which feeds are polled, and what has been kept of them. */
import type { Address } from '../../base/download';
import { messageOf } from '../../base/errors';
import { parseUrl } from '../../base/url';
import { SNAPSHOT } from '../../pipeline/recording/content';
import { feedNames, snapshotName, timeOfSnapshot } from '../../pipeline/recording/names';
import { type Answer, poll } from '../../pipeline/recording/poll';
import { zipOf } from '../../pipeline/recording/zips';
import { checkedUrl } from '../state/fetchFile';
import { type RecordingRequest, recordingRequests } from '../state/recordingRequests';
import { session } from '../state/session';
import { createStore } from '../state/store';
import { reopenCompany, showAll, showMore } from './showing';
import * as storage from './storage';
import type { Feed, Plan, StoredSnapshot } from './storage';
import { commandFor, isHopeless, passingTrouble, type Trouble, whyHopeless } from './trouble';

export interface Recording extends Plan {
  snapshots: StoredSnapshot[];
  /** Of the feeds that are failing for now, by name. */
  troubles: Record<string, string | undefined>;
  /** Why the last request came to nothing. */
  refusal: (Trouble & { address?: string }) | null;
  /** A live feed that was only opened. */
  offer: RecordingRequest | null;
}

/** Half the command's, as someone is watching. */
const USUAL_INTERVAL = 15;
const LOCK = 'tripbook-recording';
/** A reloaded page's lock is let go a moment after the new page starts. */
const LOCK_WAIT_MS = 1500;

export const recording = createStore<Recording>({
  feeds: [],
  every: USUAL_INTERVAL,
  isRunning: false,
  snapshots: [],
  troubles: {},
  refusal: null,
  offer: null,
});

const polls = new Map<string, AbortController>();
let releaseLock: (() => void) | undefined;
let queue = Promise.resolve();

function update(change: Partial<Recording>): void {
  const next = { ...recording.get(), ...change };
  storage.storePlan({ feeds: next.feeds, every: next.every, isRunning: next.isRunning });
  recording.set(next);
}

/** One at a time, as each waits for storage. */
function act(action: () => void | Promise<void>): void {
  queue = queue.then(action).catch((error: unknown) => update({ refusal: { text: messageOf(error) } }));
}

const bytesOf = async (blob: Blob): Promise<Answer['bytes']> => new Uint8Array(await blob.arrayBuffer());
const addressOf = ({ address, headers }: Feed): Address => ({ url: new URL(address), headers });

/** Tabs share the store, so only one may write to it. Plain http has no locks. */
async function takeOver(): Promise<void> {
  if (releaseLock) return;
  releaseLock = await new Promise<() => void>((taken, refused) => {
    if (!('locks' in navigator)) return taken(() => undefined);
    navigator.locks
      .request(LOCK, { signal: AbortSignal.timeout(LOCK_WAIT_MS) }, () => new Promise<void>(taken))
      .catch(() => refused(new Error('Another Tripbook tab is recording. Stop that one first.')));
  });
  await readStore();
}

/** A store that cannot be read has nothing to offer, and says so when it is written to. */
const readStore = async (): Promise<void> =>
  update({ snapshots: await storage.storedSnapshots().catch(() => []) });

async function keep({ name: feed }: Feed, { bytes, time, extension }: Answer): Promise<StoredSnapshot> {
  const snapshot = { name: snapshotName(feed, time, extension), blob: new Blob([bytes]) };
  await storage.storeSnapshot(snapshot).catch((cause: unknown) => {
    throw new Error('the browser’s storage is full or not allowed', { cause });
  });
  update({ snapshots: [...recording.get().snapshots, snapshot] });
  return snapshot;
}

async function startPolling(feed: Feed): Promise<void> {
  const { every, snapshots } = recording.get();
  const stop = new AbortController();
  polls.get(feed.name)?.abort();
  polls.set(feed.name, stop);
  const latest = snapshots.findLast(({ name }) => timeOfSnapshot(feed.name, name) !== null);
  const polling = {
    address: addressOf(feed),
    content: SNAPSHOT,
    every,
    latest: latest && (await bytesOf(latest.blob)),
    keep: async (answer: Answer) => showMore([await keep(feed, answer)]),
    report(failure: unknown, wait: number): void {
      if (!failure) feed.hasAnswered = true;
      else if (!feed.hasAnswered && isHopeless(failure))
        return void (stop.abort(), act(() => giveUp(feed, failure)));
      const trouble = failure ? passingTrouble(failure, wait) : undefined;
      update({ troubles: { ...recording.get().troubles, [feed.name]: trouble } });
    },
  };
  void poll(polling, stop.signal);
}

async function giveUp(feed: Feed, failure: unknown): Promise<void> {
  const { feeds, every } = recording.get();
  const trouble = await whyHopeless(failure, addressOf(feed), every);
  update({ feeds: feeds.filter((other) => other !== feed), refusal: { ...trouble, address: feed.address } });
  if (recording.get().feeds.length === 0) halt();
}

function halt(): void {
  for (const stop of polls.values()) stop.abort();
  polls.clear();
  releaseLock?.();
  releaseLock = undefined;
  update({ isRunning: false, troubles: {} });
}

async function run(): Promise<void> {
  await takeOver();
  update({ isRunning: true, refusal: null });
  showAll(recording.get().snapshots);
  for (const feed of recording.get().feeds) await startPolling(feed);
}

async function add({ address, opened }: RecordingRequest, headers: Address['headers']): Promise<void> {
  let url: URL;
  try {
    url = checkedUrl(address, location.href);
  } catch (error) {
    const refused = parseUrl(address);
    const command = refused ? commandFor({ url: refused, headers }, recording.get().every) : undefined;
    const text = refused
      ? 'Browsers do not let a secure page read from http://. The command can:'
      : messageOf(error);
    return update({ refusal: { text, command } });
  }
  await takeOver();
  const others = recording.get().feeds.filter((feed) => feed.address !== url.href);
  const [name] = feedNames(
    [url],
    others.map((feed) => feed.name),
  );
  const feed = recording.get().feeds.find((feed) => feed.address === url.href) ?? {
    name,
    address: url.href,
    headers,
  };
  update({ feeds: [...others, feed], offer: null, refusal: null });
  showAll(recording.get().snapshots);
  if (opened) {
    const bytes = await bytesOf(opened);
    const first = await keep(feed, {
      bytes,
      time: opened.lastModified,
      extension: await SNAPSHOT.check(bytes),
    });
    if (!session.get().overview?.files.some(({ path }) => path === opened.name)) showMore([first]);
  }
  await (recording.get().isRunning ? startPolling(feed) : run());
}

async function offer(request: Required<RecordingRequest>): Promise<void> {
  update({ refusal: null });
  if (request.opened.size > SNAPSHOT.mostBytes) return;
  const isLive = await SNAPSHOT.check(await bytesOf(request.opened)).then(Boolean, () => false);
  if (isLive) update({ offer: request });
}

export const record = (request: RecordingRequest, headers: Address['headers'] = []): void =>
  act(() => add(request, headers));
export const resume = (): void => act(run);
export const stop = (): void => act(halt);
export const dismiss = (what: 'offer' | 'refusal'): void => update({ [what]: null });

export function pollEvery(every: number): void {
  update({ every });
  act(() => (recording.get().isRunning ? run() : undefined));
}

export const discard = (): void =>
  act(async () => {
    await takeOver();
    await storage.forgetSnapshots().finally(halt);
    update({ feeds: [], snapshots: [] });
  });

export async function zipRecording(): Promise<Blob> {
  // From the store, as another tab may have added to it.
  const snapshots = await storage.storedSnapshots();
  const parts: Blob[] = [];
  for await (const chunk of zipOf(snapshots.map(({ name, blob }) => ({ name, read: () => bytesOf(blob) }))))
    parts.push(new Blob([chunk as BlobPart]));
  return new Blob(parts, { type: 'application/zip' });
}

function takeRequests(): void {
  const requests = recordingRequests.get() ?? [];
  if (requests.length > 0) recordingRequests.set([]);
  for (const { address, opened } of requests)
    act(() => (opened ? offer({ address, opened }) : add({ address }, [])));
}

const plan = storage.storedPlan();
act(async () => {
  update({ ...plan, isRunning: false });
  await readStore();
  if (!plan?.isRunning) return;
  await takeOver();
  await reopenCompany();
  await run();
});
recordingRequests.subscribe(takeRequests);
takeRequests();

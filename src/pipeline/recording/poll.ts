/** Asks a feed again and again, and hands on each answer that is new. Times are in seconds unless they say not. */
import { type Bytes, joined } from '../../archive/source';
import { type Address, download, NOT_MODIFIED, Refused } from '../../base/download';
import { DAY, formatDuration, MINUTE } from '../../base/time';
import { formatBytes } from '../../base/units';
import type { Content } from './content';

export interface Answer {
  bytes: Bytes;
  extension: string;
  /** When it arrived, in Unix milliseconds. */
  time: number;
}

export interface Polling {
  address: Address;
  content: Content;
  every: number;
  /** What an earlier run kept last. */
  latest?: Bytes;
  /** A browser revalidates by itself, and would have to ask leave to send these headers. */
  ownHeaders?: Record<string, string>;
  /** If this fails, the answer is asked for again. */
  keep(answer: Answer): Promise<void>;
  /** After each try, with what it threw, if anything. */
  report(failure: unknown, wait: number): void;
}

/** Long enough for a slow feed, and short enough that one lost request costs few snapshots. */
const [LEAST_PATIENCE, MOST_PATIENCE] = [5, MINUTE];
/** An answer that trickles in for this many times the patience is given up too. */
const PATIENCES_FOR_WHOLE = 10;
/** Once a feed is back, no more than this is lost, or one turn if that is longer. */
const LONGEST_BACKOFF = 5 * MINUTE;
/** A longer Retry-After is more likely a wrong clock than a wish. */
const LONGEST_RETRY_AFTER = DAY;

/** Ends early, without an error, at the signal. One timer cannot run for over 24 days. */
export async function sleep(seconds: number, signal: AbortSignal): Promise<void> {
  for (let left = seconds; left > 0 && !signal.aborted; left -= DAY) {
    await new Promise<void>((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        signal.removeEventListener('abort', wake);
        resolve();
      };
      const timer = setTimeout(wake, Math.ceil(1000 * Math.min(left, DAY)));
      signal.addEventListener('abort', wake);
    });
  }
}

/** A date is measured against the server's own clock. */
function retryAfter(headers: Headers): number {
  const value = headers.get('retry-after') ?? '';
  const now = Date.parse(headers.get('date') ?? '') || Date.now();
  const seconds = /^\d+(\.\d+)?$/.test(value) ? Number(value) : (Date.parse(value) - now) / 1000;
  return Math.min(seconds || 0, LONGEST_RETRY_AFTER);
}

/** The first failure costs only its own turn, and each further one doubles the wait. */
export function waitAfter(failure: unknown, failures: number, every: number): number {
  const backoff = Math.min(
    Math.min(every, LONGEST_BACKOFF) * 2 ** (failures - 1),
    Math.max(every, LONGEST_BACKOFF),
  );
  return Math.max(backoff, failure instanceof Refused ? retryAfter(failure.headers) : 0);
}

function conditionsFrom(headers: Headers): Record<string, string> {
  const [tag, modified] = [headers.get('etag'), headers.get('last-modified')];
  return {
    ...(tag && { 'if-none-match': tag }),
    ...(modified && { 'if-modified-since': modified }),
    // Otherwise fetch adds "no-cache", to which many servers always send the whole.
    'cache-control': 'max-age=0',
  };
}

async function whole(chunks: AsyncIterable<Bytes>, mostBytes: number, mostSeconds: number): Promise<Bytes> {
  const deadline = performance.now() + 1000 * mostSeconds;
  const parts: Bytes[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    if ((size += chunk.length) > mostBytes) throw new Error(`the answer is over ${formatBytes(mostBytes)}`);
    if (performance.now() > deadline) throw new Error(`the answer took over ${formatDuration(mostSeconds)}`);
    parts.push(chunk);
  }
  return joined(parts);
}

/** Resolves only at the signal. */
export async function poll(polling: Polling, signal: AbortSignal): Promise<void> {
  const { address, content, every, ownHeaders, keep, report } = polling;
  let { latest } = polling;
  let conditions = {};

  async function ask(patience: number): Promise<void> {
    const how = ownHeaders ? { headers: { ...ownHeaders, ...conditions } } : ({ cache: 'no-cache' } as const);
    const { status, headers, chunks } = await download(address, { signal, patience, ...how });
    const bytes = await whole(chunks, content.mostBytes, PATIENCES_FOR_WHOLE * patience);
    const time = Date.now();
    if (status === NOT_MODIFIED) return;
    if (!latest || !(await content.isSame(latest, bytes))) {
      await keep({ bytes, time, extension: await content.check(bytes) });
      latest = bytes;
    }
    conditions = conditionsFrom(headers);
  }

  for (let failures = 0; !signal.aborted;) {
    const started = performance.now();
    // A server that is merely slow gets longer each time.
    const patience = Math.min(Math.max(every, LEAST_PATIENCE) * 2 ** failures, MOST_PATIENCE);
    const failure = await ask(patience).catch((error: unknown) => error);
    if (signal.aborted && failure === signal.reason) return;
    failures = failure ? failures + 1 : 0;
    const wait = failure ? waitAfter(failure, failures, every) : every - (performance.now() - started) / 1000;
    report(failure, wait);
    await sleep(wait, signal);
  }
}

/** One request to the web, from the page or the command. No error of its own repeats a key or the server's words. */
import { formatDuration } from './time';
import { decoded, parseUrl } from './url';

export interface Address {
  url: URL;
  /** Taken to be keys, so they go to no other server. */
  headers: [name: string, value: string][];
}

export interface DownloadOptions {
  signal?: AbortSignal;
  /** How many seconds the server may stay silent, before its answer or within it. */
  patience?: number;
  /** These are no secret, and follow a redirect anywhere. */
  headers?: Record<string, string>;
  cache?: RequestCache;
}

export interface Download {
  status: number;
  headers: Headers;
  /** Must be read to its end, or left early. */
  chunks: AsyncGenerator<Uint8Array<ArrayBuffer>, void>;
}

/** No answer came. A browser does not let the page tell this from a refusal by CORS. */
export class Unreachable extends Error {}

export class Refused extends Error {
  constructor(
    readonly status: number,
    readonly headers: Headers,
  ) {
    super(`the server answered ${status}${MEANINGS[status] ? ` (${MEANINGS[status]})` : ''}`);
  }
}

export const NOT_MODIFIED = 304;
/** In seconds. Servers that zip a schedule on demand take a good part of it. */
const USUAL_PATIENCE = 30;
const MEANINGS: Partial<Record<number, string>> = {
  401: 'it wants a key, or another one',
  403: 'forbidden',
  404: 'not found',
  429: 'too many requests',
};
const REDIRECTS = [301, 302, 303, 307, 308];
/** As in browsers. */
const MOST_REDIRECTS = 20;

/** `null` unless the line is `Name: value`, in the characters that HTTP allows. */
export function parseHeader(line: string): Address['headers'][number] | null {
  const parts = /^([\w!#$%&'*+.^`|~-]+) *:[ \t]*([!-~][ -~]*)$/.exec(line.trim());
  return parts && [parts[1], parts[2]];
}

/** `fetch` refuses an address with a password, so that becomes a header. */
function withPasswordAsHeader({ url, headers }: Address): Address {
  if (!url.username && !url.password) return { url, headers };
  const bytes = new TextEncoder().encode(`${decoded(url.username)}:${decoded(url.password)}`);
  const plain = Object.assign(new URL(url), { username: '', password: '' });
  const others = headers.filter(([name]) => name.toLowerCase() !== 'authorization');
  return {
    url: plain,
    headers: [...others, ['authorization', `Basic ${btoa(String.fromCharCode(...bytes))}`]],
  };
}

export const isSameServer = (from: URL, to: URL): boolean =>
  from.origin === to.origin || (to.protocol === 'https:' && !from.port && from.host === to.host);

/** `fetch` would hand all headers but Authorization to any server that it is redirected to. */
async function request(first: Address, open: Record<string, string>, init: RequestInit): Promise<Response> {
  let address = first;
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const { url, headers: keys } = withPasswordAsHeader(address);
    const headers = new Headers(open);
    for (const [name, value] of keys) headers.set(name, value);
    const redirect = keys.length > 0 ? 'manual' : 'follow';
    const response = await fetch(url, { ...init, headers, redirect }).catch((cause: unknown) => {
      throw new Unreachable('the server cannot be reached', { cause });
    });
    if (response.type === 'opaqueredirect')
      throw new Error(
        'the server redirects to an address that the page cannot see, so the key is not sent on',
      );
    const location = REDIRECTS.includes(response.status) && response.headers.get('location');
    const next = location && parseUrl(location, url);
    if (!next) return response;
    await response.body?.cancel();
    address = { url: next, headers: isSameServer(url, next) ? keys : [] };
  }
  throw new Error('the server redirects in a circle');
}

/** Resolves for a status of success, or 304. */
export async function download(address: Address, options: DownloadOptions = {}): Promise<Download> {
  const { signal, patience = USUAL_PATIENCE, headers = {}, cache } = options;
  const ending = new AbortController();
  const abort = (): void => ending.abort(signal?.reason);
  function end(): void {
    signal?.removeEventListener('abort', abort);
    ending.abort();
  }
  async function inTime<Result>(step: Promise<Result>): Promise<Result> {
    const giveUp = (): void =>
      ending.abort(new Error(`the server sent nothing for ${formatDuration(patience)}`));
    const timer = setTimeout(giveUp, 1000 * patience);
    try {
      return await step;
    } catch (error) {
      const failure: unknown = ending.signal.aborted ? ending.signal.reason : error;
      end();
      throw failure;
    } finally {
      clearTimeout(timer);
    }
  }
  async function* chunksOf(body: Response['body']): Download['chunks'] {
    const reader = body?.getReader();
    const brokeOff = (): never => {
      throw new Error('the download broke off part of the way');
    };
    try {
      for (let next; reader && !(next = await inTime(reader.read().catch(brokeOff))).done;) yield next.value;
    } finally {
      end();
    }
  }

  signal?.throwIfAborted();
  signal?.addEventListener('abort', abort);
  const init = { signal: ending.signal, credentials: 'omit', referrerPolicy: 'no-referrer', cache } as const;
  const response = await inTime(request(address, headers, init));
  if (response.ok || response.status === NOT_MODIFIED)
    return { status: response.status, headers: response.headers, chunks: chunksOf(response.body) };
  end();
  throw new Refused(response.status, response.headers);
}

/** Fetches a file from an address that the user gave. Errors are whole sentences. */
import { fileNameIn } from '../../base/url';
import type { InputFile } from '../../pipeline/api';

const LOOPBACK = /^(localhost|.+\.localhost|127(\.\d+){3}|\[::1\])$/;
const INSTEAD = 'Download the file and drop it here instead.';

/** `page` is the address of this page. */
export function checkedUrl(address: string, page: string): URL {
  const text = address.trim();
  const base = /^\.{0,2}\//.test(text) ? page : undefined;
  const url = URL.canParse(text, base) ? new URL(text, base) : null;
  if (!url || !['http:', 'https:'].includes(url.protocol))
    throw new Error(`“${text}” is not a web address. It should begin with https:// or http://.`);
  if (url.username || url.password)
    throw new Error(`Tripbook sends no user name or password to ${url.host}. ${INSTEAD}`);
  if (page.startsWith('https:') && url.protocol === 'http:' && !LOOPBACK.test(url.hostname))
    throw new Error(
      `Browsers do not let a secure page read from http://${url.host}. Try https://, or download the file and drop it here.`,
    );
  return url;
}

/** `total` is 0 where it is not known. */
export async function fetchFile(
  address: string,
  signal: AbortSignal,
  onBytes: (done: number, total: number) => void,
): Promise<InputFile> {
  const url = checkedUrl(address, location.href);
  const path = fileNameIn(url);
  onBytes(0, 0);
  const request = { signal, credentials: 'omit', referrerPolicy: 'no-referrer', cache: 'no-store' } as const;
  const response = await fetch(url, request).catch(() => {
    // Browsers hide from the page which of these it was.
    throw new Error(
      navigator.onLine
        ? `${path} could not be fetched: ${url.host} does not let other sites read it (CORS), or cannot be reached. ${INSTEAD}`
        : `${path} could not be fetched, as you are offline.`,
    );
  });
  if (!response.ok) {
    const status = `${response.status} ${response.statusText}`.trim();
    throw new Error(`${path} could not be fetched: ${url.host} answered ${status}.`);
  }
  const total = Number(response.headers.get('content-length'));
  let done = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller): void {
      done += chunk.length;
      // The declared length is that of the compressed response.
      onBytes(done, done <= total ? total : 0);
      controller.enqueue(chunk);
    },
  });
  const blob = await new Response(response.body?.pipeThrough(counter)).blob().catch(() => {
    throw new Error(`${path} broke off part of the way, or the browser has no room for it. ${INSTEAD}`);
  });
  return { path, blob };
}

/** Fetches a file from an address that the user gave. Errors are whole sentences. */
import { type Download, download, Unreachable } from '../../base/download';
import { messageOf } from '../../base/errors';
import { scratch } from '../../base/scratch';
import { fileNameIn, parseUrl, withoutKeys } from '../../base/url';
import type { InputFile } from '../../pipeline/api';

const LOOPBACK = /^(localhost|.+\.localhost|127(\.\d+){3}|\[::1\])$/;

/** `page` is the address of this page. */
export function checkedUrl(address: string, page: string): URL {
  const text = address.trim();
  const base = /^\.{0,2}\//.test(text) ? page : undefined;
  const url = parseUrl(text, base);
  if (!url) {
    // Text with no dot, colon or slash may be a key that was pasted here.
    const shown = /[.:/]/.test(text) ? `“${withoutKeys(text)}”` : 'That';
    throw new Error(`${shown} is not a web address. It should begin with https:// or http://.`);
  }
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
): Promise<InputFile & { url: URL }> {
  const url = checkedUrl(address, location.href);
  const path = fileNameIn(url);
  async function* counted(): Download['chunks'] {
    const { headers, chunks } = await download({ url, headers: [] }, { signal, cache: 'no-store' });
    const total = Number(headers.get('content-length'));
    let done = 0;
    for await (const chunk of chunks) {
      done += chunk.length;
      // The declared length is that of the compressed response.
      onBytes(done, done <= total ? total : 0);
      yield chunk;
    }
  }
  onBytes(0, 0);
  try {
    return { url, path, blob: await scratch.keep(counted()) };
  } catch (cause) {
    throw new Error(`${path} could not be fetched${why(cause, url)}`, { cause });
  }
}

function why(failure: unknown, { host }: URL): string {
  if (!(failure instanceof Unreachable)) return ` from ${host}: ${messageOf(failure)}.`;
  // Browsers hide from the page which of these it was.
  return navigator.onLine
    ? `: ${host} does not let other sites read it (CORS), or cannot be reached. Download the file and drop it here instead, or record a live feed with the command “tripbook record”.`
    : ', as you are offline.';
}

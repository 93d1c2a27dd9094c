/** Serves the built app to this machine alone. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import openInBrowser from 'open';
import sirv from 'sirv';
import { causeOf } from './systemError';
import { say } from './terminal';

const HOST = '127.0.0.1';
/** Browsers keep settings and workspaces by port, so it should be the same every time. */
export const USUAL_PORT = 8747;
/** From the built command. */
const APP_FOLDER = '../dist';

export interface ServeOptions {
  port?: number;
  open: boolean;
}

/** sirv throws on a backwards range and misreads the other forms. HTTP lets a server send the whole instead. */
function isPlainRange(range: string): boolean {
  const [, first, last] = /^bytes=(\d+)-(\d*)$/.exec(range) ?? [];
  return last === '' || Number(last) >= Math.max(Number(first), 1);
}

export async function serve({ port, open }: ServeOptions): Promise<void> {
  const files = sirv(fileURLToPath(new URL(APP_FOLDER, import.meta.url)), { etag: true });
  const server = createServer((request, response) => {
    if (!isPlainRange(request.headers.range ?? '')) delete request.headers.range;
    files(request, response);
  });
  const listen = (on: number): Promise<unknown> => once(server.listen(on, HOST), 'listening');
  await listen(port ?? USUAL_PORT).catch((error) => {
    if (port === undefined) return listen(0);
    throw new Error(`Port ${port} cannot be used: ${causeOf(error)}.`);
  });
  const url = `http://${HOST}:${(server.address() as AddressInfo).port}/`;
  console.log(`Tripbook is at ${url} until you press Ctrl+C.`);
  const cannotOpen = (): void => say('No browser could be started. Open the address yourself.');
  if (open) await openInBrowser(url).then((browser) => browser.once('error', cannotOpen), cannotOpen);
  await once(server, 'close');
}

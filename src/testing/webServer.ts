import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';

export type Reply = (response: ServerResponse, request: IncomingMessage) => unknown;

export const sending =
  (body: Uint8Array | string, headers = {}, status = 200): Reply =>
  (response) =>
    response.writeHead(status, headers).end(body);

/** A server on loopback that gives these replies in turn, and then the last one again and again. */
export async function webServer(...replies: Reply[]) {
  const requests: { url: string; headers: IncomingMessage['headers']; at: number }[] = [];
  const server = createServer((request, response) => {
    const count = requests.push({ url: request.url!, headers: request.headers, at: performance.now() });
    replies[Math.min(count, replies.length) - 1](response, request);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const close = () => void server.close().closeAllConnections();
  return { host, url: `http://${host}`, requests, close };
}

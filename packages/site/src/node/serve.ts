/** A plain file server on loopback. Like GitHub Pages, it sets no special headers, and has the site under a sub-path. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import sirv from 'sirv';

const BASE = '/golomb-codes/';

export async function serve(folder: string, port = 0): Promise<{ url: string; close(): void }> {
  const files = sirv(folder, { dev: true, etag: true });
  const server = createServer((request, response) => {
    if (request.url!.startsWith(BASE)) {
      request.url = request.url!.slice(BASE.length - 1);
      files(request, response);
    } else if (request.url === '/') response.writeHead(302, { location: BASE }).end();
    else response.writeHead(404).end();
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${BASE}`,
    close: () => server.close().closeAllConnections(),
  };
}

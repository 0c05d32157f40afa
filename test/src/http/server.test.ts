import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Readable } from 'node:stream';
import { createErrorResponse, createResponse, readBody } from 'classpack/http';
import { behavesAsAServer } from './exchange';
import { MAX_BYTES, Order } from './models';

async function handle(request: Request) {
  try {
    return createResponse(request, await readBody(request, Order, { maxBytes: MAX_BYTES }));
  } catch (error) {
    return createErrorResponse(error);
  }
}

const server = createServer(async (incoming, outgoing) => {
  const body = Readable.from(await incoming.toArray());
  const init: any = { method: incoming.method, headers: incoming.headers, body, duplex: 'half' };
  const response = await handle(new Request(`http://127.0.0.1${incoming.url}`, init));
  outgoing.writeHead(response.status, Object.fromEntries(response.headers));
  outgoing.end(Buffer.from(await response.arrayBuffer()));
});

beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
afterAll(() => {
  server.close().closeAllConnections();
});

behavesAsAServer(() => `http://127.0.0.1:${(server.address() as AddressInfo).port}`);

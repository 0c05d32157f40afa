// The little that is needed of Express and Fastify, so that neither has to be installed for the other.
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { pipeline, type Readable, Transform } from 'node:stream';
import type { HttpServer } from '@nestjs/common';
import { ContractError } from '../../../core/errors';
import { formatOf } from '../http/media-types';

export interface HttpRequest {
  readonly headers: IncomingHttpHeaders;
  /** Where Nest's own `rawBody` option puts the bytes too. */
  rawBody?: Uint8Array;
}

export interface HttpResponse {
  /** Express has the request here. */
  readonly req?: HttpRequest;
  /** Fastify has it here. */
  readonly request?: HttpRequest;
  readonly statusCode: number;
  getHeader(name: string): unknown;
  header(name: string, value: string): unknown;
  status(code: number): unknown;
  send(body: string | Buffer): unknown;
}

type Done<T> = (error: null, result: T) => void;

interface Fastify {
  addContentTypeParser(
    type: RegExp,
    options: { parseAs: 'buffer'; bodyLimit: number },
    parse: (request: HttpRequest, body: Buffer, done: Done<Buffer>) => void,
  ): void;
  addHook(
    name: 'preParsing',
    hook: (request: HttpRequest, reply: unknown, payload: Readable, done: Done<Readable>) => void,
  ): void;
}

/** All that `formatOf` may know, but for plain JSON, which has a parser already. */
const OTHER_TYPES = /^[^;]*(\/(x-|vnd\.)?msgpack|\+msgpack|\+json)\s*(;|$)/i;

/** Has the framework keep the bytes of each body. A JSON body is parsed as well, for the routes that are not ours. */
export function keepRawBodies(adapter: HttpServer, maxBytes: number): void {
  const platform = adapter.getType();
  if (platform === 'express') return keepOnExpress(adapter, maxBytes);
  if (platform === 'fastify') return keepOnFastify(adapter.getInstance() as Fastify, maxBytes);
  throw new ContractError(`useMessagePack works on Express and Fastify, and not on ${platform}`);
}

function keepOnExpress(adapter: HttpServer, limit: number): void {
  const type = ({ headers }: IncomingMessage): boolean => OTHER_TYPES.test(headers['content-type'] ?? '');
  adapter.useBodyParser!('json', true, { limit });
  adapter.useBodyParser!('raw', true, { limit, type });
}

/** The adapter's own `useBodyParser` would switch off the parsers that Nest adds later. */
function keepOnFastify(fastify: Fastify, bodyLimit: number): void {
  fastify.addContentTypeParser(OTHER_TYPES, { parseAs: 'buffer', bodyLimit }, (request, body, done) =>
    done(null, (request.rawBody = body)),
  );
  fastify.addHook('preParsing', (request, _, payload, done) => {
    const contentType = request.headers['content-type'] ?? '';
    const isJson = formatOf(contentType) === 'json' && !OTHER_TYPES.test(contentType);
    done(null, isJson ? copying(payload, request) : payload);
  });
}

/** Passes the body on to Fastify's JSON parser, which stops reading at its limit. */
function copying(payload: Readable & { receivedEncodedLength?: number }, request: HttpRequest): Readable {
  const chunks: Buffer[] = [];
  const copy = new Transform({
    transform(chunk: Buffer, _, done) {
      chunks.push(chunk);
      done(null, chunk);
    },
    flush(done) {
      request.rawBody = Buffer.concat(chunks);
      done();
    },
  });
  // Fastify checks the Content-Length against this, if an earlier hook has inflated the body.
  Object.defineProperty(copy, 'receivedEncodedLength', { get: () => payload.receivedEncodedLength });
  // The parser hears of an error from the copy.
  return pipeline(payload, copy, () => undefined);
}

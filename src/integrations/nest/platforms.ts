// The little that is needed of Express and Fastify, so that neither has to be installed for the other.
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import type { HttpServer } from '@nestjs/common';
import { ContractError } from '../../../core/errors';
import { unsupportedType } from '../http/bodies';
import { hasBody, unpackedBody } from './fastify-body';

export interface HttpRequest {
  readonly headers: IncomingHttpHeaders;
  /** Where Nest's own `rawBody` option puts the bytes too. */
  rawBody?: Uint8Array;
  /** Express's request is Node's own, and has this. */
  readonly readableDidRead?: boolean;
  /** Fastify has Node's request here. */
  readonly raw?: Readable;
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

type Done<T> = (error: Error | null, result?: T) => void;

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
/** Express 4's own test fails for parameters that it cannot parse, such as an empty one. */
const PLAIN_JSON = /^application\/json\s*(;|$)/i;

/** Has the framework keep the bytes of each body. A JSON body is parsed as well, for the routes that are not ours. */
export function keepRawBodies(adapter: HttpServer, maxBytes: number): void {
  const platform = adapter.getType();
  if (platform === 'express') return keepOnExpress(adapter, maxBytes);
  if (platform === 'fastify') return keepOnFastify(adapter.getInstance() as Fastify, maxBytes);
  throw new ContractError(`useMessagePack works on Express and Fastify, and not on ${platform}`);
}

function keepOnExpress(adapter: HttpServer, limit: number): void {
  for (const [parser, pattern] of Object.entries({ json: PLAIN_JSON, raw: OTHER_TYPES })) {
    const type = ({ headers }: IncomingMessage): boolean => pattern.test(headers['content-type'] ?? '');
    adapter.useBodyParser!(parser, true, { limit, type });
  }
}

/** The adapter's own `useBodyParser` would switch off the parsers that Nest adds later. */
function keepOnFastify(fastify: Fastify, bodyLimit: number): void {
  fastify.addContentTypeParser(OTHER_TYPES, { parseAs: 'buffer', bodyLimit }, (request, body, done) =>
    done(null, (request.rawBody = body)),
  );
  fastify.addHook('preParsing', (request, _, payload, done) => {
    try {
      payload = unpackedBody(request, payload);
    } catch (error) {
      return done(error as Error);
    }
    done(null, payload);
  });
}

/** @throws RequestError if the framework could make nothing of the Content-Type, and so left the body unread. */
export function rawBodyOf(request: HttpRequest): Uint8Array {
  if (request.rawBody) return request.rawBody;
  if (!hasBody(request.headers)) return new Uint8Array(0);
  if (!(request.raw ?? request).readableDidRead) throw unsupportedType(request.headers['content-type']);
  throw new ContractError('another parser has taken the body. Create the application with rawBody: true');
}

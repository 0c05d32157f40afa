// Fastify's parsers take only plain UTF-8, where Express's also undo a Content-Encoding and read UTF-16.
import { once } from 'node:events';
import type { IncomingHttpHeaders } from 'node:http';
import { PassThrough, Readable, type Transform } from 'node:stream';
import { createBrotliDecompress, createGunzip, createInflate } from 'node:zlib';
import { MessagePackError } from '../../../core/errors';
import { START } from '../../json/lines';
import { ENCODING_SHOWS_IN, JsonDecoder } from '../../json/text';
import { refusal } from '../http/bodies';
import { formatOf } from '../http/media-types';
import { RequestError } from '../http/request-error';
import { textBytes } from '../node/text-bytes';
import { asHttpException } from './http-exception';

interface FastifyRequest {
  readonly headers: IncomingHttpHeaders;
  readonly raw?: Readable;
  rawBody?: Uint8Array;
}

/** Fastify checks the Content-Length against this count, if a hook has changed the body's length. */
type Payload = Readable & { readonly receivedEncodedLength?: number };

/** Gives nothing if the first byte shows that the body is not packed, as when a proxy has unpacked it and left the header. */
type Unpacker = (first: number) => Transform | undefined;

const gunzip: Unpacker = (first) => (first === 0x1f ? createGunzip() : undefined);

const UNPACKERS = new Map<string, Unpacker>([
  ['gzip', gunzip],
  ['x-gzip', gunzip],
  ['deflate', (first) => ((first & 0x8f) === 0x08 ? createInflate() : undefined)],
  ['br', () => createBrotliDecompress()],
]);

export function hasBody(headers: IncomingHttpHeaders): boolean {
  return Number(headers['content-length']) > 0 || headers['transfer-encoding'] !== undefined;
}

/**
 * The stream for Fastify's parser. The parser's limit holds for what the body unpacks to, and nothing is unpacked
 * beyond it. Once the stream has been read, the request has its `rawBody`.
 * An encoding that is not known passes, as it does in Fastify itself: it may be a mere label, or be for a later hook.
 */
export function unpackedBody(request: FastifyRequest, payload: Payload): Payload {
  const format = formatOf(request.headers['content-type']);
  if (!format || !hasBody(request.headers)) return payload;
  // RFC 9110 allows an empty parameter, for which Fastify 4 finds no parser.
  request.headers['content-type'] = request.headers['content-type']!.replace(/;$/, '');
  const unpacker = takeUnpacker(request, payload);
  if (!unpacker && format === 'msgpack') return payload;
  let received = 0;

  async function* unpacked(): AsyncGenerator<Buffer, void> {
    const source = unpacker?.(await firstByteOf(payload)) ?? new PassThrough();
    // `pipeline` would destroy the request, and with it the socket that the error is to be sent on.
    payload.on('error', (error) => source.destroy(error)).pipe(source);
    payload.on('data', (chunk: Buffer) => (received += chunk.length));
    const chunks: Buffer[] = [];
    try {
      for await (const chunk of source as AsyncIterable<Buffer>) {
        // At its limit the parser stops listening, but leaves the stream flowing.
        if (body.readableFlowing && body.listenerCount('data') === 0) return;
        chunks.push(chunk);
        yield chunk;
      }
      request.rawBody = Buffer.concat(chunks);
    } catch (error) {
      if (!unpacker || payload.errored) throw error;
      throw asHttpException(refusal(400, `the body cannot be unpacked: ${(error as Error).message}`));
    } finally {
      payload.unpipe(source).resume();
    }
  }

  const body = Readable.from(format === 'json' ? inUtf8(unpacked()) : unpacked(), { objectMode: false });
  // An error that comes after the parser has left must not end the process.
  body.on('error', () => undefined);
  return Object.defineProperty(body, 'receivedEncodedLength', { get: () => payload.receivedEncodedLength ?? received });
}

function takeUnpacker({ headers, raw }: FastifyRequest, payload: Payload): Unpacker | undefined {
  // An earlier hook that has replaced the stream is taken to have unpacked it.
  const unpacker = payload === raw ? UNPACKERS.get(headers['content-encoding']?.toLowerCase() ?? '') : undefined;
  // A later hook, such as that of @fastify/compress, would unpack the body again.
  if (unpacker) delete headers['content-encoding'];
  return unpacker;
}

/** Leaves it in the stream. Gives 0 for an empty body. */
async function firstByteOf(payload: Payload): Promise<number> {
  if (payload.readableLength === 0) await Promise.race([once(payload, 'readable'), once(payload, 'end')]);
  const chunk = payload.read() as Buffer | null;
  if (chunk) payload.unshift(chunk);
  return chunk?.[0] ?? 0;
}

/** Passes UTF-8 on untouched. */
async function* inUtf8(chunks: AsyncGenerator<Buffer, void>): AsyncGenerator<Buffer, void> {
  let head = Buffer.alloc(0);
  while (head.length < ENCODING_SHOWS_IN) {
    const next = await chunks.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  // JSON starts with an ASCII character, so UTF-16 starts with a byte-order mark or has a zero.
  if (!head.subarray(0, 2).some((byte) => byte === 0 || byte === 0xfe)) {
    yield head;
    return yield* chunks;
  }
  try {
    const decoder = new JsonDecoder(head);
    const convert = (chunk: Uint8Array, isLast = false): Buffer =>
      textBytes(decoder.decode(chunk, isLast, () => START));
    yield convert(head);
    for await (const chunk of chunks) yield convert(chunk);
    yield convert(new Uint8Array(0), true);
  } catch (error) {
    await chunks.return(undefined);
    throw error instanceof MessagePackError ? asHttpException(new RequestError(400, error)) : error;
  }
}

// Fastify's parsers take only plain UTF-8, where Express's also undo a Content-Encoding and read UTF-16.
import type { IncomingHttpHeaders } from 'node:http';
import { PassThrough, Readable, type Transform } from 'node:stream';
import { createBrotliDecompress, createGunzip, createInflate } from 'node:zlib';
import { MessagePackError } from '../../../core/errors';
import { quote } from '../../../core/values';
import { START } from '../../json/lines';
import { ENCODING_SHOWS_IN, JsonDecoder } from '../../json/text';
import { refusal } from '../http/bodies';
import { formatOf } from '../http/media-types';
import { RequestError } from '../http/request-error';
import { asHttpException } from './http-exception';

interface FastifyRequest {
  readonly headers: IncomingHttpHeaders;
  readonly raw?: Readable;
  rawBody?: Uint8Array;
}

/** Fastify checks the Content-Length against this count, if a hook has changed the body's length. */
type Payload = Readable & { readonly receivedEncodedLength?: number };

const UNPACKERS = new Map<string, () => Transform>([
  ['gzip', createGunzip],
  ['x-gzip', createGunzip],
  ['deflate', createInflate],
  ['br', createBrotliDecompress],
]);

/** Some clients give their charset as the encoding, which Fastify lets pass. */
const NO_ENCODING = /^(identity|utf-?8|)$/;

export function hasBody(headers: IncomingHttpHeaders): boolean {
  return Number(headers['content-length']) > 0 || headers['transfer-encoding'] !== undefined;
}

/**
 * The stream for Fastify's parser. The parser's limit holds for what the body unpacks to, and nothing is unpacked
 * beyond it. Once the stream has been read, the request has its `rawBody`.
 * @throws HttpException for an encoding that is not read.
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
    const source = unpacker?.() ?? new PassThrough();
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

function takeUnpacker({ headers, raw }: FastifyRequest, payload: Payload): (() => Transform) | undefined {
  const encoding = headers['content-encoding']?.toLowerCase() ?? '';
  // An earlier hook that has replaced the stream is taken to have unpacked it.
  if (NO_ENCODING.test(encoding) || payload !== raw) return undefined;
  const unpacker = UNPACKERS.get(encoding);
  if (!unpacker)
    throw asHttpException(refusal(415, `the Content-Encoding ${quote(encoding)} is not read. Use gzip, deflate or br`));
  // A later hook, such as that of @fastify/compress, would unpack the body again.
  delete headers['content-encoding'];
  return unpacker;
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
      Buffer.from(decoder.decode(chunk, isLast, () => START));
    yield convert(head);
    for await (const chunk of chunks) yield convert(chunk);
    yield convert(new Uint8Array(0), true);
  } catch (error) {
    await chunks.return(undefined);
    throw error instanceof MessagePackError ? asHttpException(new RequestError(400, error)) : error;
  }
}

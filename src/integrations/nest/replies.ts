// Results are written where the adapter replies. No interceptor comes after that, and the bodies of errors pass it too.
import type { ServerResponse } from 'node:http';
import { Stream } from 'node:stream';
import { type HttpServer, Logger, StreamableFile } from '@nestjs/common';
import { isBytes, isObject } from '../../../core/values';
import { utf8Write } from '../../../core/wire/native-text';
import { encodeReply } from '../http/encode-reply';
import { formatOf, JSON_TYPE, negotiate, varyingByAccept } from '../http/media-types';
import { ReplyView } from '../http/reply-view';
import type { MessagePackSerializer } from '../../serializer/serializer';
import { textBytes } from '../node/text-bytes';
import { exchanges } from './exchanges';
import type { HttpResponse } from './platforms';

export function takeOverReplies(adapter: HttpServer, serializer: MessagePackSerializer): void {
  const reply = adapter.reply.bind(adapter);
  adapter.reply = (response: HttpResponse | ServerResponse, body: unknown, given?: number): unknown => {
    const status = given ?? response.statusCode;
    let hasReplied: boolean;
    try {
      hasReplied =
        'send' in response
          ? tryReply(response, body, status, serializer)
          : tryRawReply(response, body, status, serializer);
    } catch (error) {
      if (status < 400) throw error;
      // Nothing catches a throw from an exception filter, and on Express 4 it would end the process.
      new Logger('classpack').error(error, (error as Error | undefined)?.stack);
      return reply(response, { statusCode: 500, message: 'Internal server error' }, 500);
    }
    return hasReplied || reply(response, body, given);
  };
}

/** Middleware on Fastify fails with Node's own response. */
function tryRawReply(
  response: ServerResponse,
  body: unknown,
  status: number,
  serializer: MessagePackSerializer,
): boolean {
  if (!ReplyView.of(serializer).holdsKnownInstance(body)) return false;
  const text = encodeReply(body, 'json', undefined, serializer);
  response.writeHead(status, { 'content-type': `${JSON_TYPE}; charset=utf-8` }).end(text);
  return true;
}

/** Says whether it has replied. Plain data for a client that wants JSON is left to Nest, as is what is not data. */
function tryReply(response: HttpResponse, body: unknown, status: number, serializer: MessagePackSerializer): boolean {
  const request = response.request ?? response.req;
  if (!request || status === 204 || status === 304) return false;
  const isError = status >= 400;
  const declared = isError ? undefined : exchanges.get(request)?.result;
  const isData = declared?.type ? body !== undefined : isObject(body) && !isBytes(body);
  if (!isData || body instanceof StreamableFile || body instanceof Stream) return false;

  const { accept, 'content-type': requestType } = request.headers;
  const chosen =
    headerOf(response, 'content-type') ?? (isError ? JSON_TYPE : negotiate(accept, requestType)) ?? JSON_TYPE;
  const format = formatOf(chosen) ?? 'json';
  if (!isError || status === 406) response.header('vary', varyingByAccept(headerOf(response, 'vary')));
  const isOurs = declared !== undefined || ReplyView.of(serializer).holdsKnownInstance(body);
  if (!isOurs && format === 'json') return false;

  let encoded: string | Uint8Array;
  try {
    encoded = encodeReply(body, format, declared?.type, declared?.serializer ?? serializer);
  } catch (error) {
    // A route that has nothing to do with classpack goes on as it did.
    if (isOurs) throw error;
    return false;
  }
  response.status(status);
  response.header('content-type', chosen);
  if (typeof encoded !== 'string') response.send(Buffer.from(encoded.buffer, encoded.byteOffset, encoded.length));
  // Express gives text to `Buffer.from`, which cannot be trusted on every Node.
  else response.send(response.req && !utf8Write ? textBytes(encoded) : encoded);
  return true;
}

function headerOf(response: HttpResponse, name: string): string | undefined {
  return (response.getHeader(name) as string | string[] | undefined)?.toString();
}

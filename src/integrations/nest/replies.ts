// Results are written where the adapter replies. No interceptor comes after that, and the bodies of errors pass it too.
import { type HttpServer, StreamableFile } from '@nestjs/common';
import { isBytes, isObject } from '../../../core/values';
import { encodeBody } from '../http/bodies';
import { formatOf, JSON_TYPE, negotiate, varyingByAccept } from '../http/media-types';
import type { MessagePackSerializer } from '../../serializer/serializer';
import { exchanges } from './exchanges';
import { holdsKnownInstance } from './known-instances';
import type { HttpResponse } from './platforms';

export function takeOverReplies(adapter: HttpServer, serializer: MessagePackSerializer): void {
  const reply = adapter.reply.bind(adapter);
  adapter.reply = (response: HttpResponse, body: unknown, status?: number): unknown =>
    tryReply(response, body, status ?? response.statusCode, serializer) || reply(response, body, status);
}

/** Says whether it has replied. Plain data for a client that wants JSON is left to Nest, as is what is not data. */
function tryReply(response: HttpResponse, body: unknown, status: number, serializer: MessagePackSerializer): boolean {
  const request = response.request ?? response.req;
  // Middleware on Fastify fails with Node's own response.
  if (!request || !('send' in response) || status === 204 || status === 304) return false;
  const isError = status >= 400;
  const declared = isError ? undefined : exchanges.get(request)?.result;
  const isData = declared?.type ? body !== undefined : isObject(body) && !isBytes(body);
  if (!isData || body instanceof StreamableFile) return false;

  const { accept, 'content-type': requestType } = request.headers;
  const chosen =
    headerOf(response, 'content-type') ?? (isError ? JSON_TYPE : negotiate(accept, requestType)) ?? JSON_TYPE;
  const format = formatOf(chosen) ?? 'json';
  if (!isError || status === 406) response.header('vary', varyingByAccept(headerOf(response, 'vary')));
  const isOurs = declared !== undefined || holdsKnownInstance(body, serializer);
  if (!isOurs && format === 'json') return false;

  let encoded: string | Uint8Array;
  try {
    encoded = encodeBody(body, format, declared?.type, serializer);
  } catch (error) {
    // A route that has nothing to do with classpack goes on as it did.
    if (isOurs) throw error;
    return false;
  }
  response.status(status);
  response.header('content-type', chosen);
  response.send(
    typeof encoded === 'string' ? encoded : Buffer.from(encoded.buffer, encoded.byteOffset, encoded.length),
  );
  return true;
}

function headerOf(response: HttpResponse, name: string): string | undefined {
  return (response.getHeader(name) as string | string[] | undefined)?.toString();
}

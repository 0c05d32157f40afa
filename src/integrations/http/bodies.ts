// A body in either format, whatever framework carries it.
import { located } from '../../../core/error-path';
import { ContractError, FormatError, MessagePackError } from '../../../core/errors';
import { tooLarge } from '../../../core/limits';
import type { TypeRef } from '../../../core/model/types';
import { describeValue, quote } from '../../../core/values';
import type { Engine } from '../../engine/engine';
import type { Root } from '../../engine/roots';
import { AS_REPLY, encodeJson } from '../../json/codec';
import { decodeJson } from '../../json/decode';
import type { JsonForms } from '../../json/forms';
import { jsonOf } from '../../json/text';
import type { MessagePackSerializer } from '../../serializer/serializer';
import { variantOf } from '../../serializer/variants';
import { type Format, formatOf, JSON_TYPE, MSGPACK_TYPE } from './media-types';
import { RequestError } from './request-error';
import { type RouteOptions, routeSerializer } from './route-options';

/** The options for reading a body. */
export interface BodyOptions extends RouteOptions {
  /** Reads, validates and writes both formats. By default, the standard one. */
  readonly serializer?: MessagePackSerializer | undefined;
  /** The largest body, also once unpacked. Default 1 MiB for a request. The serializer's `maxBytes` holds too. */
  readonly maxBytes?: number | undefined;
}

export const REQUEST_BYTES = 1024 * 1024;

/** The serializer, with the lower of its own limit and the body's. */
export function limitedSerializer(options: BodyOptions | undefined, usual: number): MessagePackSerializer {
  const serializer = routeSerializer(options);
  const maxBytes = options?.maxBytes ?? usual;
  if (typeof maxBytes !== 'number' || !(maxBytes >= 1)) {
    throw new ContractError(`the option maxBytes must be a number from 1 up, not ${describeValue(maxBytes)}`);
  }
  return maxBytes < serializer.options.maxBytes ? variantOf(serializer, { maxBytes }) : serializer;
}

/** @throws RequestError for a body of another kind. */
export function requireFormat(contentType: string | null | undefined): Format {
  const format = formatOf(contentType);
  if (format) return format;
  throw unsupportedType(contentType);
}

export function unsupportedType(contentType: string | null | undefined): RequestError {
  const found = contentType ? quote(contentType, 80) : 'missing';
  return refusal(415, `the Content-Type is ${found}. Send ${MSGPACK_TYPE}, or ${JSON_TYPE} in UTF-8`);
}

/** Undefined for a body that is not encoded. */
export function encodingRefusal(encoding: string | null | undefined): RequestError | undefined {
  if (encoding == null || encoding.toLowerCase() === 'identity') return undefined;
  return refusal(415, `the Content-Encoding ${quote(encoding)} is not read`);
}

export function notAcceptable(): RequestError {
  return refusal(406, `the Accept header allows neither ${MSGPACK_TYPE} nor ${JSON_TYPE}`);
}

export function bodyTooLarge(maxBytes: number): RequestError {
  return new RequestError(413, located(tooLarge(maxBytes), '$'));
}

export function refusal(status: RequestError['status'], reason: string): RequestError {
  return new RequestError(status, new FormatError(reason));
}

/** @throws RequestError if the sender is at fault. Any other error is the reader's own. */
export async function decodeBody(
  bytes: Uint8Array,
  format: Format,
  type: TypeRef | undefined,
  serializer: MessagePackSerializer,
): Promise<unknown> {
  const { engine, options } = serializer;
  const root = engine.roots.ofType(type);
  let value: unknown;
  try {
    if (format === 'json') value = decodeJson(serializer, jsonOf(bytes, options.maxBytes), type);
    else value = decodeAll(bytes, root, engine);
  } catch (error) {
    if (!(error instanceof MessagePackError) || error.code === 'CONTRACT') throw error;
    throw new RequestError(error.reason === tooLarge(options.maxBytes).reason ? 413 : 400, error);
  }
  try {
    await engine.acceptAsync(value, root);
  } catch (error) {
    // A rule that throws, as when its database is down, says nothing about the body.
    throw error instanceof MessagePackError && error.code === 'VALIDATION_FAILED'
      ? new RequestError(400, error)
      : error;
  }
  return value;
}

function decodeAll(bytes: Uint8Array, root: Root, engine: Engine): unknown {
  const value = engine.decode(bytes, 0, root);
  if (engine.decodedEnd === bytes.length) return value;
  throw new FormatError('more bytes follow the value', { path: root.name, offset: engine.decodedEnd });
}

export function encodeBody(
  value: unknown,
  format: Format,
  type: TypeRef | undefined,
  serializer: MessagePackSerializer,
  form?: keyof JsonForms,
): string | Uint8Array<ArrayBuffer> {
  return format === 'json'
    ? encodeJson(serializer, value, type, form)
    : serializer.engine.serialize(value, type, AS_REPLY);
}

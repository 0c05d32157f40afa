import { located } from '../../core/error-path';
import { tooLarge } from '../../core/limits';
import type { TypeRef } from '../../core/model/types';
import type { ByteInput } from '../../core/wire/input';
import type { MessagePackSerializer } from '../serializer/serializer';
import { serializerOf } from '../serializer/serializer-option';
import { variantOf } from '../serializer/variants';
import { decodeJson } from './decode';
import { type Place, START } from './lines';
import type { JsonOptions } from './options';
import { parseJson } from './parse';
import { decodeText, jsonOf } from './text';

/**
 * Converts one JSON value to MessagePack, with 64-bit integers exact. Bytes may be UTF-8 or UTF-16.
 * Given a type, it gives what `serialize` would for that value, and refuses members that the type lacks.
 * @throws MessagePackError, with the line, if the text is not JSON or something in it would be lost.
 */
export function fromJson(json: string | ByteInput, type?: TypeRef, options?: JsonOptions): Uint8Array<ArrayBuffer> {
  const serializer = serializerOf(options);
  return convertJson(serializer, jsonOf(json, serializer.options.maxBytes), type);
}

/** @internal `start` is the place of the text in its file. */
export function convertJson(
  serializer: MessagePackSerializer,
  json: string | Uint8Array,
  type: TypeRef | undefined,
  start: Place = START,
): Uint8Array<ArrayBuffer> {
  const { options, engine } = serializer;
  if (type !== undefined) {
    const exact = variantOf(serializer, { unknownMembers: 'throw' });
    return engine.serialize(decodeJson(exact, json, type, start, { purpose: 'conversion' }), type);
  }
  const writer = parseJson(decodeText(json), options, { start });
  try {
    // Floats grow, and what passes the limit could not be read back.
    if (writer.length > options.maxBytes) throw tooLarge(options.maxBytes);
    engine.rewrite?.(writer);
  } catch (error) {
    throw located(error, '$');
  }
  return writer.toBytes();
}

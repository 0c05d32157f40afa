import { located } from '../../core/error-path';
import { ExtraDataError, FormatError, TruncatedError } from '../../core/errors';
import { tooLarge } from '../../core/limits';
import type { ResolvedOptions } from '../../core/model/options';
import type { TypeRef } from '../../core/model/types';
import { type ByteInput, copyBytes, toBytes } from '../../core/wire/input';
import { MessagePackReader } from '../../core/wire/reader';
import { refuseUnchecked } from '../../formatters/unchecked';
import { packedCodeAt, unpack } from '../engine/compression';
import { serializerOf } from '../serializer/serializer-option';
import { type Names, namesOf } from './names';
import type { JsonOptions } from './options';
import { printJson } from './print';

/**
 * Converts one MessagePack value, compressed or not, to JSON, with 64-bit integers exact.
 * Given a type, members with int keys have their names. Nothing is built, migrated or validated.
 * @throws MessagePackError if the bytes are not exactly one value, or two keys of a map would be one in JSON.
 */
export function toJson(bytes: ByteInput, type?: TypeRef, options?: JsonOptions): string {
  const serializer = serializerOf(options);
  const { maxBytes } = serializer.options;
  const root = serializer.engine.roots.ofType(type);
  refuseUnchecked(root, serializer.engine.linker, 'JSON');
  const input = toBytes(bytes);
  const reader = new MessagePackReader(input.subarray(0, maxBytes));
  let json: string;
  try {
    json = printMessage(reader, serializer.options, type && namesOf(root.type, serializer));
  } catch (error) {
    const isOverLimit = error instanceof TruncatedError && input.length > maxBytes;
    throw located(isOverLimit ? tooLarge(maxBytes, 0) : error, root.name, reader.position);
  }
  const offset = reader.position;
  if (offset === input.length) return json;
  throw new ExtraDataError(json, copyBytes(input, offset, input.length), { offset, path: root.name });
}

function printMessage(reader: MessagePackReader, options: ResolvedOptions, names: Names | undefined): string {
  if (packedCodeAt(reader.bytes, 0, reader.end, options) === undefined) return printJson(reader, options, names);
  const unpacked = new MessagePackReader(unpack(reader, options));
  const json = printJson(unpacked, options, names);
  if (unpacked.remaining > 0) throw new FormatError('more bytes follow the value inside its LZ4 block');
  return json;
}

import { located } from '../../core/error-path';
import { ExtraDataError, FormatError, TruncatedError } from '../../core/errors';
import { tooLarge } from '../../core/limits';
import { t } from '../../core/model/descriptors';
import { applyNamingPolicy } from '../../core/model/naming';
import type { ResolvedOptions } from '../../core/model/options';
import { resolveType } from '../../core/model/resolve-type';
import type { TypeRef } from '../../core/model/types';
import { type ByteInput, copyBytes, toBytes } from '../../core/wire/input';
import { MessagePackReader } from '../../core/wire/reader';
import type { WireShape } from '../../formatters/traits';
import { packedCodeAt, unpack } from '../engine/compression';
import type { Root } from '../engine/roots';
import { describeTypes } from '../schema/describe';
import type { Schema, SchemaDefinition } from '../schema/schema';
import { serializerOf } from '../serializer/serializer-option';
import type { MessagePackSerializer } from '../serializer/serializer';
import { isBigInteger } from './big-integers';
import type { JsonOptions } from './options';
import { printJson } from './print';

const schemas = new WeakMap<Root, Schema>();

/**
 * Converts one MessagePack value, compressed or not, to JSON, with 64-bit integers exact.
 * Given a type, members with int keys have their names. Nothing is built, migrated or validated.
 * @throws MessagePackError if the bytes are not exactly one value, or two keys of a map would be one in JSON.
 */
export function toJson(bytes: ByteInput, type?: TypeRef, options?: JsonOptions): string {
  const serializer = serializerOf(options);
  const { maxBytes } = serializer.options;
  const root = serializer.engine.roots.ofType(type);
  const input = toBytes(bytes);
  const reader = new MessagePackReader(input.subarray(0, maxBytes));
  let json: string;
  try {
    json = printMessage(reader, serializer.options, type && schemaOf(root, serializer));
  } catch (error) {
    const isOverLimit = error instanceof TruncatedError && input.length > maxBytes;
    throw located(isOverLimit ? tooLarge(maxBytes, 0) : error, root.name, reader.position);
  }
  const offset = reader.position;
  if (offset === input.length) return json;
  throw new ExtraDataError(json, copyBytes(input, offset, input.length), { offset, path: root.name });
}

function printMessage(reader: MessagePackReader, options: ResolvedOptions, schema: Schema | undefined): string {
  if (packedCodeAt(reader.bytes, 0, reader.end, options) === undefined) return printJson(reader, options, schema);
  const unpacked = new MessagePackReader(unpack(reader, options));
  const json = printJson(unpacked, options, schema);
  if (unpacked.remaining > 0) throw new FormatError('more bytes follow the value inside its LZ4 block');
  return json;
}

function schemaOf(root: Root, serializer: MessagePackSerializer): Schema {
  if (!schemas.has(root)) {
    const schema = describeTypes([[root.name, root.type]], withBigIntegers(serializer), { withHistory: true });
    const named = Object.entries(schema.definitions).map(
      ([name, definition]) => [name, withNamingPolicy(definition, serializer.options)] as const,
    );
    schemas.set(root, { ...schema, definitions: Object.fromEntries(named) });
  }
  return schemas.get(root)!;
}

/** The serializer as a schema sees it, with .NET's BigInteger taken for the bigint whose bin it shares. */
function withBigIntegers(serializer: MessagePackSerializer): MessagePackSerializer {
  const wireShape = (type: TypeRef): WireShape =>
    isBigInteger(serializer.engine.formatters.getFormatter(type))
      ? { kind: 'surrogate', type: resolveType(t.bigint) }
      : serializer.wireShape(type);
  return Object.assign(Object.create(serializer) as MessagePackSerializer, { wireShape });
}

function withNamingPolicy(definition: SchemaDefinition, { namingPolicy }: ResolvedOptions): SchemaDefinition {
  if (definition.kind !== 'object') return definition;
  const members = definition.members.map((member) => ({
    ...member,
    name: applyNamingPolicy(namingPolicy, member.name),
  }));
  return { ...definition, members };
}

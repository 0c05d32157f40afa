// The formatters that work differently for JSON. Each wraps the one that the chain chose, and reads from a JsonReader.
import { MessagePackError, TypeMismatchError } from '../../core/errors';
import type { Contract } from '../../core/model/contract-types';
import type { Formatter, FormatterContext, ResolverContext } from '../../core/model/formatter';
import type { Type } from '../../core/model/types';
import { MessagePackReader } from '../../core/wire/reader';
import { MessagePackWriter } from '../../core/wire/writer';
import { keyedFormatter } from '../../formatters/keyed';
import { MAP } from '../../formatters/keyed-collections';
import { INTEGER_RANGES } from '../../formatters/numbers';
import { versionedFormatter } from '../../formatters/object/versioned';
import { own, shapeOf } from '../../formatters/traits';
import { Directory } from '../../formatters/typeless/directory';
import { readName } from '../../formatters/typeless/typeless';
import { holdsBigint, isBigInteger, jsonBigintFormatter } from './big-integers';
import { namedContract } from './named-contract';
import { parseJson } from './parse';
import type { JsonReader } from './reader';

type Read = (reader: JsonReader, context: FormatterContext) => unknown;

export function forJson(type: Type, inner: Formatter, resolver: ResolverContext): Formatter {
  if (isBigInteger(inner)) return jsonBigintFormatter;
  const shape = shapeOf(inner);
  switch (shape.kind) {
    case 'object':
      return byNames(shape.layout.contract, inner, resolver);
    case 'typeless':
      return reading(inner, typelessReader(inner, new Directory(resolver)));
    case 'extension':
    case 'opaque':
      return reading(inner, holdsBigint(type) ? digitsReader(inner) : extensionReader(inner));
    case 'standard':
      return standardForJson(type, inner, resolver);
    default:
      return inner;
  }
}

function standardForJson(type: Type, inner: Formatter, resolver: ResolverContext): Formatter {
  switch (type.kind) {
    case 'float32':
    case 'float64':
      return reading(inner, (reader) => reader.readNumber());
    case 'int64':
    case 'uint64':
      return reading(inner, (reader) => readInt64(reader, type.kind));
    case 'bigint':
      return jsonBigintFormatter;
    case 'map': {
      if (type.key.kind === 'string') return inner;
      const key = resolver.getFormatter(type.key);
      const map = keyedFormatter(MAP, reading(key, keyReader(type.key, key)), resolver.getFormatter(type.value));
      return reading(inner, (reader, context) => map.deserialize(reader, context));
    }
    default:
      return inner;
  }
}

/** Writes as `inner` does, which may be a stand-in that is not complete yet. */
function reading(inner: Formatter, read: Read): Formatter {
  return own(
    { serialize: (writer, value, context) => inner.serialize(writer, value, context), deserialize: read },
    { shape: shapeOf(inner) },
  );
}

/** Writes a class as an object. Reads that, or the array that `toJson` gives with no type. */
function byNames(contract: Contract, inner: Formatter, resolver: ResolverContext): Formatter {
  const view = (declared: Contract): Contract => namedContract(declared, resolver.options.namingPolicy);
  const named = versionedFormatter(view(contract), resolver, view);
  return reading(named, (reader, context) =>
    (reader.peekType() === 'array' ? inner : named).deserialize(reader, context),
  );
}

function readInt64(reader: JsonReader, kind: string): bigint {
  const at = reader.position;
  const value = reader.readBigInt();
  if (value === (kind === 'int64' ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value))) return value;
  throw reader.mismatch(kind, at);
}

/** A key is a string, or the JSON of another value in quotes. */
function keyReader(type: Type, key: Formatter): Read {
  const mayBeText = shapeOf(key).kind !== 'standard' || !(type.kind in INTEGER_RANGES);
  return (reader, context) => {
    const { position } = reader;
    if (reader.peekType() !== 'str') return key.deserialize(reader, context);
    const asText = mayBeText ? attempt(key, reader, context) : undefined;
    if (asText) return asText.value;
    try {
      return key.deserialize(reader.nested(parseJson(reader.readString(), context.options).toBytes()), context);
    } catch (error) {
      if (!(error instanceof TypeMismatchError)) throw reader.mismatch('a key that holds JSON', position);
      throw reader.mismatch(error.expected, position);
    }
  };
}

/** Another formatter of bigints may take text. If it would take it for base64, it is digits. */
function digitsReader(inner: Formatter): Read {
  const readOther = extensionReader(inner);
  return (reader, context) => {
    if (reader.peekType() !== 'str') return readOther(reader, context);
    const text = reader.readRaw();
    const asText = attempt(inner, new MessagePackReader(text), context);
    if (asText) return asText.value;
    reader.position -= text.length;
    return reader.readBigInt();
  };
}

/** Reads the next value, or leaves it unread if it is not of the formatter's type. */
function attempt(
  formatter: Formatter,
  reader: MessagePackReader,
  context: FormatterContext,
): { value: unknown } | undefined {
  const { position, depth } = reader;
  const { isInsideGuard } = context;
  try {
    return { value: formatter.deserialize(reader, context) };
  } catch (error) {
    if (!(error instanceof TypeMismatchError)) throw error;
    Object.assign(reader, { position, depth });
    context.isInsideGuard = isInsideGuard;
    return undefined;
  }
}

/** Reads `{"$type":…,"value":…}`. Any other object is plain data. */
function typelessReader(inner: Formatter, names: Directory): Read {
  return (reader, context) => {
    const readType = (): Formatter => {
      const at = reader.position;
      const formatter = names.formatterOf(readName(reader));
      if (!formatter) throw reader.mismatch('a registered type name', at);
      return formatter;
    };
    reader.enter();
    const named = reader.tryReadPair(['$type', readType], ['value', (type) => type.deserialize(reader, context)]);
    reader.depth--;
    return named ? named.value : inner.deserialize(reader, context);
  };
}

/** Reads `{"$ext":…,"data":…}` as the ext that it stands for. */
function extensionReader(inner: Formatter): Read {
  return (reader, context) => {
    const offset = reader.position;
    const readData = (code: number): Uint8Array => {
      const writer = new MessagePackWriter();
      writer.writeExtension(code, reader.readBytes());
      return writer.toBytes();
    };
    const extension = reader.tryReadPair(['$ext', () => reader.readInteger()], ['data', readData]);
    if (!extension) return inner.deserialize(reader, context);
    try {
      return inner.deserialize(reader.nested(extension.value), context);
    } catch (error) {
      // Its offset would count from the start of the ext.
      if (error instanceof MessagePackError) error.offset = offset;
      throw error;
    }
  };
}

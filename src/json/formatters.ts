// The formatters that work differently for JSON. Each wraps the one that the chain chose, and reads from a JsonReader.
import { MessagePackError, TypeMismatchError } from '../../core/errors';
import type { Contract } from '../../core/model/contract-types';
import type { Formatter, FormatterContext, ResolverContext } from '../../core/model/formatter';
import type { Type } from '../../core/model/types';
import { MessagePackReader } from '../../core/wire/reader';
import { MessagePackWriter } from '../../core/wire/writer';
import { tryRead } from '../../formatters/checkpoint';
import { keyedPlan } from '../../formatters/keyed';
import { MAP } from '../../formatters/keyed-collections';
import { INTEGER_RANGES } from '../../formatters/numbers';
import { versionedPlan } from '../../formatters/object/versioned';
import { dateIfItFits } from '../../formatters/plain-data/extension-values';
import type { Plan } from '../../formatters/plan';
import { Directory } from '../../formatters/typeless/directory';
import { readName } from '../../formatters/typeless/typeless';
import { refuseUncheckedInJson } from '../../formatters/unchecked';
import { eitherPlan } from '../../formatters/union/either';
import { holdsBigint, isBigInteger, jsonBigintFormatter } from './big-integers';
import { namedContract } from './named-contract';
import { parseJson } from './parse';
import type { JsonReader } from './reader';

type Read = (reader: JsonReader, context: FormatterContext) => unknown;

/** These wrappers make a kind what it is in JSON, so generated code may stand in for them. */
const UNWRAPPED = { wrapsWriting: false, wrapsReading: false };

export function forJson(plan: Plan, type: Type, resolver: ResolverContext): Plan {
  refuseUncheckedInJson(plan);
  const { kind, layout, children, inline } = plan;
  const reading = (read: Read): Plan => plan.wrappedIn({ deserialize: read });
  /** For a reader that replaces the plan's, and takes what generated code takes for that kind. */
  const asItsKind = (read: Read): Plan => plan.wrappedIn({ deserialize: read }, { inline, wrapsReading: false });
  if (isBigInteger(plan) || kind === 'bigint') return plan.wrappedIn(jsonBigintFormatter, UNWRAPPED);
  if (layout && !layout.open) return byNames(layout.contract, plan, resolver);
  if (type.kind === 'either' && kind === 'either')
    return eitherPlan(type, resolver, (wire) => (wire === 'bin' || wire === 'ext' ? 'str' : wire));
  if (kind === 'typeless') return reading(typelessReader(plan, new Directory(resolver)));
  if (kind === 'extension' || kind === 'opaque')
    return reading(holdsBigint(type) ? digitsReader(plan) : extensionReader(plan));
  if (kind === 'float32' || kind === 'float64') return asItsKind((reader) => reader.readNumber());
  if (kind === 'int64' || kind === 'uint64') return asItsKind((reader) => readInt64(reader, kind));
  const [key, value] = children as [Plan, Plan];
  if (kind !== 'map' || key.type?.kind === 'string') return plan;
  return reading(keyedPlan(MAP, key.wrappedIn({ deserialize: keyReader(key) }), value).deserialize);
}

/** Writes a class as an object. Reads that, or the array that `toJson` gives with no type. */
function byNames(contract: Contract, inner: Plan, resolver: ResolverContext): Plan {
  const view = (declared: Contract): Contract => namedContract(declared, resolver.options.namingPolicy);
  const named = versionedPlan(view(contract), resolver, view);
  const deserialize: Read = (reader, context) =>
    (reader.peekType() === 'array' ? inner : named).deserialize(reader, context);
  return named.wrappedIn({ deserialize }, UNWRAPPED);
}

function readInt64(reader: JsonReader, kind: string): bigint {
  const at = reader.position;
  const value = reader.readBigInt();
  if (value === (kind === 'int64' ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value))) return value;
  throw reader.mismatch(kind, at);
}

/** A key is a string, or the JSON of another value in quotes. */
function keyReader(key: Plan): Read {
  const mayBeText = !(key.kind in INTEGER_RANGES);
  return (reader, context) => {
    const { position } = reader;
    if (reader.peekType() !== 'str') return key.deserialize(reader, context);
    const asText = mayBeText ? tryRead(key, reader, context) : undefined;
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
    const asText = tryRead(inner, new MessagePackReader(text), context);
    if (asText) return asText.value;
    reader.position -= text.length;
    return reader.readBigInt();
  };
}

/** Reads `{"$type":…,"value":…}`. Any other object is plain data. */
function typelessReader(inner: Formatter, names: Directory): Read {
  const readTimestamp: Read = (reader) => dateIfItFits(reader.readTimestamp());
  /** For the values that have no name in .NET. */
  const special = new Map<unknown, Read>([
    ['$object', (reader, context) => inner.deserialize(reader, context)],
    ['$ext', extensionReader(inner)],
    ['$timestamp', readTimestamp],
  ]);
  return (reader, context) => {
    const readType = (): Read => {
      const at = reader.position;
      const name = readName(reader);
      const read = names.formatterOf(name)?.deserialize ?? special.get(name);
      if (!read) throw reader.mismatch('a registered type name', at);
      return read;
    };
    reader.enter();
    const named = reader.tryReadPair(['$type', readType], ['value', (read) => read(reader, context)]);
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

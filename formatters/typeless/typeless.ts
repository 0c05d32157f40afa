// MessagePack-CSharp's ext 100: a type name, followed directly by the value.
import { FormatError } from '../../core/errors';
import { t } from '../../core/model/descriptors';
import type { Formatter, FormatterContext, ResolverContext } from '../../core/model/formatter';
import type { TypeRef } from '../../core/model/types';
import { isBytes, isExactly, isObject, wrongValue } from '../../core/values';
import { Extension } from '../../core/wire/extension';
import type { MessagePackReader } from '../../core/wire/reader';
import type { MessagePackWriter } from '../../core/wire/writer';
import { fitsAnInt } from '../bigints';
import { noted } from '../notes';
import { ownClassOf } from '../plain-data/any';
import {
  codeInUse,
  isBeyondDate,
  readExtensionValue,
  tryWriteRegistered,
  writeExtensionValue,
} from '../plain-data/extension-values';
import { missingType } from '../plain-data/missing-type';
import { plainDataReader } from '../plain-data/reader';
import { plainDataWriter } from '../plain-data/writer';
import { Plan } from '../plan';
import { BIG_INTEGER, DATE_TIME, DICTIONARY, fitsDateTime, HASH_SET } from './builtin-names';
import { Directory } from './directory';
import { withoutAssemblies } from './type-names';

const UNREGISTERED_CURE =
  "Use @MessagePackObject({ typeName, aliases }) or the knownTypes option, and for .NET's own types classpack/dotnet";

export function typelessPlan(resolver: ResolverContext, names = new Directory(resolver)): Plan {
  const { extensionCodes, preserveReferences } = resolver.options;
  const nested = resolver.getFormatter(t.typeless);

  function writeOther(writer: MessagePackWriter, value: unknown, context: FormatterContext): void {
    if (isBytes(value)) {
      if (writer.oldSpec) throw missingType(value, context);
      return writer.writeBytes(value);
    }
    if (tryWriteRegistered(writer, value, context)) return;
    if (typeof value === 'bigint' && fitsAnInt(value)) {
      writer.writeFixedInteger(value, BigInt.asIntN(64, value) === value ? 'int64' : 'uint64');
    } else if (isExactly(value, Date) && !fitsDateTime(value)) writer.writeDate(value);
    else if (isBeyondDate(value)) writer.writeTimestamp(value);
    else if (value instanceof Extension) {
      if (value.type === extensionCodes.typeless) throw codeInUse(value.type);
      writeExtensionValue(writer, value, context);
    } else {
      const { name, type } = namedTypeOf(value);
      writeNamed(writer, value, name, resolver.getFormatter(type), context);
    }
  }

  function namedTypeOf(value: unknown): { name: string | number; type: TypeRef } {
    if (typeof value === 'bigint') return BIG_INTEGER;
    if (!isObject(value)) throw wrongValue('data', value);
    if (isExactly(value, Date)) return DATE_TIME;
    if (isExactly(value, Map)) return DICTIONARY;
    if (isExactly(value, Set)) return HASH_SET;
    const type = ownClassOf(value);
    return { name: names.nameOf(type), type };
  }

  function readExtension(reader: MessagePackReader, context: FormatterContext): unknown {
    if (reader.peekExtensionType() !== extensionCodes.typeless) return readExtensionValue(reader, context);
    const offset = reader.position;
    reader.enter();
    const { length } = reader.readExtensionHeader();
    const start = reader.position;
    const name = readName(reader);
    const formatter = names.formatterOf(name);
    if (!formatter) throw reader.mismatch('a registered type name', start, UNREGISTERED_CURE);
    // .NET's bare object has its name and no value.
    const isBare = reader.position === start + length && withoutAssemblies(String(name)) === 'System.Object';
    const value = isBare ? {} : formatter.deserialize(reader, context);
    if (reader.position !== start + length) throw new FormatError('a typeless value does not fill its ext', { offset });
    reader.depth--;
    return value;
  }

  const writePlain = plainDataWriter(writeOther, nested, preserveReferences ? nested : undefined);
  const formatter: Formatter = {
    serialize(writer, value, context) {
      // The width is the type: .NET reads these as int and double, and we read 64-bit ints as bigint.
      if (typeof value !== 'number') writePlain(writer, value, context);
      else if (Object.is(value | 0, value)) writer.writeFixedInteger(value, 'int32');
      else writer.writeFloat64(value);
    },
    deserialize: plainDataReader({ readExtension, readWideInteger: (reader) => reader.readBigInt(), nested }),
  };
  return noted({ directory: names }, new Plan(formatter, { kind: 'typeless', mayGiveAnything: true }));
}

/** Writes one ext 100. */
export function writeNamed(
  writer: MessagePackWriter,
  value: unknown,
  name: string | number,
  formatter: Formatter,
  context: FormatterContext,
): void {
  const from = writer.length;
  writer.enter();
  if (typeof name === 'string') writer.writeString(name);
  else writer.writeInteger(name);
  formatter.serialize(writer, value, context);
  writer.wrapInExtension(context.options.extensionCodes.typeless, from);
  writer.depth--;
}

/** A type's name, or its number in `typeIds`. */
export function readName(reader: MessagePackReader): string | number {
  return reader.peekType() === 'int' ? reader.readInteger() : reader.readString();
}

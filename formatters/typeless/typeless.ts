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
import { ownClassOf } from '../plain-data/any';
import { codeInUse, readExtensionValue, writeExtensionValue } from '../plain-data/extension-values';
import { missingType } from '../plain-data/missing-type';
import { plainDataReader } from '../plain-data/reader';
import { plainDataWriter } from '../plain-data/writer';
import { own } from '../traits';
import { BIG_INTEGER, builtinNamed, DATE_TIME, DICTIONARY, fitsDateTime, HASH_SET } from './builtin-names';
import { TypeNames, withoutAssemblyDetails } from './type-names';

const UNREGISTERED_CURE = 'Use @MessagePackObject({ typeName, aliases }), or the knownTypes option';

export function typelessFormatter(resolver: ResolverContext): Formatter {
  const { extensions, extensionCodes, preserveReferences } = resolver.options;
  const names = new TypeNames(resolver.options);
  const nested = resolver.getFormatter(t.typeless);

  function writeNamed(
    writer: MessagePackWriter,
    value: unknown,
    { name, type }: { name: string | number; type: TypeRef },
    context: FormatterContext,
  ): void {
    const from = writer.length;
    writer.enter();
    if (typeof name === 'string') writer.writeString(name);
    else writer.writeInteger(name);
    resolver.getFormatter(type).serialize(writer, value, context);
    writer.wrapInExtension(extensionCodes.typeless, from);
    writer.depth--;
  }

  function writeOther(writer: MessagePackWriter, value: unknown, context: FormatterContext): void {
    if (typeof value === 'bigint') {
      if (fitsAnInt(value)) writer.writeFixedInteger(value, BigInt.asIntN(64, value) === value ? 'int64' : 'uint64');
      else writeNamed(writer, value, BIG_INTEGER, context);
    } else if (!isObject(value)) throw wrongValue('data', value);
    else if (isBytes(value)) {
      if (writer.oldSpec) throw missingType(value);
      writer.writeBytes(value);
    } else if (isExactly(value, Date)) {
      if (fitsDateTime(value)) writeNamed(writer, value, DATE_TIME, context);
      else writer.writeDate(value);
    } else if (isExactly(value, Map)) writeNamed(writer, value, DICTIONARY, context);
    else if (isExactly(value, Set)) writeNamed(writer, value, HASH_SET, context);
    else if (value instanceof Extension) {
      if (value.type === extensionCodes.typeless) throw codeInUse(value.type);
      writeExtensionValue(writer, value, context);
    } else {
      const type = ownClassOf(value);
      if (extensions.some((extension) => extension.class === type)) context.serialize(writer, value);
      else writeNamed(writer, value, { name: names.nameOf(type), type }, context);
    }
  }

  function readExtension(reader: MessagePackReader, context: FormatterContext): unknown {
    if (reader.peekExtensionType() !== extensionCodes.typeless) return readExtensionValue(reader, context);
    const offset = reader.position;
    reader.enter();
    const { length } = reader.readExtensionHeader();
    const start = reader.position;
    const name = reader.peekType() === 'int' ? reader.readInteger() : reader.readString();
    const type = names.classNamed(name) ?? builtinNamed(withoutAssemblyDetails(String(name)));
    if (!type) throw reader.mismatch('a registered type name', start, UNREGISTERED_CURE);
    const value = resolver.getFormatter(type).deserialize(reader, context);
    if (reader.position !== start + length) throw new FormatError('a typeless value does not fill its ext', { offset });
    reader.depth--;
    return value;
  }

  const writePlain = plainDataWriter(writeOther, nested, preserveReferences ? nested : undefined);
  return own(
    {
      serialize(writer, value, context) {
        // The width is the type: .NET reads these as int and double, and we read 64-bit ints as bigint.
        if (typeof value !== 'number') writePlain(writer, value, context);
        else if (Object.is(value | 0, value)) writer.writeFixedInteger(value, 'int32');
        else writer.writeFloat64(value);
      },
      deserialize: plainDataReader({ readExtension, readWideInteger: (reader) => reader.readBigInt(), nested }),
    },
    { shape: { kind: 'typeless' } },
  );
}

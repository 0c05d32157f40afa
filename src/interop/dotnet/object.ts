// C#'s `object` under the standard resolver, which stores no type names: only what MessagePack itself tells apart.
import { ContractError } from '../../../core/errors';
import { t } from '../../../core/model/descriptors';
import type { Formatter, FormatterContext } from '../../../core/model/formatter';
import { entryOf, isBytes, isExactly, wrongValue } from '../../../core/values';
import type { MessagePackReader } from '../../../core/wire/reader';
import { TIMESTAMP_CODE } from '../../../core/wire/timestamp';
import type { MessagePackWriter } from '../../../core/wire/writer';
import { keyedFormatter } from '../../../formatters/keyed';
import { MAP } from '../../../formatters/keyed-collections';
import { plainDataReader } from '../../../formatters/plain-data/reader';
import { plainDataWriter } from '../../../formatters/plain-data/writer';
import { scalar } from '../../../formatters/plan';
import { withoutAssemblies } from '../../../formatters/typeless/type-names';
import { DateTime } from './date-time';
import { dateTimeFormatter } from './times';
import { Boxed } from './typeless/boxed';
import { NUMBER_TYPES, numberTypeOf, peekNumberType } from './typeless/numbers';

const EXPECTED = 'what a .NET object holds with no type name';

/** .NET reads a one-byte int as a byte or an sbyte. These very boxes are written back in one byte. */
const fixints = new Map<unknown, Boxed>();

export const objectFormatter: Formatter = scalar({
  serialize(writer, value, context) {
    refuseReferences(context);
    if (typeof value === 'number' || typeof value === 'bigint') {
      context.serialize(writer, value, NUMBER_TYPES.get(numberTypeOf(value))!);
    } else if (value === undefined) throw wrongValue(EXPECTED, value, 'Use null');
    else writePlain(writer, value, context);
  },
  deserialize(reader, context) {
    refuseReferences(context);
    const type = reader.peekType();
    if (type !== 'int' && type !== 'float') return readPlain(reader, context);
    // The widths of converted JSON say nothing about its numbers.
    if (reader.isFromJson) return context.deserialize(reader, t.any);
    const name = peekNumberType(reader);
    if (name === undefined) return boxOfFixint(reader.readInteger());
    const value = context.deserialize(reader, NUMBER_TYPES.get(name)!) as number | bigint;
    return numberTypeOf(value) === name ? value : new Boxed(name, value);
  },
});

const dictionary = keyedFormatter(MAP, objectFormatter, objectFormatter);
const writePlain = plainDataWriter(writeOther, objectFormatter);
const readPlain = plainDataReader({
  readExtension,
  readWideInteger: (reader) => reader.readBigInt(),
  nested: objectFormatter,
});

function writeOther(writer: MessagePackWriter, value: unknown, context: FormatterContext): void {
  if (value instanceof Boxed) writeBoxed(writer, value, context);
  else if (isBytes(value) && !writer.oldSpec) writer.writeBytes(value);
  else if (isExactly(value, DateTime) || isExactly(value, Date)) {
    dateTimeFormatter.serialize(writer, value as DateTime, context);
  } else if (!isExactly(value, Map)) {
    throw wrongValue(EXPECTED, value, 'It would come back as something else. Declare its type, or give plain data');
  } else if ([...value.keys()].every((key) => typeof key === 'string')) {
    throw wrongValue('a plain object', value, 'Use Object.fromEntries, since string keys come back as one');
  } else dictionary.serialize(writer, value, context);
}

function writeBoxed(writer: MessagePackWriter, box: Boxed, context: FormatterContext): void {
  if (fixints.get(box.value) === box) return writer.writeInteger(box.value as number);
  const type = NUMBER_TYPES.get(withoutAssemblies(box.typeName));
  if (!type)
    throw wrongValue("a Boxed of one of .NET's ten number types", box.typeName, 'Give the value without a box');
  context.serialize(writer, box.value, type);
}

function boxOfFixint(value: number): Boxed {
  return entryOf(fixints, value, () => Object.freeze(new Boxed(value < 0 ? 'System.SByte' : 'System.Byte', value)));
}

function readExtension(reader: MessagePackReader, context: FormatterContext): DateTime {
  const code = reader.peekExtensionType();
  if (code === TIMESTAMP_CODE) return dateTimeFormatter.deserialize(reader, context);
  const isTypeless = code === context.options.extensionCodes.typeless;
  throw reader.mismatch(EXPECTED, reader.position, isTypeless ? 'Use DotnetTypelessResolver' : 'Use t.any');
}

function refuseReferences({ options }: FormatterContext): void {
  if (options.preserveReferences) {
    throw new ContractError('dotnet.object has no references. Use t.any, or turn preserveReferences off');
  }
}

// A .NET `object`. A value is plain here if writing it gives the same .NET type again, and is otherwise Boxed.
import { ContractError } from '../../../../core/errors';
import type { Formatter, FormatterContext, ResolverContext } from '../../../../core/model/formatter';
import { isArray, isExactly, isPlainObject, quote, wrongValue } from '../../../../core/values';
import type { MessagePackReader } from '../../../../core/wire/reader';
import { TIMESTAMP_CODE } from '../../../../core/wire/timestamp';
import type { MessagePackWriter } from '../../../../core/wire/writer';
import { fitsAnInt } from '../../../../formatters/bigints';
import { BIG_INTEGER, DATE_TIME, DICTIONARY, HASH_SET } from '../../../../formatters/typeless/builtin-names';
import type { Directory } from '../../../../formatters/typeless/directory';
import { withoutAssemblies } from '../../../../formatters/typeless/type-names';
import { readName, typelessPlan, writeNamed } from '../../../../formatters/typeless/typeless';
import { DateTime, DateTimeOffset } from '../date-time';
import { readBareDate, writeBareDate } from './bare-dates';
import { Boxed } from './boxed';
import { NUMBER_TYPES, numberTypeOf, peekNumberType } from './numbers';

/** These are stored without their name. */
const UNWRAPPED = [...NUMBER_TYPES.keys(), 'System.Boolean', 'System.String', 'System.Byte[]'];

const OBJECT_ARRAY = 'System.Object[], System.Private.CoreLib';
const DATE_TIME_OFFSET = 'System.DateTimeOffset, System.Private.CoreLib';

const NO_VALUE: Formatter = {
  serialize(_, value) {
    if (!isPlainObject(value) || Object.keys(value).length > 0) throw wrongValue('an empty object', value);
  },
  deserialize: () => ({}),
};

export function boxingFormatter(resolver: ResolverContext, names: Directory, unbox: boolean): Formatter {
  const typeless = typelessPlan(resolver, names);

  function writeAs(writer: MessagePackWriter, value: unknown, name: string, context: FormatterContext): void {
    const bare = withoutAssemblies(name);
    const formatter = bare === 'System.Object' ? NO_VALUE : names.formatterOf(name);
    if (!formatter) throw new ContractError(`${quote(name, 200)} names an unknown type. Add it to knownTypes or types`);
    if (UNWRAPPED.includes(bare)) formatter.serialize(writer, value, context);
    else writeNamed(writer, value, name, formatter, context);
  }

  /** The type that the next value states, unless it is a registered class. */
  function peekTypeName(reader: MessagePackReader): string | undefined {
    const at = reader.position;
    if (reader.peekExtensionType() !== resolver.options.extensionCodes.typeless) return peekNumberType(reader);
    reader.readExtensionHeader();
    const name = readName(reader);
    reader.position = at;
    return typeof name === 'string' && !names.classNamed(name) ? name : undefined;
  }

  return typeless.wrappedIn({
    serialize(writer, value, context) {
      if (isExactly(value, Date)) return writeBareDate(writer, value);
      if (value instanceof Boxed) return writeAs(writer, value.value, value.typeName, context);
      const name = dotnetOnlyName(value);
      if (name) writeAs(writer, value, name, context);
      else typeless.serialize(writer, value, context);
    },
    deserialize(reader, context) {
      if (reader.peekExtensionType() === TIMESTAMP_CODE) return readBareDate(reader);
      const name = unbox ? undefined : peekTypeName(reader);
      const value = typeless.deserialize(reader, context);
      if (name === undefined || value === null) return value;
      return withoutAssemblies(name) === withoutAssemblies(plainName(value)) ? value : new Boxed(name, value);
    },
  });
}

/** The name of a value that the standard typeless formatter would write another way, or not at all. */
function dotnetOnlyName(value: unknown): string | undefined {
  if (isArray(value)) return OBJECT_ARRAY;
  if (isExactly(value, DateTime)) return DATE_TIME.name;
  return isExactly(value, DateTimeOffset) ? DATE_TIME_OFFSET : undefined;
}

/** The type that .NET sees for a value that is not Boxed. */
function plainName(value: unknown): string {
  if (typeof value === 'bigint' && !fitsAnInt(value)) return BIG_INTEGER.name;
  if (typeof value === 'number' || typeof value === 'bigint') return numberTypeOf(value);
  if (isExactly(value, Map)) return DICTIONARY.name;
  return isExactly(value, Set) ? HASH_SET.name : (dotnetOnlyName(value) ?? '');
}

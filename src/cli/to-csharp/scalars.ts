// The types that hold no other.
import { t } from '../../../core/model/descriptors';
import { resolveType } from '../../../core/model/resolve-type';
import type { Descriptor, Type } from '../../../core/model/types';
import type { IntegerWidth } from '../../../core/wire/writer';
import { dotnet } from '../../interop/dotnet/descriptors';
import type { CsType } from './model';
import { literal } from './syntax';

/** An initializer above this may be a reading of the clock, which must not be frozen into the file. */
const LARGEST_CONSTANT = 1e9;

export const INTEGERS: Readonly<Record<IntegerWidth, readonly [keyword: string, typeName: string]>> = {
  int8: ['sbyte', 'SByte'],
  uint8: ['byte', 'Byte'],
  int16: ['short', 'Int16'],
  uint16: ['ushort', 'UInt16'],
  int32: ['int', 'Int32'],
  uint32: ['uint', 'UInt32'],
  int64: ['long', 'Int64'],
  uint64: ['ulong', 'UInt64'],
};

function numeric(name: string, suffix = ''): CsType {
  const spell = (value: unknown): string | undefined =>
    (typeof value === 'number' || typeof value === 'bigint') && value && Math.abs(Number(value)) <= LARGEST_CONSTANT
      ? `${value}${suffix}`
      : undefined;
  return { name, hasSameEquality: true, spell };
}

const native = (name: string, formatter: string): CsType => ({ name, formatter, needsFormatter: true });

export const STRING: CsType = {
  name: 'string',
  isReference: true,
  hasSameEquality: true,
  spell: (value) => (typeof value === 'string' && !/\d{4}-\d\d/.test(value) ? literal(value) : undefined),
};
export const BYTES: CsType = { name: 'byte[]', isReference: true, hasSameEquality: true };
export const OBJECT: CsType = { name: 'object?' };

const TABLE: readonly (readonly [Descriptor, CsType])[] = [
  ...(Object.keys(INTEGERS) as IntegerWidth[]).flatMap((width): [Descriptor, CsType][] => {
    const [keyword, typeName] = INTEGERS[width];
    return [
      [t[width], numeric(keyword)],
      [dotnet.fixed(width), { ...numeric(keyword), formatter: `Force${typeName}BlockFormatter` }],
    ];
  }),
  [t.safeInt, numeric('long')],
  [t.number, { ...numeric('double'), formatter: 'NumberFormatter' }],
  [t.float32, numeric('float', 'f')],
  [t.float64, numeric('double')],
  [t.bigint, { name: 'AnyInteger', hasSameEquality: true }],
  [t.boolean, { name: 'bool', hasSameEquality: true, spell: (value) => (value === true ? 'true' : undefined) }],
  [t.string, STRING],
  [t.symbol, STRING],
  [t.bytes, BYTES],
  [t.date, { name: 'DateTime' }],
  [t.timestamp, { name: 'ExactTimestamp' }],
  [t.url, { name: 'Uri', isReference: true }],
  [t.regexp, { name: '(string Source, string Flags)' }],
  [t.raw, { name: 'RawValue' }],
  [t.any, OBJECT],
  [dotnet.object, OBJECT],
  [dotnet.guid, { name: 'Guid', hasSameEquality: true }],
  [dotnet.nativeGuid, native('Guid', 'NativeGuidFormatter')],
  [dotnet.decimal, { name: 'decimal' }],
  [dotnet.nativeDecimal, native('decimal', 'NativeDecimalFormatter')],
  [dotnet.dateTime, { name: 'DateTime' }],
  [dotnet.nativeDateTime, native('DateTime', 'NativeDateTimeFormatter')],
  [dotnet.dateTimeOffset, { name: 'DateTimeOffset' }],
  [dotnet.timeSpan, { name: 'TimeSpan', hasSameEquality: true }],
  [dotnet.dateOnly, { name: 'DateOnly', hasSameEquality: true }],
  [dotnet.timeOnly, { name: 'TimeOnly', hasSameEquality: true }],
  [dotnet.char, { name: 'char', hasSameEquality: true }],
  [dotnet.uri, { name: 'Uri', isReference: true }],
  [dotnet.version, { name: 'Version', isReference: true }],
  [dotnet.bigInteger, { name: 'BigInteger', hasSameEquality: true }],
  [dotnet.int128, { name: 'Int128', hasSameEquality: true }],
  [dotnet.uint128, { name: 'UInt128', hasSameEquality: true }],
  [dotnet.complex, { name: 'Complex' }],
];

export const SCALARS: ReadonlyMap<Type, CsType> = new Map(TABLE.map(([type, cs]) => [resolveType(type), cs]));

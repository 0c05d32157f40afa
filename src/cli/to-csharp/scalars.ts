// The types that hold no other.
import { t } from '../../../core/model/descriptors';
import { resolveType } from '../../../core/model/resolve-type';
import type { Descriptor, Type } from '../../../core/model/types';
import type { IntegerWidth } from '../../../core/wire/writer';
import { dotnet } from '../../interop/dotnet/descriptors';
import { INTEGER_WIDTHS, LIBRARY_TYPES, type LibraryType, NATIVE_TYPES } from '../csharp/model/library-types';
import { showType, simpleName } from '../csharp/model/program';
import type { CsType } from './model';
import { literal } from './syntax';

/** An initializer above this may be a reading of the clock, which must not be frozen into the file. */
const LARGEST_CONSTANT = 1e9;

/** These of .NET's types tell two values apart just as a Set here does. */
const WITH_SAME_EQUALITY = new Set('Guid TimeSpan DateOnly TimeOnly char BigInteger Int128 UInt128'.split(' '));

const nameOf = (id: string): string => showType({ id, args: [] });

export const INTEGERS = Object.fromEntries(
  [...INTEGER_WIDTHS].map(([id, width]) => [width, [nameOf(id), simpleName({ id })] as const]),
) as Readonly<Record<IntegerWidth, readonly [keyword: string, typeName: string]>>;

function numeric(name: string, suffix = ''): CsType {
  const spell = (value: unknown): string | undefined =>
    (typeof value === 'number' || typeof value === 'bigint') && value && Math.abs(Number(value)) <= LARGEST_CONSTANT
      ? `${value}${suffix}`
      : undefined;
  return { name, hasSameEquality: true, spell };
}

/** Reads a row of from-csharp's table backwards. Gives nothing for one that is no plain `dotnet` descriptor. */
function reversed(id: string, { descriptor, zero }: LibraryType, extra?: Partial<CsType>): [Descriptor, CsType][] {
  const own = /^dotnet\.(\w+)$/.exec(descriptor)?.[1];
  if (!own || !/^System\.(Numerics\.)?\w+$/.test(id) || zero === 'null') return [];
  const name = nameOf(id);
  const traits = { isReference: zero === undefined, hasSameEquality: WITH_SAME_EQUALITY.has(name) };
  return [[dotnet[own as keyof typeof dotnet] as Descriptor, { name, ...traits, ...extra }]];
}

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
  ...[...LIBRARY_TYPES].flatMap(([id, row]) => reversed(id, row)),
  ...Object.entries(NATIVE_TYPES).flatMap(([name, row]) =>
    reversed(`System.${name}`, row, { formatter: `Native${name}Formatter`, needsFormatter: true }),
  ),
];

export const SCALARS: ReadonlyMap<Type, CsType> = new Map(TABLE.map(([type, cs]) => [resolveType(type), cs]));

// The table between .NET's types and descriptors. Where several types share a descriptor, the usual one comes first.
import type { IntegerWidth } from '../../../../core/wire/writer';

/** Which of C#'s initializers have a counterpart for a type. */
export type Form = 'number' | 'bigint' | 'decimal' | 'plain' | 'char' | 'bytes' | 'list' | 'set' | 'map';

/** In the texts, `$0` and `$1` stand for the type's arguments, or for `object` if it has none. */
export interface LibraryType {
  readonly descriptor: string;
  /** The TypeScript type of the values. */
  readonly type: string;
  /** The value of C#'s `default`. A type without one can be written as nil. */
  readonly zero?: string;
  readonly form?: Form;
}

const number = (name: string): LibraryType => ({ descriptor: name, type: 'number', zero: '0', form: 'number' });
const bigint = (name: string): LibraryType => ({ descriptor: name, type: 'bigint', zero: '0n', form: 'bigint' });
const floats = (count: number): LibraryType => ({
  descriptor: 't.array(t.float32)',
  type: 'number[]',
  zero: `new Array<number>(${count}).fill(0)`,
});
const fields = (descriptor: string, type: string, names: string): LibraryType => ({
  descriptor,
  type,
  zero: `{ ${names.replace(/\w+/g, '$&: 0')} }`,
});
const each = (namespace: string, names: string, row: LibraryType): Record<string, LibraryType> =>
  Object.fromEntries(names.split(' ').map((name) => [`${namespace}.${name}`, row]));

const STRING: LibraryType = { descriptor: 't.string', type: 'string', form: 'plain' };
const LIST: LibraryType = { descriptor: 't.array($0)', type: '$0[]', form: 'list' };
const SET: LibraryType = { descriptor: 't.set($0)', type: 'Set<$0>', form: 'set' };
const MAP: LibraryType = { descriptor: 't.map($0, $1)', type: 'Map<$0, $1>', form: 'map' };
const STACK: LibraryType = { descriptor: 'dotnet.stack($0)', type: '$0[]', form: 'list' };
const GUID = { type: 'string', zero: "'00000000-0000-0000-0000-000000000000'" };
const DECIMAL = { type: 'string', zero: "'0'", form: 'decimal' } as const;
const DATE_TIME = { type: 'DateTime', zero: 'new DateTime(0n)' };
const multiArray = (rank: number): LibraryType => ({
  descriptor: `dotnet.multiArray($0, ${rank})`,
  type: 'MultiArray<$0>',
});

export const BYTES: LibraryType = { descriptor: 't.bytes', type: 'Uint8Array', form: 'bytes' };
/** A slot that C# fills with nil, and skips whatever it holds. */
export const IGNORED: LibraryType = { descriptor: 't.raw', type: 'Uint8Array' };
export const OBJECT: LibraryType = { descriptor: 'dotnet.object', type: 'unknown', zero: 'null' };
export const TYPELESS: LibraryType = { descriptor: 't.typeless', type: 'unknown', zero: 'null' };

// prettier-ignore
export const INTEGER_WIDTHS: ReadonlyMap<string, IntegerWidth> = new Map([
  ['System.SByte', 'int8'], ['System.Byte', 'uint8'], ['System.Int16', 'int16'], ['System.UInt16', 'uint16'],
  ['System.Int32', 'int32'], ['System.UInt32', 'uint32'], ['System.Int64', 'int64'], ['System.UInt64', 'uint64'],
]);

/** With `byte` for an argument, these are a bin. */
export const BUFFERS = [
  '[]',
  'System.Memory`1',
  'System.ReadOnlyMemory`1',
  'System.ArraySegment`1',
  'System.Buffers.ReadOnlySequence`1',
];

/** By full name, with a backtick and the number of type arguments. Tuples have any number, and so no row. */
export const LIBRARY_TYPES: ReadonlyMap<string, LibraryType> = new Map(
  Object.entries<LibraryType>({
    ...Object.fromEntries(
      [...INTEGER_WIDTHS].map(([name, width]) => [name, (width.endsWith('64') ? bigint : number)(`t.${width}`)]),
    ),
    'System.Boolean': { descriptor: 't.boolean', type: 'boolean', zero: 'false', form: 'plain' },
    ...each('System', 'String Text.StringBuilder Type', STRING),
    ...each('System', 'Single Half', number('t.float32')),
    'System.Double': number('t.float64'),
    'System.Decimal': { descriptor: 'dotnet.decimal', ...DECIMAL },
    'System.Char': { descriptor: 'dotnet.char', type: 'string', zero: "'\\0'", form: 'char' },
    'System.Text.Rune': number('t.int32'),
    'System.Int128': bigint('dotnet.int128'),
    'System.UInt128': bigint('dotnet.uint128'),
    'System.Numerics.BigInteger': bigint('dotnet.bigInteger'),
    'System.Numerics.Complex': fields('dotnet.complex', '{ real: number; imaginary: number }', 'real, imaginary'),
    'System.Guid': { descriptor: 'dotnet.guid', ...GUID },
    'System.Uri': { descriptor: 'dotnet.uri', type: 'string' },
    'System.Version': { descriptor: 'dotnet.version', type: 'string' },
    'System.Object': OBJECT,
    'MessagePack.Nil': IGNORED,

    'System.DateTime': { descriptor: 'dotnet.dateTime', ...DATE_TIME },
    'System.DateTimeOffset': {
      descriptor: 'dotnet.dateTimeOffset',
      type: 'DateTimeOffset',
      zero: 'new DateTimeOffset(0n)',
    },
    'System.TimeSpan': bigint('dotnet.timeSpan'),
    'System.TimeOnly': bigint('dotnet.timeOnly'),
    'System.DateOnly': { descriptor: 'dotnet.dateOnly', type: 'string', zero: "'0001-01-01'" },

    ...each('System.Collections.Generic', 'List`1 IList`1 ICollection`1 IEnumerable`1 LinkedList`1 Queue`1', LIST),
    ...each('System.Collections.Generic', 'IReadOnlyList`1 IReadOnlyCollection`1', LIST),
    ...each('System.Collections.Generic', 'HashSet`1 SortedSet`1 ISet`1 IReadOnlySet`1', SET),
    ...each('System.Collections.Generic', 'Dictionary`2 IDictionary`2 IReadOnlyDictionary`2', MAP),
    ...each('System.Collections.Generic', 'SortedDictionary`2 SortedList`2 OrderedDictionary`2', MAP),
    ...Object.fromEntries(BUFFERS.map((name) => [name, LIST])),
    ...each('System.Collections.ObjectModel', 'Collection`1 ReadOnlyCollection`1', LIST),
    ...each('System.Collections.ObjectModel', 'ObservableCollection`1 ReadOnlyObservableCollection`1', LIST),
    'System.Collections.ObjectModel.ReadOnlySet`1': SET,
    'System.Collections.ObjectModel.ReadOnlyDictionary`2': MAP,
    'System.ComponentModel.BindingList`1': LIST,
    ...each('System.Collections.Concurrent', 'ConcurrentBag`1 ConcurrentQueue`1', LIST),
    'System.Collections.Concurrent.ConcurrentDictionary`2': MAP,
    ...each('System.Collections.Immutable', 'ImmutableArray`1 ImmutableList`1 IImmutableList`1', LIST),
    ...each('System.Collections.Immutable', 'ImmutableQueue`1 IImmutableQueue`1', LIST),
    ...each('System.Collections.Immutable', 'ImmutableHashSet`1 ImmutableSortedSet`1 IImmutableSet`1', SET),
    ...each('System.Collections.Immutable', 'ImmutableDictionary`2 ImmutableSortedDictionary`2', MAP),
    'System.Collections.Immutable.IImmutableDictionary`2': MAP,
    'System.Collections.Frozen.FrozenSet`1': SET,
    'System.Collections.Frozen.FrozenDictionary`2': MAP,
    ...each('System.Collections', 'Generic.Stack`1 Concurrent.ConcurrentStack`1', STACK),
    ...each('System.Collections.Immutable', 'ImmutableStack`1 IImmutableStack`1', STACK),
    ...each('System.Collections', 'ArrayList IList ICollection IEnumerable', LIST),
    ...each('System.Collections', 'Hashtable IDictionary', MAP),
    'System.Collections.BitArray': { descriptor: 'dotnet.bitArray', type: 'boolean[]' },
    'System.Dynamic.ExpandoObject': { descriptor: 't.map(t.string, $0)', type: 'Map<string, $0>' },
    '[,]': multiArray(2),
    '[,,]': multiArray(3),
    '[,,,]': multiArray(4),
    'System.Collections.Generic.KeyValuePair`2': {
      descriptor: 'dotnet.keyValuePair($0, $1)',
      type: '[$0, $1]',
      zero: '[$0, $1]',
    },
    'System.Collections.Generic.PriorityQueue`2': { descriptor: 't.array(t.tuple($0, $1))', type: '[$0, $1][]' },
    'System.Linq.IGrouping`2': { descriptor: 't.tuple($0, t.array($1))', type: '[$0, $1[]]' },
    'System.Linq.ILookup`2': { descriptor: 't.array(t.tuple($0, t.array($1)))', type: '[$0, $1[]][]' },
    'System.Lazy`1': { descriptor: '$0', type: '$0' },

    ...Object.fromEntries(
      ['UnityEngine', 'System.Numerics'].flatMap((namespace) => [
        [`${namespace}.Vector2`, fields('unity.vector2', 'Vector2', 'x, y')],
        [`${namespace}.Vector3`, fields('unity.vector3', 'Vector3', 'x, y, z')],
        [`${namespace}.Vector4`, fields('unity.vector4', 'Vector4', 'x, y, z, w')],
        [`${namespace}.Quaternion`, fields('unity.quaternion', 'Vector4', 'x, y, z, w')],
        [`${namespace}.Matrix4x4`, floats(16)],
      ]),
    ),
    'System.Numerics.Matrix3x2': floats(6),
    'UnityEngine.Vector2Int': fields('unity.vector2Int', 'Vector2', 'x, y'),
    'UnityEngine.Vector3Int': fields('unity.vector3Int', 'Vector3', 'x, y, z'),
    'UnityEngine.Color': fields('unity.color', 'Color', 'r, g, b, a'),
    'UnityEngine.Color32': fields('unity.color32', 'Color', 'r, g, b, a'),
    'UnityEngine.Rect': fields('unity.rect', 'Rect', 'x, y, width, height'),
    'UnityEngine.Bounds': {
      descriptor: 'unity.bounds',
      type: 'Bounds',
      zero: '{ center: { x: 0, y: 0, z: 0 }, size: { x: 0, y: 0, z: 0 } }',
    },
  }),
);

/** The forms of `NativeGuidResolver` and its kin, by the type's own name. */
export const NATIVE_TYPES = {
  Guid: { descriptor: 'dotnet.nativeGuid', ...GUID },
  Decimal: { descriptor: 'dotnet.nativeDecimal', ...DECIMAL },
  DateTime: { descriptor: 'dotnet.nativeDateTime', type: 'DateTime', zero: "new DateTime(0n, 'unspecified')" },
} satisfies Record<string, LibraryType>;

/** The more comfortable forms, which hold less than C# can write. */
export const DATE: LibraryType = { descriptor: 't.date', type: 'Date', zero: "new Date('0001-01-01T00:00:00Z')" };
export const SAFE_INTEGER = number('t.safeInt');

export function fixedInteger(width: IntegerWidth): LibraryType {
  return (width.endsWith('64') ? bigint : number)(`dotnet.fixed('${width}')`);
}

export function isTuple(id: string): boolean {
  return /^System\.(Tuple`[1-8]|ValueTuple(`[1-8])?)$/.test(id);
}

/** Types that have no row, but whose names the generator must know. */
const OTHER_TYPES =
  /^(System\.(Nullable`1|Void|Threading\.(CancellationToken|Channels\.ChannelReader`1|Tasks\.(Value)?Task(`1)?)|Collections\.Generic\.IAsyncEnumerable`1)|Microsoft\.AspNetCore\.SignalR\.(Hub(`1)?|DynamicHub))$/;

export function isLibraryType(id: string): boolean {
  return LIBRARY_TYPES.has(id) || isTuple(id) || OTHER_TYPES.test(id);
}

/** A type from another package may be one too. */
export function isStruct({ id, declaration }: { id: string; declaration?: { kind: string } }): boolean {
  if (declaration) return declaration.kind === 'struct' || declaration.kind === 'enum';
  return id.startsWith('System.ValueTuple') || ![undefined, 'null'].includes(LIBRARY_TYPES.get(id)?.zero);
}

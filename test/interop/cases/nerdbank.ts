import { Key, MessagePackObject, type SerializerOptions, t, type TypeRef, Union } from 'classpack';
import { DateTime, dotnet, type NerdbankOptions, NerdbankResolver } from 'classpack/dotnet';
import { agrees, type Cases, differs, each, exact, oneWay, range, refused } from './case';
import { Access, Color, make } from './models';
import { readings } from './reading';
import * as s from './samples';

@MessagePackObject({ keyAsPropertyName: true })
class Profile {
  userName: string | null = null;
  loginCount = 0;
}

@MessagePackObject()
class Keyed {
  @Key(0, t.int32) id = 0;
  @Key(2, t.nullable(t.string)) name: string | null = null;
}

@MessagePackObject()
class Sparse {
  @Key(0, t.int32) a = 0;
  @Key(1, t.nullable(t.string)) b: string | null = null;
  @Key(2, t.boolean) c = false;
  @Key(3, t.int32) d = 5;
  @Key(9, t.int32) e = 0;
  @Key(200, t.int32) f = 0;
}

@MessagePackObject()
@Union(0, () => Cow)
@Union(1, () => Horse)
class Beast {
  @Key(0, t.string) name!: string;
}

@MessagePackObject()
class Cow extends Beast {
  @Key(1, t.int32) litres = 0;
}

@MessagePackObject()
@Union('Pony', () => Pony)
class Horse extends Beast {}

@MessagePackObject()
class Pony extends Horse {}

@Union(7, () => Car)
@Union('two-wheeler', () => Bike)
abstract class Vehicle {}

@MessagePackObject()
class Car extends Vehicle {
  @Key(0, t.int32) seats!: number;
}

@MessagePackObject({ keyAsPropertyName: true })
class Bike extends Vehicle {}

@MessagePackObject()
class Link {
  @Key(0, t.nullable(t.string)) name: string | null = null;
  @Key(1, t.nullable(() => Link)) next: Link | null = null;
  @Key(2, t.nullable(t.array(() => Link))) others: Link[] | null = null;
}

@MessagePackObject()
class Size {
  @Key(0, t.int32) width = 0;
}

@MessagePackObject({ keepUnknown: true })
class Keeping {
  @Key(0, t.int32) id = 0;
}

const nerdbank = { resolver: NerdbankResolver };
const configured = (options: NerdbankOptions) => ({ resolver: NerdbankResolver.create(options) });
const same = (value: unknown, type: TypeRef, options?: SerializerOptions) =>
  exact(value, type, { ...nerdbank, ...options });

const grid = dotnet.multiArray(t.int32, 2);
const noRows = { lengths: [0, 3], elements: [] };
const flat = configured({ flatArrays: true });
const byName = s.enumsByName(NerdbankResolver);
const unspecified = new DateTime(s.SAMPLE_TICKS, 'unspecified');

const VALUES: Cases = {
  primitives: same(
    [true, -200, s.UINT64_MAX, 1, 2, 'A', 'é'],
    t.tuple(t.boolean, t.int32, t.uint64, t.float32, t.float64, dotnet.char, t.string),
  ),
  bytes: same(Uint8Array.of(1, 2), t.bytes),
  Guid: same(s.GUID, dotnet.guid),
  'Guid as text': same(s.GUID, dotnet.guid, configured({ guidAsText: true })),
  ...each('decimal', s.DECIMALS, dotnet.decimal, nerdbank),
  ...each('BigInteger', s.BIG_INTEGERS, dotnet.bigInteger, nerdbank),
  ...each(
    'Int128',
    [1n, s.INT64_MIN, s.UINT64_MAX, s.INT64_MIN - 1n, -(2n ** 127n), 2n ** 127n - 1n],
    dotnet.int128,
    nerdbank,
  ),
  ...each('UInt128', [s.UINT64_MAX, 2n ** 64n, 2n ** 128n - 1n], dotnet.uint128, nerdbank),
  DateTime: same(s.SAMPLE_TIME, dotnet.dateTime),
  'local DateTime': same(s.SAMPLE_TIME, dotnet.dateTime),
  'unspecified DateTime': refused('TYPE_MISMATCH', dotnet.dateTime, nerdbank, unspecified),
  'high-fidelity DateTimes': same([s.SAMPLE_TIME, unspecified], t.array(dotnet.nativeDateTime)),
  'high-fidelity local DateTime': refused('TYPE_MISMATCH', dotnet.nativeDateTime, nerdbank),
  ...each('DateTimeOffset', s.OFFSETS, dotnet.dateTimeOffset, nerdbank),
  times: same(
    [s.INT64_MIN, '2024-02-29', 863_999_999_999n],
    t.tuple(dotnet.timeSpan, dotnet.dateOnly, dotnet.timeOnly),
  ),
  'Uri and Version': same(['../a', '1.2.3'], t.tuple(dotnet.uri, dotnet.version)),
  'Half and Rune': same([1.5, 0x1f600], t.tuple(t.float32, t.int32)),
  Complex: same({ real: 1, imaginary: -2.5 }, dotnet.complex),
  // Nerdbank writes an empty map for each bit.
  BitArray: refused('TYPE_MISMATCH', dotnet.bitArray, nerdbank),
  KeyValuePair: same(['a', 1], dotnet.keyValuePair(t.string, t.int32)),
  'KeyValuePair in camelCase': same(['a', 1], dotnet.keyValuePair(t.string, t.int32), { namingPolicy: 'camelCase' }),
  'ValueTuple of 9': same([1, 2, 3, 4, 5, 6, 7, 8, 9], dotnet.valueTuple(...range(9).map(() => t.int32))),
  // Nerdbank turns a stack over as it reads it.
  Stack: oneWay(same([1, 2, 3], dotnet.stack(t.int32))),
  'dictionary with int keys': same(new Map([[3, 'x']]), t.map(t.int32, t.string)),
  'array of rank 2': same(s.RANK_2, grid),
  'array of rank 3': same(s.RANK_3, dotnet.multiArray(t.string, 3)),
  'array with empty rows': same({ lengths: [2, 0], elements: [] }, grid),
  'array with no rows': oneWay(same({ lengths: [0, 0], elements: [] }, grid)),
  'flat array of rank 2': same(s.RANK_2, grid, flat),
  'flat array with no rows': same(noRows, grid, flat),
  'enum values': same([Color.Red, Color.Blue], t.array(t.enum(Color))),
  'enum names': same([Color.Red, Color.Blue], t.array(t.enum(Color)), byName),
  'flags by name': same(s.FLAGS, t.array(dotnet.flags(Access)), byName),
};

const pascal = { namingPolicy: 'PascalCase' } as const;
const profile = make(Profile, { userName: 'ada', loginCount: 2 });
const omitting = { omitDefaults: true };
const sparse = (fields: Partial<Sparse>) => same(make(Sparse, fields), Sparse, omitting);
const named = configured({ unionNames: true });
const namedMaps = configured({ unionNames: true, discriminatorObjects: true });
const [it, pip, car] = [make(Beast, { name: 'it' }), make(Pony, { name: 'Pip' }), make(Car, { seats: 4 })];

const OBJECTS: Cases = {
  'unkeyed object': same(profile, Profile, pascal),
  'camelCase keys': same(profile, Profile),
  'unkeyed object without defaults': same(make(Profile, { loginCount: 2 }), Profile, { ...pascal, ...omitting }),
  'keyed object': same(make(Keyed, { id: 1, name: 'a' }), Keyed),
  'keyed object with only defaults': sparse({}),
  'keyed object cut short': sparse({ a: 1, b: 'b' }),
  'keyed object with a default inside': sparse({ a: 1, c: true }),
  'keyed object where a map would tie': sparse({ b: 'b', d: 0 }),
  'keyed object as a map': sparse({ a: 1, e: 2 }),
  'keyed object as a map with a wide key': sparse({ b: 'b', f: 3 }),
  'keyed objects as maps in a list': same(
    [make(Sparse, { c: true }), null, make(Sparse, { d: 6 })],
    t.array(t.nullable(Sparse)),
    omitting,
  ),
  'union case by name': same(make(Cow, { name: 'Bess', litres: 20 }), Beast, named),
  'union base': same(it, Beast),
  'nested union': same(pip, Beast, named),
  'nested union base': same(make(Horse, { name: 'Ed' }), Beast, named),
  'union case by tag': same(car, Vehicle),
  'union case by given name': same(new Bike(), Vehicle),
  'union as a map': same(pip, Beast, namedMaps),
  'union base as a map': same(it, Beast, namedMaps),
  'union as a map by tag': same(car, Vehicle, configured({ discriminatorObjects: true })),
};

const references = { preserveReferences: true, internStrings: true };
const linked = (value: unknown, type: TypeRef, options?: SerializerOptions) =>
  same(value, type, { ...references, ...options });
const twice = (value: unknown, type: TypeRef, options?: SerializerOptions) =>
  linked([value, value], t.array(type), options);
const leaf = make(Link, { name: 'leaf' });
/** The leaf's id shows how many the values before it took. */
const thenLeaves = (values: unknown[], types: TypeRef[], options?: SerializerOptions) =>
  linked([...values, leaf, leaf], t.tuple(...types, Link, Link), options);

const loop = make(Link, { name: 'loop' });
loop.next = loop;
const parent = make(Link, { name: 'parent' });
parent.others = ['a', 'b'].map((name) => make(Link, { name, next: parent }));
const many = range(300).map(() => new Link());
const cow = make(Cow, { name: 'Bess' });
const row = { lengths: [1, 2], elements: ['a', 'a'] };
const pile = ['a', 'b'];

const SHARED: Cases = {
  'references with nothing shared': linked(make(Link, { name: 'a', next: leaf }), Link),
  'a shared object': twice(leaf, Link),
  'a shared string': linked(['same', 'other', 'same'], t.array(t.string)),
  'a shared list': twice([1], t.array(t.int32)),
  'a shared dictionary': twice({ k: 1 }, t.record(t.int32)),
  'shared bytes': twice(Uint8Array.of(1), t.bytes),
  'a shared unkeyed object': twice(make(Profile, { userName: 'UserName' }), Profile, pascal),
  'a shared union case': twice(cow, Beast, named),
  'a shared object after a union': thenLeaves([cow], [Beast], named),
  'a shared object after value types': thenLeaves(
    [s.GUID, '1.5', s.OFFSETS[0], ['k', 1], 2n ** 127n],
    [dotnet.guid, dotnet.decimal, dotnet.dateTimeOffset, dotnet.keyValuePair(t.string, t.int32), dotnet.bigInteger],
  ),
  'a shared object after a ValueTuple': linked([leaf, leaf], dotnet.valueTuple(Link, Link)),
  'a shared object after a struct': thenLeaves([make(Size, { width: 1 })], [dotnet.struct(Size)]),
  'a shared object after enum names': thenLeaves([Color.Red, Color.Red], [t.enum(Color), t.enum(Color)], byName),
  'a shared Uri and Version': thenLeaves(
    ['https://example.com', 'https://example.com', '1.2', '1.2'],
    [dotnet.uri, dotnet.uri, dotnet.version, dotnet.version],
  ),
  'a string that equals a Version': linked(['1.2', '1.2', '1.2'], t.tuple(dotnet.version, t.string, t.string)),
  'a shared array of rank 2': thenLeaves([row, row], [dotnet.multiArray(t.string, 2), dotnet.multiArray(t.string, 2)]),
  'a shared Stack': oneWay(thenLeaves([pile, pile], [dotnet.stack(t.string), dotnet.stack(t.string)])),
  'a shared object as a map': twice(make(Sparse, { b: 'b', f: 3 }), Sparse, omitting),
  'references with wide ids': linked([...many, many[126], many[127], many[299]], t.array(Link)),
  'a cycle of one': linked(loop, Link),
  'a cycle through a list': linked(parent, Link),
};

const READINGS = readings({
  'a native Guid': agrees(dotnet.guid, nerdbank),
  'a Guid as text': differs({ hex: 'd802 00112233445566778899aabbccddeeff' }, dotnet.guid, nerdbank),
  'a decimal as text': agrees(dotnet.decimal, nerdbank),
  'a native decimal': agrees(dotnet.decimal, nerdbank),
  'a BigInteger as a bin': agrees(t.bigint, nerdbank),
  'an Int128 as a bin': agrees(dotnet.int128, nerdbank),
  'a UInt128 as a bin': agrees(dotnet.uint128, nerdbank),
  'a map with an unknown key': agrees(Keyed, nerdbank),
  'a repeated member': agrees(Keyed, nerdbank),
  'unknown members that are kept': agrees(Keeping, nerdbank),
  'an unknown alias': agrees(Beast, named),
  'an enum name in another case': differs('TYPE_MISMATCH', t.enum(Color), byName),
  'a reference to nothing': agrees(Link, { ...nerdbank, ...references }),
});

export const NERDBANK: Cases = { ...VALUES, ...OBJECTS, ...SHARED, ...READINGS };

import {
  deserialize,
  Extension,
  IgnoreMember,
  Key,
  MessagePackObject,
  MessagePackWriter,
  Migrate,
  serialize,
  type SerializerOptions,
  t,
  Typeless,
  TypelessContractlessStandardResolver,
} from 'classpack';
import { Circle, make, Point } from '../interop/cases/models';
import { GUID } from '../interop/cases/samples';
import { TYPELESS_CLASSES } from '../interop/cases/typeless';
import { loadFixtures } from '../interop/fixture-files';
import { onBothPaths } from '../support/both-paths';
import { bytes, hex } from '../support/hex';
import { thrown } from '../support/thrown';

@MessagePackObject({ typeName: 'Shop.Basket, Shop', aliases: ['Shop.Cart, Shop'] })
class Basket {
  @Key(0, t.int32) count = 0;
  @Key(1, t.typeless) extra: unknown = null;
  @IgnoreMember() secret = 'hidden';
}

let constructed = 0;

class Unregistered {
  id = ++constructed;
}

/** An ext 100 with the name, and the value's bytes. */
function named(name: string | number, value: string) {
  const writer = new MessagePackWriter();
  writer.writeExtension(100, Uint8Array.of(...serialize(name), ...bytes(value)));
  return writer.toBytes();
}

const list = (element: string) => `System.Collections.Generic.List\`1[[${element}]], mscorlib`;
const fixtures = loadFixtures('messagepack-csharp');

onBothPaths((standard) => {
  const serializer = standard.with({ resolver: TypelessContractlessStandardResolver });
  const read = (data: Uint8Array, options: SerializerOptions = {}) => serializer.with(options).deserialize(data);
  const basket = make(Basket, { count: 2 });

  test('a class is its name followed by its value, at the root and in a typeless member', () => {
    expect(serializer.serialize(basket)).toEqual(named('Shop.Basket, Shop', '92 02 c0'));
    const outer = make(Basket, { extra: basket });
    expect(hex(standard.serialize(outer))).toBe(`92 00 ${hex(named('Shop.Basket, Shop', '92 02 c0'))}`);
    expect(standard.clone(outer)).toStrictEqual(outer);
  });

  test('plain values, Map, Set, Date and bigint come back as they were, at any depth', () => {
    const value = {
      numbers: [1, -0, 0.5, 2 ** 31, 1n, 2n ** 63n, -(2n ** 100n)],
      dates: [new Date(-1), new Date(8.64e15)],
      map: new Map<unknown, unknown>().set('a', new Set([basket])).set(1n, null),
      rest: [true, 'text', Uint8Array.of(1), new Extension(7, Uint8Array.of(1))],
    };
    expect(serializer.deserialize(serializer.serialize(value))).toStrictEqual(value);
  });

  test.each([
    ['an alias', 'Shop.Cart, Shop'],
    [
      'another version, culture and key',
      'Shop.Cart, Shop, Version=9.1.0.0, Culture=de-DE, PublicKeyToken=b77a5c561934e089',
    ],
  ])('a renamed class is read under %s', (_, name) => {
    expect(read(named(name, '92 02 c0'))).toStrictEqual(basket);
  });

  test('a name that is registered without an assembly matches any, and one with an assembly only that', () => {
    expect(
      read(named('Any.Thing, Other, Version=1.0.0.0', '90'), { knownTypes: { 'Any.Thing': Point } }),
    ).toBeInstanceOf(Point);
    expect(thrown(() => read(named('Shop.Basket, Other', '90'))).code).toBe('TYPE_MISMATCH');
  });

  test('mscorlib and System.Private.CoreLib are the same library', () => {
    const knownTypes = { 'A.Of`1[[System.Int32, System.Private.CoreLib]], A': Point };
    expect(read(named('A.Of`1[[System.Int32, mscorlib, Version=4.0.0.0]], A', '90'), { knownTypes })).toBeInstanceOf(
      Point,
    );
  });

  test('knownTypes registers undecorated classes, by their own name or a given one', () => {
    class Local {
      size = 3;
    }
    for (const [knownTypes, name] of [
      [[Local], 'Local'],
      [{ Other: Local }, 'Other'],
    ] as const) {
      const data = serializer.with({ knownTypes }).serialize(new Local());
      expect(data).toEqual(named(name, '81 a4 73697a65 03'));
      expect(read(data, { knownTypes })).toStrictEqual(new Local());
    }
  });

  test('typeIds stores a number, and still reads the name', () => {
    const typeIds = { 7: Basket };
    expect(serializer.with({ typeIds }).serialize(basket)).toEqual(bytes('d6 64 07 92 02 c0'));
    expect([named(7, '92 02 c0'), serializer.serialize(basket)].map((data) => read(data, { typeIds }))).toStrictEqual([
      basket,
      basket,
    ]);
    expect(thrown(() => read(named(8, '90'), { typeIds })).code).toBe('TYPE_MISMATCH');
  });

  test.each([
    'Unregistered',
    'Unregistered[]',
    list('Unregistered'),
    'constructor',
    '__proto__',
    'Object',
    'System.Diagnostics.Process, System',
    'System.Int32[,]',
    'System.Collections.Generic.List`1[[System.Int32],[System.Int32]]',
    'System.Collections.Generic.List`1[[]]',
    `System.Int32${'[]'.repeat(13)}`,
    '[['.repeat(50_000),
  ])('the name %# is an error, and constructs nothing', (name) => {
    const before = constructed;
    expect(thrown(() => read(named(name, '91 80')))).toMatchObject({
      code: 'TYPE_MISMATCH',
      expected: 'a registered type name',
    });
    expect(constructed).toBe(before);
  });

  test.each([
    ['an unregistered class', () => new Unregistered(), 'CONTRACT'],
    ['an ext with our code', () => new Extension(100, bytes('00')), 'CONTRACT'],
    ['a function', () => () => 1, 'TYPE_MISMATCH'],
    ['a symbol', () => Symbol.for('a'), 'TYPE_MISMATCH'],
    ['an invalid Date', () => new Date(NaN), 'TYPE_MISMATCH'],
  ])('%s is not written', (_, build, code) => {
    expect(thrown(() => serializer.serialize({ a: [build()] }))).toMatchObject({ code, path: '$.a[0]' });
  });

  test('a value must fill its ext exactly', () => {
    expect(thrown(() => read(named('Shop.Cart, Shop', '90 00'))).code).toBe('FORMAT');
    expect(thrown(() => read(Uint8Array.of(...named('Shop.Cart, Shop', '91'), 1))).code).toBe('FORMAT');
  });

  test('a declared length is not trusted, and nesting is bounded', () => {
    expect(thrown(() => read(named(list('System.Int32'), 'dd 00ffffff'))).code).toBe('TRUNCATED');
    let deep = bytes('c0');
    for (let level = 0; level < 300; level++) deep = named('System.Object[]', `91 ${hex(deep)}`);
    expect(thrown(() => read(deep)).code).toBe('LIMIT');
  });

  test('a DateTime beyond the year 9999 is refused', () => {
    expect(thrown(() => read(named('System.DateTime', 'cf 3fffffffffffffff'))).code).toBe('TYPE_MISMATCH');
  });

  test('names beyond those that are cached are still read', () => {
    const values = Array.from({ length: 300 }, (_, index) =>
      serializer.deserialize(named(`System.Int32[], v${index}`, '91 05')),
    );
    expect(values).toEqual(Array(300).fill([5]));
  });

  const point = make(Point, { x: 1, y: 2 });

  test.each<[string, unknown]>([
    ['short', 1],
    ['long', 1n],
    ['Guid', GUID],
    ['decimal', '1.50'],
    ['BigInteger', 128n],
    ['DateTime', new Date('2024-02-29T10:00:00.123Z')],
    ['bare object', {}],
    ['class with int keys', point],
    ['class array', [point, null]],
    ['union array', [make(Circle, { radius: 2 })]],
    ['jagged array', [[1], []]],
    ['byte array array', [Uint8Array.of(1)]],
    ['object array', [1.5, 'a', point]],
    ['List of nullable int', [1, null]],
    ['List of class', [point]],
    ['List without a version', [point]],
    ['HashSet', new Set(['a'])],
    ['Queue', ['a', 'b']],
    ['Dictionary of class', new Map([['a', point]])],
    ['Dictionary of lists', new Map([[1, [point]]])],
    ['Dictionary of objects', new Map([[1.5, 'a']])],
    ['and compressed', Array(30).fill(point)],
  ])("C#'s typeless %s is read", (name, value) => {
    expect(read(bytes(fixtures.get(`typeless ${name}`)!), { knownTypes: TYPELESS_CLASSES })).toStrictEqual(value);
  });

  test("an error for one of .NET's own types says where to find it", () => {
    expect(thrown(() => read(bytes(fixtures.get('typeless Stack')!))).message).toContain('classpack/dotnet');
  });
});

test('Typeless needs neither a type nor a serializer, and untyped reading leaves its ext alone', () => {
  const data = Typeless.serialize([new Basket()]);
  expect(Typeless.deserialize(data)).toStrictEqual([new Basket()]);
  expect(deserialize(data)).toEqual([expect.any(Extension)]);
});

test('two classes with one name are an error, unless knownTypes picks one or one migrates from the other', () => {
  @MessagePackObject({ typeName: 'Twin' })
  class First {}
  @MessagePackObject({ typeName: 'Twin' })
  class Second {}
  expect(thrown(() => Typeless.deserialize(named('Twin', '90'))).code).toBe('CONTRACT');
  const options = { knownTypes: [Second] };
  expect(Typeless.deserialize(named('Twin', '90'), options)).toBeInstanceOf(Second);
  expect(thrown(() => Typeless.serialize(new First(), options)).message).toContain('shares its type name');

  @MessagePackObject({ typeName: 'Evolving' })
  class Old {}
  @MessagePackObject({ typeName: 'Evolving', version: 2, versionKey: 0 })
  @Migrate(1, Old, () => new Current())
  class Current {}
  expect(Typeless.deserialize(named('Evolving', '90'))).toBeInstanceOf(Current);
});

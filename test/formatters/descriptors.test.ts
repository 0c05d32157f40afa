import {
  ContractError,
  EnumAsStringResolver,
  CompositeResolver,
  Key,
  MessagePackObject,
  StandardResolver,
  t,
  Timestamp,
  type TypeRef,
} from 'classpack';
import { onBothPaths } from '../support/both-paths';
import { bytes, hex } from '../support/hex';
import { thrown } from '../support/thrown';

enum Color {
  Red = 1,
  Blue = 300,
}
enum Size {
  Small = 's',
}

type Row = [name: string, type: TypeRef, value: unknown, bytes: string];

const STORED: Row[] = [
  ['true', t.boolean, true, 'c3'],
  ['text', t.string, 'é', 'a2 c3 a9'],
  ['bytes', t.bytes, Uint8Array.of(7), 'c4 01 07'],
  ['a whole number', t.number, 200, 'cc c8'],
  ['a number past 32 bits', t.number, 5e9, 'cf 00 00 00 01 2a 05 f2 00'],
  ['-0', t.number, -0, 'cb 80 00 00 00 00 00 00 00'],
  ['2^53', t.number, 2 ** 53, 'cb 43 40 00 00 00 00 00 00'],
  ['infinity', t.number, Infinity, 'cb 7f f0 00 00 00 00 00 00'],
  ['the least int8', t.int8, -128, 'd0 80'],
  ['the greatest uint8', t.uint8, 255, 'cc ff'],
  ['the greatest int16', t.int16, 32_767, 'cd 7f ff'],
  ['the greatest uint16', t.uint16, 65_535, 'cd ff ff'],
  ['the greatest int32', t.int32, 2 ** 31 - 1, 'ce 7f ff ff ff'],
  ['the greatest uint32', t.uint32, 2 ** 32 - 1, 'ce ff ff ff ff'],
  ['the least safe integer', t.safeInt, 1 - 2 ** 53, 'd3 ff e0 00 00 00 00 00 01'],
  ['a float32', t.float32, 1.5, 'ca 3f c0 00 00'],
  ['a whole float64', t.float64, 2, 'cb 40 00 00 00 00 00 00 00'],
  ['a float64 that no float32 holds', t.float64, 0.1, 'cb 3f b9 99 99 99 99 99 9a'],
  ['a small int64', t.int64, 5n, '05'],
  ['an int64 past 32 bits', t.int64, 5_000_000_000n, 'cf 00 00 00 01 2a 05 f2 00'],
  ['an int64 past 2^53', t.int64, 2n ** 53n + 1n, 'cf 00 20 00 00 00 00 00 01'],
  ['the greatest uint64', t.uint64, 2n ** 64n - 1n, 'cf ff ff ff ff ff ff ff ff'],
  ['a small bigint', t.bigint, -1n, 'ff'],
  ['a bigint of 2^64', t.bigint, 2n ** 64n, 'c4 09 00 00 00 00 00 00 00 00 01'],
  ['a bigint of 2^71', t.bigint, 2n ** 71n, 'c4 0a 00 00 00 00 00 00 00 00 80 00'],
  ['a bigint of -2^71', t.bigint, -(2n ** 71n), 'c4 09 00 00 00 00 00 00 00 00 80'],
  ['a date', t.date, new Date(1000), 'd6 ff 00 00 00 01'],
  ['a date before 1970', t.date, new Date(-1), 'c7 0c ff 3b 8b 87 c0 ff ff ff ff ff ff ff ff'],
  ['a timestamp', t.timestamp, new Timestamp(1, 1), 'd7 ff 00 00 00 04 00 00 00 01'],
  ['a URL', t.url, new URL('a:b'), 'a3 61 3a 62'],
  ['a regular expression', t.regexp, /a/gi, '92 a1 61 a2 67 69'],
  ['a registered symbol', t.symbol, Symbol.for('a'), 'a1 61'],
  ['raw bytes', t.raw, bytes('92 cc 01 c0'), '92 cc 01 c0'],
  ['a typed array', t.typedArray(Int16Array), Int16Array.of(1, -2), 'c4 04 01 00 fe ff'],
  ['a Buffer', Buffer, Buffer.from([7]), 'c4 01 07'],
  ['a tuple', t.tuple(t.int8, t.string), [1, 'x'], '92 01 a1 78'],
  ['a long tuple', t.tuple(...Array(16).fill(t.int8)), Array(16).fill(1), `dc 00 10${' 01'.repeat(16)}`],
  ['a long array', t.array(t.int8), Array(16).fill(1), `dc 00 10${' 01'.repeat(16)}`],
  ['a Set', t.set(t.int8), new Set([2, 1]), '92 02 01'],
  ['a Map with string keys', t.map(t.string, t.int8), new Map([['k', 7]]), '81 a1 6b 07'],
  ['a Map with int keys', t.map(t.int32, t.string), new Map([[3, 'x']]), '81 03 a1 78'],
  [
    'a Map of Maps with tuple keys',
    t.map(t.tuple(t.int8), t.map(t.int8, t.int8)),
    new Map([[[1], new Map([[2, 3]])]]),
    '81 91 01 81 02 03',
  ],
  ['a record', t.record(t.boolean), { a: false }, '81 a1 61 c2'],
  ['null', t.nullable(t.string), null, 'c0'],
  ['undefined', t.optional(t.string), undefined, 'c0'],
  ['a numeric enum', t.enum(Color), Color.Blue, 'cd 01 2c'],
  ['a string enum', t.enum(Size), Size.Small, 'a1 73'],
  ['a case of a union', t.union({ 0: t.string, 1: t.int8 }), 5, '92 01 05'],
  ['plain data', t.any, { a: [1, null] }, '81 a1 61 92 01 c0'],
];

const REFUSED_VALUES: [TypeRef, unknown][] = [
  [t.boolean, 1],
  [t.string, 1],
  [t.string, null],
  [t.number, '1'],
  [t.number, 1n],
  [t.int8, 128],
  [t.uint8, -1],
  [t.uint8, 256],
  [t.int16, 32_768],
  [t.int32, 2 ** 31],
  [t.int32, 1.5],
  [t.int32, -0],
  [t.uint32, 2 ** 32],
  [t.safeInt, 2 ** 53],
  [t.float64, '1'],
  [t.int64, 1],
  [t.int64, 2n ** 63n],
  [t.uint64, -1n],
  [t.bigint, 1],
  [t.date, 0],
  [t.url, 'a:b'],
  [t.regexp, 'a'],
  [t.symbol, Symbol('a')],
  [t.raw, bytes('01 02')],
  [t.typedArray(Int16Array), Uint16Array.of(1)],
  [t.array(t.int8), new Set()],
  [t.array(t.int8), new (class List extends Array {})()],
  [t.tuple(t.int8), [1, 2]],
  [t.tuple(t.int8), 1],
  [t.set(t.int8), []],
  [t.map(t.int8, t.int8), {}],
  [t.record(t.int8), new Map()],
  [t.enum(Color), 2],
  [t.enum(Color), 'Red'],
];

const REFUSED_BYTES: [TypeRef, string][] = [
  [t.boolean, 'a2 6e 6f'],
  [t.boolean, '01'],
  [t.string, 'c4 00'],
  [t.string, 'c0'],
  [t.bytes, 'a0'],
  [t.number, 'cf 00 20 00 00 00 00 00 01'],
  [t.int8, 'cc 80'],
  [t.uint8, 'ff'],
  [t.int16, 'cd 80 00'],
  [t.int32, 'ce 80 00 00 00'],
  [t.int32, 'ca 3f 80 00 00'],
  [t.float64, 'cf 00 20 00 00 00 00 00 01'],
  [t.float32, 'cb 7f ef ff ff ff ff ff ff'],
  [t.float64, 'c3'],
  [t.int64, 'cf 80 00 00 00 00 00 00 00'],
  [t.int64, 'a0'],
  [t.uint64, 'ff'],
  [t.date, 'd4 01 00'],
  [t.url, 'a1 61'],
  [t.regexp, '92 a1 28 a0'],
  [t.regexp, '91 a0'],
  [t.typedArray(Int16Array), 'c4 01 00'],
  [t.array(t.int8), '80'],
  [t.tuple(t.int8), '92 01 02'],
  [t.record(t.int8), '90'],
  [t.enum(Color), '02'],
  [t.enum(Color), 'a3 72 65 64'],
];

onBothPaths((serializer) => {
  // Inside an array, generated code handles the value itself where it can.
  test.each(STORED)('%s is stored as expected, alone and in an array', (_, type, value, expected) => {
    expect(hex(serializer.serialize(value, type))).toBe(expected);
    expect(serializer.deserialize(bytes(expected), type)).toEqual(value);
    expect(hex(serializer.serialize([value], t.array(type)))).toBe(`91 ${expected}`);
    expect(serializer.deserialize(bytes(`91 ${expected}`), t.array(type))).toEqual([value]);
  });

  test.each(REFUSED_VALUES)('%j refuses to write %p', (type, value) => {
    expect(thrown(() => serializer.serialize([value], t.array(type)))).toMatchObject({
      code: 'TYPE_MISMATCH',
      path: '$[0]',
    });
  });

  test.each(REFUSED_BYTES)('%j refuses to read %s', (type, input) => {
    const error = thrown(() => serializer.deserialize(bytes(`91 ${input}`), t.array(type)));
    expect(error).toMatchObject({ code: 'TYPE_MISMATCH', path: '$[0]', offset: 1 });
  });

  test('a Map of Maps holds instances', () => {
    @MessagePackObject()
    class Seat {
      @Key(0, t.int8) row = 7;
    }
    const type = t.map(t.string, t.map(t.int8, Seat));
    const seats = new Map([['k', new Map([[1, new Seat()]])]]);
    expect(hex(serializer.serialize(seats, type))).toBe('81 a1 6b 81 01 91 07');
    expect(serializer.deserialize(bytes('81 a1 6b 81 01 91 07'), type)).toStrictEqual(seats);
  });

  test('a class is told from a function that returns one, whatever their names', () => {
    const nameless = (() => class {})();
    MessagePackObject()(nameless);
    const Capitalized = () => nameless;
    for (const type of [nameless, Capitalized])
      expect(serializer.deserialize(bytes('90'), type)).toBeInstanceOf(nameless);
  });

  test('floats read ints that they hold exactly, and either width', () => {
    const input = bytes('93 05 cf 00 40 00 00 00 00 00 00 ca 3f c0 00 00');
    expect(serializer.deserialize(input, t.array(t.float64))).toEqual([5, 2 ** 54, 1.5]);
  });

  test('an enum reads values and names, whichever it writes', () => {
    const byName = serializer.with({
      resolver: CompositeResolver.create({ resolvers: [EnumAsStringResolver, StandardResolver] }),
    });
    const colors = t.array(t.enum(Color));
    expect(hex(byName.serialize([Color.Red], colors))).toBe('91 a3 52 65 64');
    for (const reader of [serializer, byName])
      expect(reader.deserialize(bytes('92 01 a3 52 65 64'), colors)).toEqual([1, 1]);
  });

  test("an enum whose names are each other's values comes back as written", () => {
    const crossed = t.enum({ A: 'B', B: 'A' });
    const byName = serializer.with({ resolver: EnumAsStringResolver });
    for (const codec of [serializer, byName]) expect(codec.clone('A', crossed)).toBe('A');
  });

  test.each<[TypeRef, string]>([
    [t.set(t.int8), '92 01 01'],
    [t.map(t.int8, t.int8), '82 01 01 01 02'],
    [t.record(t.int8), '82 a1 61 01 a1 61 02'],
    [t.any, '82 a1 61 01 a1 61 02'],
    [t.any, '83 a1 61 01 02 02 a1 61 02'],
  ])('%j refuses the repeated key in %s', (type, input) => {
    expect(thrown(() => serializer.deserialize(bytes(input), type))).toMatchObject({
      code: 'FORMAT',
      message: expect.stringContaining('twice'),
    });
  });

  const byKeys = (...keys: unknown[]) => new Map(keys.map((key) => [key, 0]));
  const halves = { 'a\ud800': 0, 'a\udc00': 0 };

  test.each<[string, TypeRef | undefined, unknown]>([
    ['rounded floats', t.set(t.float32), new Set([0.1, 0.1 + 1e-12])],
    ['nullable floats', t.map(t.nullable(t.float32), t.int8), byKeys(null, 0, -1e-60)],
    ['null and undefined', t.set(t.any), new Set([null, undefined])],
    ['lone surrogates in a Set', t.set(t.string), new Set(['\ufffd', '\ud800'])],
    ['lone surrogates in a record', t.record(t.int8), halves],
    ['lone surrogates in plain data', undefined, halves],
    ['lone surrogates in typeless data', t.typeless, halves],
    ['an untyped number and bigint', undefined, byKeys(1, 1n)],
  ])('keys that would come back as one are not written: %s', (_, type, value) => {
    for (const codec of [serializer, serializer.with({ preserveReferences: true, internStrings: true })]) {
      expect(thrown(() => codec.serialize(value, type))).toMatchObject({
        code: 'TYPE_MISMATCH',
        path: '$',
        expected: 'keys that stay apart when stored',
      });
    }
  });

  test('the old spec reads untyped bytes as text, so a key is not written as both', () => {
    expect(() => serializer.with({ oldSpec: true }).serialize(byKeys('a', bytes('61')))).toThrow('two that become');
  });

  test('keys that change but stay apart are written', () => {
    expect(serializer.clone({ '\ud800': 1, b: 2 }, t.record(t.int8))).toEqual({ '\ufffd': 1, b: 2 });
    expect(serializer.clone(new Set([0.1, 0.2]), t.set(t.float32))).toEqual(new Set([0.1, 0.2].map(Math.fround)));
    expect(serializer.clone(byKeys(1, 1n), t.typeless)).toEqual(byKeys(1, 1n));
  });

  test('__proto__, constructor and prototype survive as data keys', () => {
    const counts = JSON.parse('{"__proto__": {"a": 1}, "constructor": 2, "prototype": 3}');
    for (const type of [undefined, t.record(t.any)]) {
      const again = serializer.deserialize(serializer.serialize(counts, type), type) as object;
      expect(Object.entries(again)).toEqual(Object.entries(counts));
      expect(Object.getPrototypeOf(again)).toBe(Object.prototype);
    }
  });

  test('a typed array that is a view is written without its neighbours', () => {
    expect(hex(serializer.serialize(Uint16Array.of(1, 2, 3).subarray(1, 2), t.typedArray(Uint16Array)))).toBe(
      'c4 02 02 00',
    );
  });

  test.each([[5], [{}], [{ kind: 'list' }], [t.array(undefined as never)], [t.enum(null as never)], [() => null]])(
    '%p is not a type',
    (type) => {
      expect(() => serializer.serialize(1 as never, type as never)).toThrow(ContractError);
    },
  );
});

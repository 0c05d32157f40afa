import { runInNewContext } from 'node:vm';
import { deserialize, Extension, Key, MessagePackObject, serialize, Timestamp } from 'classpack';
import { onBothPaths } from '../support/both-paths';
import { bytes, hex } from '../support/hex';
import { thrown } from '../support/thrown';

@MessagePackObject()
class Customer {
  @Key(0) name = 'x';
}

@MessagePackObject()
class Order {
  @Key(4) buyer: unknown;
}

const orderWith = (buyer: unknown) => Object.assign(new Order(), { buyer });

describe('with no type', () => {
  test('integers are numbers up to 2^53 and bigints beyond', () => {
    const input = bytes('93 d3 00 00 00 00 00 00 00 05 cf 00 1f ff ff ff ff ff ff cf 00 20 00 00 00 00 00 00');
    expect(deserialize(input)).toEqual([5, 2 ** 53 - 1, 2n ** 53n]);
  });

  test.each(['81 03 a1 78', '83 a1 62 01 a1 31 02 03 04', 'd5 07 01 02', '91 c7 03 64 01 02 03'])(
    '%s is written back as it was read',
    (input) => {
      expect(hex(serialize(deserialize(bytes(input))))).toBe(input);
    },
  );

  test('a map is a Map once a key is not a string, and an unknown ext is an Extension', () => {
    expect(deserialize(bytes('81 03 d4 07 01'))).toEqual(new Map([[3, new Extension(7, bytes('01'))]]));
  });

  test('a Map, a Set, a bigint and an instance are written as what they hold', () => {
    expect(hex(serialize([new Map([['k', 7]]), new Set([1]), 2n, new Customer()]))).toBe(
      '94 81 a1 6b 07 91 01 02 91 a1 78',
    );
  });

  test('values from another realm are written like our own', () => {
    const source = '({ a: [1], b: new Map([[1, 2]]), c: new Date(0), d: new Uint8Array(1), e: new Set([1]) })';
    const ours = { a: [1], b: new Map([[1, 2]]), c: new Date(0), d: new Uint8Array(1), e: new Set([1]) };
    expect(hex(serialize(runInNewContext(source)))).toBe(hex(serialize(ours)));
  });

  test.each([
    ['a function', () => 1],
    ['a symbol', Symbol('a')],
    ['a WeakMap', new WeakMap()],
    ['a promise', Promise.resolve()],
    ['an error', new Error('x')],
    ['an ArrayBuffer', new ArrayBuffer(1)],
    ['a boxed number', Object(1)],
    ['a subclass of Map', new (class Table extends Map {})()],
    ['an object that inherits its data', Object.create({ a: 1 })],
    ['a bigint past 64 bits', 2n ** 64n],
    ['an ext that would read as a date', new Extension(-1, new Uint8Array(4))],
  ])('%s is refused, never written as {}', (_, value) => {
    expect(thrown(() => serialize({ a: value })).path).toBe('$.a');
    expect(thrown(() => serialize(value)).code).toMatch(/CONTRACT|TYPE_MISMATCH/);
  });

  test('an ext that would read as an LZ4 envelope is refused only where it would', () => {
    const [block, sizes] = [new Extension(99, bytes('01')), new Extension(98, bytes('01'))];
    for (const value of [block, [sizes]]) expect(thrown(() => serialize(value)).code).toBe('CONTRACT');
    for (const value of [sizes, [block], [1, sizes]]) expect(deserialize(serialize(value))).toEqual(value);
  });
});

onBothPaths((serializer) => {
  test.each([
    ['x'],
    [-1.5],
    [300],
    [true],
    [[1, { a: null }]],
    [new Date(5)],
    [bytes('01')],
    [2n ** 60n],
    [new Map([[1, 'a']])],
  ])('a member with no type holds %p', (buyer) =>
    expect(serializer.clone(orderWith(buyer))).toStrictEqual(orderWith(buyer)),
  );

  test('a member with no type refuses an instance, and says what to add', () => {
    expect(thrown(() => serializer.serialize(orderWith(new Customer())))).toMatchObject({
      code: 'CONTRACT',
      path: 'Order.buyer',
      message: expect.stringMatching(
        /^Order\.buyer:? holds a Customer but has no type\. Add one: @Key\(4, \(\) => Customer\)$/,
      ),
    });
  });

  test.each([
    [[new Customer()], 't.array(() => Customer)'],
    [{ a: new Customer() }, 't.record(() => Customer)'],
    [new Set(['a']), 't.set(t.string)'],
    [new Map([['a', bytes('')]]), 't.map(t.string, t.bytes)'],
    [new Set([1, 'a']), 't.set(t.typeless)'],
    [5n, 't.int64'],
    [2n ** 64n, 't.bigint'],
    [new Timestamp(1, 1), 't.timestamp'],
    [new Float32Array(1), 't.typedArray(Float32Array)'],
    [/a/, 't.regexp'],
    [new DataView(new ArrayBuffer(1)), 't.bytes /* on a Uint8Array of it */'],
  ])('a member with no type refuses %p, which would come back as something else', (buyer, descriptor) => {
    expect(thrown(() => serializer.serialize(orderWith(buyer))).message).toContain(`@Key(4, ${descriptor})`);
  });
});

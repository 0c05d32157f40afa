import { encode } from '@msgpack/msgpack';
import {
  AfterDeserialize,
  CompositeResolver,
  ContractlessStandardResolver,
  IgnoreMember,
  Key,
  MessagePackFormatter,
  MessagePackObject,
  MessagePackSerializer,
  Migrate,
  SerializationConstructor,
  StandardResolver,
  t,
  Union,
} from 'classpack';
import fc from 'fast-check';
import { onBothPaths } from '../../support/both-paths';
import { bytes } from '../../support/hex';
import { randomInstance } from '../../support/random-models';
import { thrown } from '../../support/thrown';

let linesMade = 0;

@MessagePackObject()
class Line {
  @Key(0, t.string) sku!: string;
  @Key(2, t.int32) quantity = 1;
  @Key(3, t.nullable(t.string)) note: string | null = 'none';

  constructor() {
    linesMade++;
  }
}

@MessagePackObject({ keyAsPropertyName: true })
class Order {
  @Key('id', t.int32, { aliases: ['number'] }) id = 0;
  @Key('lines', t.array(Line)) lines: Line[] = [];
  @Key('gift', t.nullable(Line)) gift: Line | null = null;
  @Key('size', t.tuple(t.int32, t.string)) size: [number, string] = [9, 'cm'];
  @Key('stock', t.map(t.int64, Line)) stock = new Map<bigint, Line>();
  @Key('tags', t.record(t.string)) tags: Record<string, string> = {};
  extraData: any = undefined;
}

const plain = new MessagePackSerializer();
const at = (data: unknown, type, path: unknown[], serializer = plain) =>
  serializer.deserializeAt(encode(data), type, path as never);

onBothPaths((serializer) => {
  const order = Object.assign(new Order(), {
    id: 7,
    lines: ['a', 'b', 'c'].map((sku, quantity) => Object.assign(new Line(), { sku, quantity })),
    stock: new Map([[5n, Object.assign(new Line(), { sku: 's' })]]),
    tags: { colour: 'red' },
    extraData: { list: [1, new Map([[2, 'two']])] },
  });
  const data = serializer.serialize(order);

  test('a path leads through classes, arrays, tuples, maps, records and plain data', () => {
    expect(serializer.deserializeAt(data, Order, ['id'])).toBe(7);
    expect(serializer.deserializeAt(data, Order, ['lines', 2, 'sku'])).toBe('c');
    expect(serializer.deserializeAt(data, Order, ['lines', 1])).toStrictEqual(order.lines[1]);
    expect(serializer.deserializeAt(data, Order, ['size', 1])).toBe('cm');
    expect(serializer.deserializeAt(data, Order, ['stock', 5n, 'sku'])).toBe('s');
    expect(serializer.deserializeAt(data, Order, ['tags', 'colour'])).toBe('red');
    expect(serializer.deserializeAt(data, Order, ['extraData', 'list', 1, 2])).toBe('two');
    expect(serializer.deserializeAt(data, t.any, ['lines', 0, 0])).toBe('a');
    expect(serializer.deserializeAt(data, Order, [])).toStrictEqual(order);
  });

  test('what lies off the path is not built', () => {
    linesMade = 0;
    serializer.deserializeAt(data, Order, ['id']);
    expect(linesMade).toBe(0);
    serializer.deserializeAt(data, Order, ['lines', 1, 'sku']);
    expect(linesMade).toBe(1);
  });

  test.each([
    [['lines', 3, 'sku']],
    [['lines', -1]],
    [['lines', 'length']],
    [['gift', 'sku']],
    [['stock', 5]],
    [['tags', 'toString']],
    [['extraData', 'list', 0, 0]],
    [['id', 'toFixed']],
    [['constructor']],
    [['__proto__']],
    [['nothing']],
    [[0]],
  ])('%j leads nowhere, and gives undefined', (path) => {
    expect(serializer.deserializeAt(data, Order, path as never)).toBeUndefined();
  });

  test('every path into a random model gives what a whole read has there', () => {
    function* pathsInto(value, path: unknown[] = []) {
      yield [path, value];
      if (typeof value !== 'object' || !value || ArrayBuffer.isView(value) || value instanceof Set) return;
      const entries = value instanceof Map || Array.isArray(value) ? value.entries() : Object.entries(value);
      for (const [step, child] of entries) yield* pathsInto(child, [...path, step]);
    }
    fc.assert(
      fc.property(randomInstance, ({ type, value }) => {
        const message = serializer.serialize(value as never, type);
        for (const [path, expected] of pathsInto(serializer.deserialize(message, type))) {
          expect(serializer.deserializeAt(message, type, path as never)).toEqual(expected);
        }
      }),
      { seed: 4, numRuns: 200 },
    );
  });
});

test('aliases and naming policies find the member', () => {
  expect(at({ number: 4 }, Order, ['id'])).toBe(4);
  expect(at({ extra_data: [5] }, Order, ['extraData', 0], plain.with({ namingPolicy: 'snake_case' }))).toBe(5);
});

test('an absent or nil member follows the rules of a whole read', () => {
  expect(at(['a'], Line, ['quantity'])).toBe(1);
  expect(at(['a', null, null], Line, ['quantity'])).toBe(1);
  expect(at(['a'], Line, ['note'])).toBe('none');
  expect(at(['a', null, 1, null], Line, ['note'])).toBeNull();
  expect(at({}, Order, ['size', 0])).toBe(9);
  expect(at({ size: null }, Order, ['size', 0])).toBe(9);
  expect(at({ gift: ['g'] }, Order, ['gift', 'sku'])).toBe('g');
});

test.each<[string, string | object, unknown[]]>([
  ['a wrong type', { lines: [['a'], ['b', 0, 'x']] }, ['lines', 1, 'quantity']],
  ['a missing member', { lines: [[]] }, ['lines', 0, 'sku']],
  ['nil for a required member', { lines: [[null]] }, ['lines', 0, 'sku']],
  ['nil for an item', { lines: [null] }, ['lines', 0, 'sku']],
  ['a wrong container', { lines: {} }, ['lines', 0]],
  ['a tuple of another length', { size: [1] }, ['size', 0]],
  ['a member given twice', { id: 1, number: 2 }, ['id']],
  ['a key given twice', '81 a4 74616773 82 a1 61 a0 a1 61 a0', ['tags', 'a']],
])('%s on the path is the error of a whole read', (_, data, path) => {
  const message = typeof data === 'string' ? bytes(data) : encode(data);
  const whole = thrown(() => plain.deserialize(message, Order));
  const error = thrown(() => plain.deserializeAt(message, Order, path as never));
  expect([error.code, error.message]).toEqual([whole.code, whole.message]);
});

test('a value of a wrong type off the path goes unseen', () => {
  expect(at({ lines: 'wrong', other: 1, id: 3 }, Order, ['id'])).toBe(3);
});

test('the input must still be exactly one value', () => {
  const read = (data: string) => thrown(() => plain.deserializeAt(bytes(data), Line, ['sku']));
  expect(read('93 a1 61 c0').code).toBe('TRUNCATED');
  expect(read('dd ff ff ff ff a1 61').code).toBe('TRUNCATED');
  expect(read('92 a1 61 c1').code).toBe('FORMAT');
  expect(read('91 a1 61 05')).toMatchObject({ code: 'EXTRA_DATA', value: 'a', offset: 3 });
});

test('a path that is not an array is refused', () => {
  expect(thrown(() => at({}, Order, 'id' as never)).code).toBe('TYPE_MISMATCH');
});

test('the options of the serializer hold', () => {
  const deep = { a: { b: { c: 'x'.repeat(200) } } };
  const packed = plain.with({ compression: 'lz4Block' }).serialize(deep);
  expect(plain.deserializeAt(packed, t.any, ['a', 'b', 'c'])).toBe(deep.a.b.c);
  expect(Object.isFrozen(at(deep, t.any, ['a'], plain.with({ freeze: true })))).toBe(true);
  expect(thrown(() => at(deep, t.any, ['a', 'b', 'c'], plain.with({ maxDepth: 2 }))).code).toBe('LIMIT');
  expect(thrown(() => at(deep, t.any, ['a', 'z'], plain.with({ maxBytes: 100 }))).code).toBe('LIMIT');
  const strict = plain.with({ unknownMembers: 'throw' });
  expect(thrown(() => at(['a', 5], Line, ['sku'], strict)).message).toContain('The member is unknown');
});

describe('a union', () => {
  @MessagePackObject()
  class Shape {
    @Key(0, t.string) name = '';
  }
  @MessagePackObject()
  class Circle extends Shape {
    @Key(1, t.number) radius = 0;
  }
  Union('circle', () => Circle)(Shape);
  const either = t.union({ 0: Shape, 1: Line });

  test('is entered by its tag, at any nesting', () => {
    expect(at(['circle', ['c', 'not read']], Shape, ['name'])).toBe('c');
    expect(at([null, ['base']], Shape, ['name'])).toBe('base');
    expect(at([0, ['circle', ['c', 2]]], either, ['radius'])).toBe(2);
    expect(at([1, ['a']], either, ['radius'])).toBeUndefined();
  });

  test.each([[[9, ['c']]], [[true, ['c']]], [['c']], [5]])('refuses %j', (data) => {
    expect(thrown(() => at(data, Shape, ['name'])).message).toContain('tag is missing');
  });
});

describe('where skipping could change the answer', () => {
  test('an old version is migrated, and a newer one refused', () => {
    @MessagePackObject({ version: 2, versionKey: 1 })
    @Migrate(1, (old: Price) => Object.assign(old, { cents: old.cents * 100 }))
    class Price {
      @Key(0, t.int32) cents = 0;
    }
    expect(at([5], Price, ['cents'])).toBe(500);
    expect(at([5, 1], Price, ['cents'])).toBe(500);
    expect(at([5, 2], Price, ['cents'])).toBe(5);
    expect(thrown(() => at([5, 3], Price, ['cents'])).code).toBe('VERSION');
  });

  test('hooks, factories, setters and getters run', () => {
    @MessagePackObject()
    class Hooked {
      @Key(0, t.int32) a = 0;
      @Key(1, t.int32) b = 0;
      @IgnoreMember() sum = 0;
      @AfterDeserialize() finish() {
        this.sum = this.a += this.b;
      }
    }
    @MessagePackObject()
    @SerializationConstructor('a', 'b')
    class Built {
      @Key(0, t.int32) a: number;
      @Key(1, t.int32) b: number;
      constructor(a: number, b: number) {
        this.a = a + b;
        this.b = b;
      }
    }
    @MessagePackObject()
    class WithSetter {
      @Key(0, t.int32) a = 0;
      @Key(1, t.int32) get b() {
        return 0;
      }
      set b(value: number) {
        this.a += value;
      }
      get twice() {
        return this.a * 2;
      }
      get broken() {
        throw new Error('no');
      }
      method() {}
    }
    for (const type of [Hooked, Built, WithSetter]) expect(at([1, 2], type, ['a'])).toBe(3);
    expect(at([1, 2], Hooked, ['sum'])).toBe(3);
    expect(at([1, 2], WithSetter, ['twice'])).toBe(6);
    expect(at([1, 2], WithSetter, ['method'])).toBeUndefined();
    expect(thrown(() => at([], WithSetter, ['broken']))).toMatchObject({
      code: 'USER_CODE',
      path: 'WithSetter.broken',
    });
  });

  test('formatters of members and of types are used, and length limits hold', () => {
    const reversed = {
      serialize() {},
      deserialize: (reader, context) => context.deserialize(reader).reverse(),
    };
    @MessagePackObject()
    class Lists {
      @Key(0, t.array(t.int32)) @MessagePackFormatter(reversed) own: number[] = [];
      @Key(1, t.array(t.int32), { maxLength: 2 }) short: number[] = [];
    }
    expect(at([[1, 2]], Lists, ['own', 0])).toBe(2);
    expect(thrown(() => at([[], [1, 2, 3]], Lists, ['short', 0])).code).toBe('LIMIT');
    const type = t.array(t.int8);
    const resolver = CompositeResolver.create({ formatters: [[type, reversed]], resolvers: [StandardResolver] });
    expect(at([1, 2], type, [0], plain.with({ resolver }))).toBe(2);
  });

  test('a formatter that keeps state sees the values before its own, once each', () => {
    const delta = t.custom<number>('delta', {
      serialize() {},
      deserialize: (reader, { state }) =>
        state.set('sum', reader.readInteger() + ((state.get('sum') as number) ?? 0)).get('sum') as number,
    });
    expect(at([10, 1, 2], t.array(delta), [2])).toBe(13);
    expect(plain.deserializeAt(encode([10, 1]), t.array(delta), [1], { state: new Map([['sum', 100]]) })).toBe(111);
  });

  test('a reference finds a value off the path', () => {
    const serializer = plain.with({ preserveReferences: true });
    const gift = Object.assign(new Line(), { sku: 'shared' });
    const data = serializer.serialize(Object.assign(new Order(), { lines: [gift], gift }));
    expect(serializer.deserializeAt(data, Order, ['gift', 'sku'])).toBe('shared');
  });

  test('a class without a contract is read whole', () => {
    class Loose {
      a = 1;
      b = 2;
    }
    expect(at({ a: 5 }, Loose, ['b'], plain.with({ resolver: ContractlessStandardResolver }))).toBe(2);
  });
});

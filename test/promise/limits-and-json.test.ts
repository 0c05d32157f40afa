import {
  ContractlessStandardResolver,
  deserialize,
  deserializeEither,
  Extension,
  fromJson,
  Key,
  MessagePackObject,
  MessagePackSerializer,
  serialize,
  surrogateFormatter,
  t,
  Timestamp,
  toJson,
  TypelessContractlessStandardResolver,
} from 'classpack';
import { thrown } from '../support/thrown';

describe('maxLength', () => {
  const holderOf = (type, maxLength: number) => {
    @MessagePackObject()
    class Holder {
      @Key(0, t.optional(type)) first?: any;
      @Key(1, t.optional(type), { maxLength }) value?: any;
    }
    return Holder;
  };
  const same = { to: (value) => value, from: (value) => value };

  test.each<[string, any, (length: number) => unknown]>([
    ['a union', t.union({ 0: t.string, 1: t.int32 }), (length) => 'x'.repeat(length)],
    [
      'a surrogate over a union',
      t.custom('Text', surrogateFormatter(t.union({ 0: t.string }), same)),
      (length) => 'x'.repeat(length),
    ],
    ['a type name', t.typeless, (length) => new Set(Array(length).keys())],
    ['base64', t.bytes, (length) => new Uint8Array(length)],
  ])('measures the value behind %s, in bytes and in JSON', (_, type, make) => {
    const [Limited, Roomy] = [holderOf(type, 1), holderOf(type, 2)];
    const fitting = Object.assign(new Limited(), { value: make(1) });
    expect(deserializeEither(toJson(serialize(fitting), Limited), Limited)).toEqual(fitting);
    expect(thrown(() => serialize(Object.assign(new Limited(), { value: make(2) }))).message).toContain(
      'has a length of 2',
    );
    const bytes = serialize(Object.assign(new Roomy(), { value: make(2) }));
    for (const input of [bytes, toJson(bytes, Roomy)])
      expect(thrown(() => deserializeEither(input, Limited)).code).toBe('LIMIT');
  });

  test.each<[any, unknown]>([
    [t.string, 'éé'],
    [t.typedArray(Float32Array), Float32Array.of(1)],
    [t.record(t.int32), { a: 1, b: 2, c: 3, d: 4 }],
  ])('measures a value behind a reference as its header would', (type, value) => {
    const serializer = new MessagePackSerializer({ preserveReferences: true, internStrings: true });
    const [Short, Roomy] = [holderOf(type, 3), holderOf(type, 4)];
    const bytes = serializer.serialize(Object.assign(new Roomy(), { first: value, value }));
    expect(serializer.deserialize(bytes, Roomy).value).toEqual(value);
    expect(thrown(() => serializer.deserialize(bytes, Short)).message).toContain('has a length of 4');
    expect(thrown(() => serializer.serialize(Object.assign(new Short(), { first: value, value }))).code).toBe('LIMIT');
  });
});

test('a few long strings that start alike are no attack', () => {
  const texts = new Set(Array.from({ length: 9 }, (_, index) => 'x'.repeat(17_000) + index));
  expect(new MessagePackSerializer({ maxBytes: 1024 * 1024 }).clone(texts, t.set(t.string))).toEqual(texts);
});

describe('JSON', () => {
  class Box {
    content: unknown = null;
  }
  const serializer = new MessagePackSerializer({ resolver: TypelessContractlessStandardResolver, knownTypes: [Box] });

  test.each<unknown>([
    5n,
    2n ** 63n,
    Uint8Array.of(1),
    NaN,
    -Infinity,
    new Date(8e15),
    new Timestamp(2n ** 60n, 1),
    new Extension(5, Uint8Array.of(1)),
    { $type: 'System.Int32', value: 5 },
  ])('keeps the typeless value %p, however deep', (value) => {
    const all = [value, { value }, new Set([value]), Object.assign(new Box(), { content: value })];
    const json = toJson(serializer.serialize(all), t.any, { serializer });
    expect(deserializeEither(json, t.any, { serializer })).toEqual(all);
  });

  test.each<[any, unknown]>([
    [t.any, 1],
    [t.typeless, true],
    [t.nullable(t.string), null],
  ])('refuses a key that would come back as a string', (keys, key) => {
    const type = t.map(keys, t.int32);
    const bytes = serialize(new Map([[key, 1]]), type);
    expect(thrown(() => toJson(bytes, type)).message).toContain('JSON would make it one');
    expect(toJson(bytes)).toBe(`{"${key}":1}`);
  });

  test('passes over the data of a retired int key', () => {
    @MessagePackObject({ retiredKeys: [1] })
    class Contact {
      @Key(0, t.int32) id = 0;
    }
    expect(deserialize(fromJson(toJson(serialize([1, 'fax']), Contact), Contact))).toEqual([1]);
  });
});

describe('advice', () => {
  class Decimal {
    constructor(readonly digits: string) {
      if (!digits) throw new Error('no value');
    }
  }
  const contractless = new MessagePackSerializer({ resolver: ContractlessStandardResolver });

  test('sends a class that cannot be built to a surrogate, and not to @Type or to the resolver in use', () => {
    class Price {
      amount?: unknown;
    }
    const price = Object.assign(new Price(), { amount: new Decimal('1.5') });
    expect(thrown(() => contractless.serialize(price)).message).toContain(
      '@MessagePackFormatter(surrogateFormatter(t.string, { to, from }))',
    );
    expect(thrown(() => contractless.serialize(new Error('x'))).message).toMatch(/for Error\. Give it a surrogate/);
  });

  test('tells two classes of one name apart', () => {
    const [One, Other] = [1, 2].map(() => class Order {});
    expect(thrown(() => contractless.serialize(new One!(), Other)).message).toContain('two classes of one name');
    expect(
      thrown(() => contractless.with({ knownTypes: [One!, Other!] }).serialize(new One!(), t.typeless)).message,
    ).toContain('knownTypes: { A: One, B: Other }');
    expect(contractless.with({ knownTypes: { A: One!, B: Other! } }).clone(new Other!(), t.typeless)).toBeInstanceOf(
      Other,
    );
  });

  test('lists the values of an enum, and not their names', () => {
    const State = t.enum({ Open: 'open', Paid: 2 });
    expect(thrown(() => serialize('Open' as never, State)).message).toContain('expected one of "open", 2');
    expect(thrown(() => deserialize(serialize(9), State)).message).toContain('expected one of "open", 2');
  });
});

test('with() keeps the extension codes that it is not given', () => {
  const moved = new MessagePackSerializer({ extensionCodes: { typeless: 7 } }).with({
    extensionCodes: { lz4Block: 8 },
  });
  expect(moved.options.extensionCodes).toEqual({ reference: 1, lz4BlockArray: 98, lz4Block: 8, typeless: 7 });
});

import {
  ContractlessStandardResolver,
  deserializeEither,
  Key,
  MessagePackObject,
  MessagePackSerializer,
  t,
} from 'classpack';
import fc from 'fast-check';
import { hex } from '../support/hex';

@MessagePackObject()
class Point {
  @Key('x', t.int32) x = 1;
  @Key('path', t.array(t.tuple(t.int8, t.set(t.int8)))) path: [number, Set<number>][] = [[1, new Set([2])]];
}

const eager = () => new MessagePackSerializer({ codegenAfter: 0 });

afterEach(() => jest.restoreAllMocks());

test('a type is compiled once it is hot, for writing and for reading apart', () => {
  const compile = jest.spyOn(globalThis, 'Function');
  const serializer = new MessagePackSerializer();
  const type = t.array(t.int8);
  for (let i = 0; i < 2000; i++) serializer.serialize([1], type);
  expect(compile).not.toHaveBeenCalled();
  for (let i = 0; i < 10; i++) serializer.clone([1], type);
  expect(compile).toHaveBeenCalledTimes(1);
});

test('a large value makes its type hot sooner', () => {
  const compile = jest.spyOn(globalThis, 'Function');
  const serializer = new MessagePackSerializer();
  for (let i = 0; i < 3; i++) serializer.serialize(new Array(120_000).fill(0.5), t.array(t.number));
  expect(compile).toHaveBeenCalledTimes(1);
});

test('with codegenAfter at 0, each class and collection type is compiled at its first use', () => {
  const compile = jest.spyOn(globalThis, 'Function');
  const serializer = eager();
  expect(compile).not.toHaveBeenCalled();
  for (let i = 0; i < 3; i++) serializer.serialize([new Point()], t.array(Point));
  expect(compile).toHaveBeenCalledTimes(5);
});

test('shapes and variants are compiled, also inside an untagged union or a schema', () => {
  const compile = jest.spyOn(globalThis, 'Function');
  const anything = { '~standard': { validate: (value: unknown) => ({ value }) } };
  const Shape = t.variant('kind', { box: t.object({ side: t.int32 }) });
  eager().serialize({ kind: 'box', side: 1 }, t.schema(anything, t.either(t.string, Shape)));
  // The variant, and the shape with its tag.
  expect(compile).toHaveBeenCalledTimes(2);
});

test('with codegen off, nothing is compiled', () => {
  const compile = jest.spyOn(globalThis, 'Function');
  expect(new MessagePackSerializer({ codegen: false, codegenAfter: 0 }).clone(new Point())).toStrictEqual(new Point());
  expect(compile).not.toHaveBeenCalled();
});

test('where compiling is forbidden after start-up, it is tried once and the same bytes result', () => {
  const expected = hex(eager().serialize(new Point()));
  const serializer = eager();
  serializer.serialize([1], t.array(t.number));
  const compile = jest.spyOn(globalThis, 'Function').mockImplementation(() => {
    throw new EvalError('Code generation from strings disallowed for this context');
  });
  for (let i = 0; i < 10; i++) expect(serializer.clone(new Point())).toStrictEqual(new Point());
  expect(hex(serializer.serialize(new Point()))).toBe(expected);
  expect(compile).toHaveBeenCalledTimes(1);
});

test('odd names of members, keys and classes stay text', () => {
  const names = [
    '"',
    "'",
    '`${x}`',
    '\\',
    '\n',
    '\u2028',
    '*/',
    '"]; throw 1; //',
    '',
    '0',
    'é',
    'o',
    'toString',
    'x'.repeat(300),
  ];
  class Odd {}
  Object.defineProperty(Odd, 'name', { value: '\n"); throw 1; //' });
  for (const name of names) Key(name, t.int32)(Odd.prototype as never, name);
  MessagePackObject()(Odd);
  const odd = Object.assign(new Odd(), Object.fromEntries(names.map((name, index) => [name, index])));
  const [generated, plain] = [eager(), new MessagePackSerializer({ codegen: false })];
  expect(hex(generated.serialize(odd))).toBe(hex(plain.serialize(odd)));
  expect(Object.entries(generated.clone(odd))).toEqual(Object.entries(odd));
});

test('a map with no members skips all that the data has', () => {
  @MessagePackObject({ keyAsPropertyName: true })
  class Empty {}
  const serializer = eager();
  expect(hex(serializer.serialize(new Empty()))).toBe('80');
  expect(serializer.deserialize(serializer.serialize({ a: 1, b: 2 }), Empty)).toStrictEqual(new Empty());
});

test('keys in any order, with unknown ones among them, give the same instance', () => {
  const names = ['a', 'b', 'ab', 'aXb', 'aYb', 'a1long2name', 'a3long4name', '', 'x'.repeat(40)];
  class Shuffled {}
  for (const name of names) Key(name, t.optional(t.int32))(Shuffled.prototype as never, name);
  MessagePackObject()(Shuffled);
  const serializer = eager();
  fc.assert(
    fc.property(fc.shuffledSubarray([...names, 'c', 'aZb', 'a5long6name']), (keys) => {
      const entries = keys.map((key, index) => [key, index] as const);
      const instance = serializer.deserialize(serializer.serialize(new Map(entries)), Shuffled);
      expect(Object.entries(instance)).toEqual(entries.filter(([key]) => names.includes(key)));
    }),
    { seed: 5, numRuns: 500 },
  );
});

test.each([31, 70, 300])('a class of %i members notices the one that is missing or repeated', (count) => {
  class Wide {}
  const names = Array.from({ length: count }, (_, index) => `m${index}`);
  for (const name of names) Key(name, t.int32)(Wide.prototype as never, name);
  MessagePackObject()(Wide);
  const serializer = eager();
  const plain = Object.fromEntries(names.map((name, index) => [name, index]).reverse());
  expect({ ...serializer.deserialize(serializer.serialize(plain), Wide) }).toEqual(plain);

  const last = names.at(-1)!;
  const lacking = serializer.serialize(Object.fromEntries(Object.entries(plain).slice(1)));
  expect(() => serializer.deserialize(lacking, Wide)).toThrow(`Wide.${last}: expected int32, found no value`);
  const entry = serializer.serialize({ [last]: 1 }).subarray(1);
  expect(() => serializer.deserialize(Uint8Array.of(0x82, ...entry, ...entry), Wide)).toThrow(
    `Wide.${last}: is given twice`,
  );
});

test.each(['json', 'msgpack'] as const)(
  'under partial, a name learned from %s keeps what a setter gives it',
  (format) => {
    class Account {
      declare stored: string;
      set email(text: string) {
        this.stored = text.toLowerCase();
      }
    }
    const serializer = new MessagePackSerializer({
      resolver: ContractlessStandardResolver,
      partial: true,
      codegenAfter: 1,
    });
    const read = (data: object) =>
      deserializeEither(format === 'json' ? JSON.stringify(data) : serializer.serialize(data), Account, { serializer });
    expect(read({ stored: 'a' }).stored).toBe('a');
    expect(read({ email: 'ADA' }).stored).toBe('ada');
  },
);

test.each([false, true])('with codegen %s, a miscased key in JSON is unknown if unknown members throw', (codegen) => {
  const serializer = new MessagePackSerializer({ strict: true, unknownMembers: 'throw', codegen, codegenAfter: 0 });
  expect(() => deserializeEither('{"X":2}', Point, { serializer })).toThrow('The member is unknown');
});

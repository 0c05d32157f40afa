import { encode } from '@msgpack/msgpack';
import Ajv from 'ajv/dist/2020';
import { Type } from 'class-transformer';
import {
  ContractlessStandardResolver,
  EnumAsStringResolver,
  CompositeResolver,
  getJsonSchema,
  IgnoreMember,
  Key,
  MessagePackObject,
  MessagePackSerializer,
  serialize,
  StandardResolver,
  t,
  toJson,
  Union,
  UnknownUnionCase,
} from 'classpack';
import fc from 'fast-check';
import { bytes } from '../../support/hex';
import { randomInstance } from '../../support/random-models';

// An array that may be short, or have more items, is not what Ajv's strict mode takes for a tuple.
const ajv = new Ajv({ strict: true, strictTuples: false, code: { optimize: false } });

function accepts(type, data: Uint8Array, serializer?: MessagePackSerializer) {
  return ajv.validate(getJsonSchema(type, { serializer }), JSON.parse(toJson(data, undefined, { serializer })));
}

const Status = { Open: 0, Paid: 1 };

@MessagePackObject()
class Node {
  @Key(0, t.uint8) id!: number;
  @Key(2, t.enum(Status)) status = Status.Open;
  @Key(3, t.array(() => Node), { maxLength: 2 }) children: Node[] = [];
  @IgnoreMember() secret = '';
}

test('a class with int keys is an array, with each member named in its place', () => {
  expect(getJsonSchema(Node)).toEqual({
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    title: 'Node',
    type: 'array',
    minItems: 1,
    prefixItems: [
      { title: 'id', type: 'integer', minimum: 0, maximum: 255 },
      {},
      { title: 'status', anyOf: [{ $ref: '#/$defs/Node.status' }, { type: 'null' }] },
      { title: 'children', anyOf: [{ type: 'array', items: { $ref: '#' }, maxItems: 2 }, { type: 'null' }] },
    ],
    $defs: { 'Node.status': { title: 'Node.status', enum: [0, 1] } },
  });
});

test.each([
  [[1], true],
  [[1, 'old', null, [[2]], 'new'], true],
  [[], false],
  [[256], false],
  [[null], false],
  [[1, null, 2], false],
  [[1, null, 0, [['x']]], false],
  [[1, null, 0, [[1], [2], [3]]], false],
  [{ id: 1 }, false],
])('Ajv and the reader agree that %j fits: %s', (value, fits) => {
  expect(accepts(Node, encode(value))).toBe(fits);
  const read = expect(() => new MessagePackSerializer().deserialize(encode(value), Node));
  (fits ? read.not : read).toThrow();
});

test.each([{}, { omitDefaults: true, preserveReferences: true, internStrings: true }])(
  'the payloads of random classes fit their schemas, with options %j',
  (options) => {
    const serializer = new MessagePackSerializer(options);
    const property = fc.property(randomInstance, ({ type, value }) =>
      accepts(type, serializer.serialize(value, type), serializer),
    );
    fc.assert(property, { seed: 6, numRuns: 100 });
  },
);

test("it follows the serializer's resolver, naming policy and extensions", () => {
  class Tag {}
  class Plain {
    a = 1;
  }
  @MessagePackObject({ keyAsPropertyName: true, version: 1 })
  class Account {
    @Key('state', t.enum(Status)) status = Status.Paid;
    @Type(() => Tag) userTags = [new Tag()];
    @Type(() => Plain) plain = new Plain();
  }
  const serializer = new MessagePackSerializer({
    resolver: CompositeResolver.create({ resolvers: [EnumAsStringResolver, ContractlessStandardResolver] }),
    namingPolicy: 'snake_case',
    extensions: [{ code: 5, class: Tag, encode: () => Uint8Array.of(1), decode: () => new Tag() }],
  });
  expect(accepts(Account, serializer.serialize(new Account()), serializer)).toBe(true);
  for (const wrong of [{ state: 1 }, { user_tags: ['a'] }, { plain: 1 }, { $v: 2 }]) {
    expect(accepts(Account, encode(wrong), serializer)).toBe(false);
  }
});

test('a union is a tag and its value, and has room for unknown tags if they are kept', () => {
  @Union('c/~#', () => Circle)
  abstract class Shape {}
  @MessagePackObject()
  class Circle extends Shape {
    @Key(0, t.enum(Status)) status = 1;
  }
  const keeping = new MessagePackSerializer({ unknownUnionTags: 'keep', resolver: StandardResolver });
  const unknown = keeping.serialize(new UnknownUnionCase(9, bytes('90')), Shape);
  expect(accepts(Shape, serialize(new Circle(), Shape))).toBe(true);
  expect([accepts(Shape, unknown), accepts(Shape, unknown, keeping)]).toEqual([false, true]);
  expect(accepts(Shape, encode(['c/~#', [7]]), keeping)).toBe(false);
});

test('classes that share a name keep their own definitions', () => {
  const declare = (type) => {
    @MessagePackObject()
    class Same {
      @Key(0, type) value: any;
    }
    return Same;
  };
  const type = t.tuple(declare(t.string), declare(t.boolean));
  expect([accepts(type, encode([['a'], [true]])), accepts(type, encode([['a'], ['b']]))]).toEqual([true, false]);
});

test('@Type on its own is one value or an array of them', () => {
  @MessagePackObject()
  class Holder {
    @Key(0) @Type(() => String) held: unknown;
  }
  expect(['a', ['a'], 1, [1]].map((held) => accepts(Holder, encode([held])))).toEqual([true, true, false, false]);
});

test.each([
  [t.date, new Date(-1e15), 'soon'],
  [t.bytes, Uint8Array.of(1), 'a b'],
  [t.regexp, /a/g, ['a']],
  [t.url, new URL('https://example.com'), 1],
  [t.uint64, 2n ** 64n - 1n, -1],
  [t.float32, NaN, 'a'],
  [t.map(t.int8, t.string), new Map([[-1, 'a']]), { a: 'a' }],
  [t.map(t.enum(Status), t.string), new Map([[1, 'a']]), { 2: 'a' }],
] as [any, unknown, unknown][])('%j takes its own values and not others', (type, value, wrong) => {
  expect([accepts(type, serialize(value, type)), accepts(type, encode(wrong))]).toEqual([true, false]);
});

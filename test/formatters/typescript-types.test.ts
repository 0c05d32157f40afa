// Literals, shapes, variants, untagged unions and Standard Schemas, alone and with each other feature.
import { decode, encode } from '@msgpack/msgpack';
import Ajv from 'ajv/dist/2020';
import { instanceToPlain, Type } from 'class-transformer';
import { Min } from 'class-validator';
import {
  ContractError,
  ContractlessStandardResolver,
  fromJson,
  getJsonSchema,
  IgnoreMember,
  Key,
  MessagePackObject,
  MessagePackSerializer,
  Migrate,
  t,
  toJson,
  TypeMismatchError,
  type TypeRef,
  ValidationFailedError,
} from 'classpack';
import { checkSchema, decodeArchive, encodeArchive, snapshotSchema } from 'classpack/archive';
import * as v from 'valibot';
import { z } from 'zod';
import { collect } from '../promise/trip';
import { onBothPaths } from '../support/both-paths';
import { thrown } from '../support/thrown';

@MessagePackObject()
class Circle {
  @Key('radius', t.number) @Min(0) radius = 2;
  @IgnoreMember() secret = 'initial';
}

const Box = t.object({ side: t.int32, label: t.optional(t.nullable(t.string)) });
const Shape = t.variant('kind', { circle: Circle, box: Box });
const Tags = t.either(t.string, t.array(t.string));
const Tree: TypeRef = t.object({ name: t.string, children: t.array(() => Node) });

@MessagePackObject()
class Node {
  @Key('tree', Tree) tree: unknown;
}

@MessagePackObject()
class Point {
  @Key(0) x = 0;
}

const VALUES: [name: string, type: TypeRef, value: unknown, stored: unknown][] = [
  ['literals', t.array(t.literal('open', 1.5, 2, true)), ['open', 1.5, 2, true], ['open', 1.5, 2, true]],
  ['a shape with an absent field', Box, { side: 1 }, { side: 1 }],
  ['a shape with a null field', Box, { side: 1, label: null }, { side: 1, label: null }],
  ['a shape as a variant', Shape, { kind: 'box', side: 1 }, { kind: 'box', side: 1 }],
  ['a class as a variant', Shape, new Circle(), { kind: 'circle', radius: 2 }],
  ['a variant with int tags', t.variant('v', { 1: Box }), { v: 1, side: 1 }, { v: 1, side: 1 }],
  ['untagged cases', t.array(Tags), ['a', ['b']], ['a', ['b']]],
  ['an untagged instance', t.either(t.int32, Circle), new Circle(), { radius: 2 }],
  ['an untagged variant', t.either(t.literal('none'), Shape), { kind: 'box', side: 1 }, { kind: 'box', side: 1 }],
  ['a Zod schema', t.schema(z.object({ age: z.int() })), { age: 3 }, { age: 3 }],
  ['a Valibot schema over a shape', t.schema(v.object({ side: v.number() }), Box), { side: 3 }, { side: 3 }],
  [
    'a shape that holds itself',
    Tree,
    { name: 'a', children: [Object.assign(new Node(), { tree: { name: 'b', children: [] } })] },
    { name: 'a', children: [{ tree: { name: 'b', children: [] } }] },
  ],
];

onBothPaths((serializer) => {
  const read = (stored: unknown, type: TypeRef) => serializer.deserialize(encode(stored), type);

  describe.each(VALUES)('%s', (_, type, value, stored) => {
    const bytes = () => serializer.serialize(value, type);

    test('is stored as another library stores its plain form, and comes back', () => {
      expect(bytes()).toEqual(encode(stored));
      expect(read(stored, type)).toStrictEqual(value);
    });

    test('comes back under the options that shape data', () => {
      for (const option of ['preserveReferences', 'omitDefaults', 'sortKeys', 'freeze', 'strict', 'partial']) {
        const shaping = serializer.with({ [option]: true, namingPolicy: 'PascalCase' });
        expect(shaping.clone(value, type)).toStrictEqual(value);
      }
    });

    test('has JSON that fits its JSON Schema and converts back', () => {
      const json = toJson(bytes(), type, { serializer });
      expect(JSON.parse(json)).toEqual(stored);
      expect(new Ajv({ strict: false }).validate(getJsonSchema(type), stored)).toBe(true);
      expect(fromJson(json, type, { serializer })).toEqual(bytes());
    });

    test('comes back from an archive, and fits its own snapshot', async () => {
      const archive = await collect(encodeArchive(type, [value], { serializer }));
      expect(await collect(decodeArchive(archive, type, { serializer }))).toStrictEqual([value]);
      expect(checkSchema(JSON.parse(JSON.stringify(snapshotSchema({ type }))), { type })).toEqual([]);
    });
  });

  test.each<[string, TypeRef, unknown, string]>([
    ['another literal', t.literal('open', 1), '1', '$: expected one of "open", 1'],
    ['a shape without a required field', Box, {}, '$.side'],
    ['an unknown tag', Shape, { kind: 'egg' }, '$.kind: expected a kind of circle, box'],
    ['a missing tag', Shape, { side: 1 }, 'expected a kind of circle, box'],
    ['none of the untagged cases', Tags, 5, '$: expected'],
  ])('%s is refused both ways, and by the JSON Schema', (_, type, value, message) => {
    expect(() => serializer.serialize(value, type)).toThrow(message);
    expect(() => read(value, type)).toThrow(message);
    expect(new Ajv({ strict: false }).validate(getJsonSchema(type), value)).toBe(false);
  });

  test('a shape refuses a property that it would lose, and an instance', () => {
    expect(() => serializer.serialize({ side: 1, color: 'red' } as never, Box)).toThrow('$.color: is not in the');
    expect(() => serializer.serialize(new Circle() as never, Box)).toThrow(TypeMismatchError);
  });

  test('a tag is read at any position', () => {
    expect(read({ side: 1, kind: 'box' }, Shape)).toEqual({ kind: 'box', side: 1 });
  });

  test.each<[string, TypeRef, (circle: object) => unknown]>([
    ['a shape', t.object({ it: Circle }), (it) => ({ it })],
    ['a variant', Shape, (it) => ({ ...it, kind: 'circle' })],
    ['an untagged union', t.either(t.string, Circle), (it) => it],
    ['a schema', t.schema(z.any(), Circle), (it) => it],
  ])('inside %s, rules run and a hidden member is not set', (_, type, wrap) => {
    expect(() => read(wrap({ radius: -1 }), type)).toThrow(ValidationFailedError);
    expect(JSON.stringify(read(wrap({ radius: 1, secret: 'sent' }), type))).toContain('"secret":"initial"');
  });

  test('shared instances stay shared through each of them', () => {
    const circle = new Circle();
    const type = t.tuple(Shape, t.either(t.string, Circle), t.object({ circle: Circle }));
    const [a, b, c] = serializer.with({ preserveReferences: true }).clone([circle, circle, { circle }], type);
    expect(b).toBe(a);
    expect(c.circle).toBe(a);
  });

  test('a partial read goes through shapes, variants and untagged cases', () => {
    const type = t.object({ shapes: t.array(Shape), tags: Tags });
    const bytes = serializer.serialize({ shapes: [new Circle(), { kind: 'box', side: 4 }], tags: ['a'] }, type);
    const at = (...path: unknown[]) => serializer.deserializeAt(bytes, type, path as never);
    expect([at('shapes', 0, 'radius'), at('shapes', 1, 'side'), at('shapes', 1, 'kind'), at('tags', 0)]).toEqual([
      2,
      4,
      'box',
      'a',
    ]);
  });

  test('a variant reads what a class-transformer discriminator stored', () => {
    class OldCircle {
      radius = 2;
    }
    class OldDrawing {
      @Type(() => Object, { discriminator: { property: 'kind', subTypes: [{ name: 'circle', value: OldCircle }] } })
      shape = new OldCircle();
    }
    @MessagePackObject()
    class Drawing {
      @Key('shape', Shape) shape: unknown;
    }
    const stored = serializer.with({ resolver: ContractlessStandardResolver }).serialize(new OldDrawing());
    expect(serializer.deserialize(stored, Drawing).shape).toStrictEqual(new Circle());
    expect(serializer.deserialize(encode(instanceToPlain(new OldDrawing())), Drawing).shape).toStrictEqual(
      new Circle(),
    );
  });

  test('a case of a variant migrates', () => {
    @Migrate(1, Circle, (old) => ({ width: old.radius * 2 }))
    @MessagePackObject({ version: 2 })
    class Disc {
      @Key('width', t.number) width = 0;
    }
    const disc = read({ kind: 'circle', radius: 3 }, t.variant('kind', { circle: Disc }));
    expect(disc).toStrictEqual(Object.assign(new Disc(), { width: 6 }));
  });

  test.each([
    ['Zod', z.object({ tags: z.array(z.string().trim().min(2)) })],
    ['Valibot', v.object({ tags: v.array(v.pipe(v.string(), v.trim(), v.minLength(2))) })],
  ])('%s gives its result, and its issues with their paths', (_, schema) => {
    const type = t.array(t.schema(schema));
    expect(read([{ tags: [' ab '] }], type)).toEqual([{ tags: ['ab'] }]);
    const error = thrown(() => read([{ tags: ['ab', 'c'] }], type));
    expect(error).toBeInstanceOf(ValidationFailedError);
    expect((error as ValidationFailedError).failures.map(({ path }) => path)).toEqual(['$[0].tags[1]']);
  });

  test('a schema says whether its member may be absent or null, and sees undefined as absent', () => {
    const type = t.object({
      absent: t.schema(z.string().optional()),
      empty: t.schema(z.string().nullable()),
      inner: t.schema(z.object({ unset: z.string().optional() })),
    });
    expect(serializer.clone({ empty: null, inner: { unset: undefined } }, type)).toEqual({ empty: null, inner: {} });
    expect(() => serializer.serialize(null as never, t.schema(z.string()))).toThrow(TypeMismatchError);
  });

  test('a schema runs once on JSON that is converted first', () => {
    const Cents = t.schema(z.number().transform((euros) => euros * 100));
    expect(serializer.deserialize(fromJson('2', Cents, { serializer }), Cents)).toBe(200);
  });

  test('a schema checks what a migration gives', () => {
    @Migrate(1, Circle, (old) => ({ size: old.radius }))
    @MessagePackObject({ version: 2 })
    class Small {
      @Key('size', t.schema(z.number().max(5))) size = 0;
    }
    expect(read({ radius: 5 }, Small)).toEqual({ size: 5 });
    expect(() => read({ radius: 6 }, Small)).toThrow(ValidationFailedError);
  });

  test('values under a schema in a union are shared', () => {
    const sharing = serializer.with({ preserveReferences: true, internStrings: true });
    const [text, round] = [t.schema(z.string(), t.string), t.schema(z.instanceof(Circle), Circle)];
    const circle = new Circle();
    for (const type of [t.either(text, round), t.union({ 0: text, 1: round })]) {
      const copy = sharing.clone(['abc', circle, 'abc', circle], t.array(type));
      expect(copy).toStrictEqual(['abc', circle, 'abc', circle]);
      expect(copy[1]).toBe(copy[3]);
    }
  });

  test.each(['new', 'skip'] as const)('with construct %s, a field for the tag comes back', (construct) => {
    class Plain {
      kind = 'it';
    }
    @MessagePackObject()
    class Keyed {
      @Key('side') side = 1;
      kind = 'it';
    }
    const building = serializer.with({ construct, resolver: ContractlessStandardResolver });
    for (const it of [Plain, Keyed])
      expect(building.clone(new it(), t.variant('kind', { it }))).toStrictEqual(new it());
  });

  test('a tag in a property that a new instance lacks is refused', () => {
    class Plain {
      side = 1;
    }
    const contractless = serializer.with({ resolver: ContractlessStandardResolver });
    const value = Object.assign(new Plain(), { kind: 'it' });
    expect(() => contractless.serialize(value, t.variant('kind', { it: Plain }))).toThrow('kind: would be lost');
  });

  test('JSON refuses what it would spell as another untagged case', () => {
    const Either = t.either(t.string, t.number);
    expect(() => toJson(serializer.serialize(NaN, Either), Either)).toThrow('JSON spells NaN');
    const ByEither = t.map(Either, t.boolean);
    expect(() => toJson(serializer.serialize(new Map([[1, true]]), ByEither), ByEither)).toThrow('is not a string');
  });

  test('an async schema is refused', () => {
    expect(() => read('a', t.schema(z.string().refine(async () => true)))).toThrow('its schema is async');
  });
});

test.each<[string, TypeRef, string]>([
  ['two maps', t.either(Box, Circle), 'may both be stored as map'],
  ['two numbers', t.either(t.int32, t.float64), 'int32 or float64'],
  ['a string and a literal', t.either(t.string, t.literal('a')), 'string'],
  ['anything', t.either(t.string, t.any), 'any'],
  ['a nullable case', t.either(t.nullable(t.string), t.int32), 'nullable'],
  ['a variant of an int-keyed class', t.variant('kind', { point: Point }), 'has no place for a tag'],
  ['a literal that JSON lacks', t.literal(Infinity), 'finite'],
  ['no literal', t.literal(), 'one or more'],
  ['a thing that is no schema', t.schema({} as never), 'Standard Schema'],
])('%s is a mistake on first use', (_, type, message) => {
  const error = thrown(() => new MessagePackSerializer().serialize('a', type));
  expect(error).toBeInstanceOf(ContractError);
  expect(error.message).toContain(message);
});

test.each<[string, TypeRef, TypeRef, string[]]>([
  ['a literal is added', t.literal('a'), t.literal('a', 'b'), []],
  ['a literal is dropped', t.literal('a', true), t.literal('a', 'true'), ['enum-dropped']],
  ['literals become strings', t.literal('a'), t.string, []],
  ['a field becomes required', t.object({ a: t.optional(t.int32) }), t.object({ a: t.int32 }), ['member-required']],
  ['a field is retyped', t.object({ a: t.string }), t.object({ a: t.int32 }), ['retyped']],
  ['a variant loses a case', Shape, t.variant('kind', { box: Box }), ['tag-dropped']],
  ['a variant has another key', Shape, t.variant('type', { circle: Circle, box: Box }), ['retyped']],
  ['a type becomes one untagged case', t.string, Tags, []],
  ['untagged cases are reordered', Tags, t.either(t.array(t.string), t.string), []],
  ['an untagged case is dropped', Tags, t.either(t.string, t.int32), ['tag-dropped']],
  ['the type under a schema changes', t.schema(z.any(), t.string), t.schema(z.any(), t.int32), ['retyped']],
])('the schema check when %s', (_, was, is, kinds) => {
  expect(checkSchema(snapshotSchema({ it: was }), { it: is }).map(({ kind }) => kind)).toEqual(kinds);
});

test('a variant writes the tag of a contractless class', () => {
  class Cat {
    lives = 9;
  }
  const serializer = new MessagePackSerializer({ resolver: ContractlessStandardResolver });
  const Pet = t.variant('kind', { cat: Cat });
  expect(decode(serializer.serialize(new Cat(), Pet))).toEqual({ kind: 'cat', lives: 9 });
  expect(serializer.clone(new Cat(), Pet)).toStrictEqual(new Cat());
});

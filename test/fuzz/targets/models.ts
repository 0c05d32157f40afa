// Classes that between them use every kind of type and declaration.
import { IsOptional, MaxLength, Min, ValidateNested } from 'class-validator';
import {
  Extension,
  IgnoreMember,
  Key,
  MessagePackObject,
  Migrate,
  type NestedExtension,
  SerializationConstructor,
  surrogateFormatter,
  t,
  Timestamp,
  Union,
} from 'classpack';

enum Colour {
  Red,
  Green = 500,
}

@MessagePackObject({ typeName: 'Fuzz.Scalars, Fuzz' })
export class Scalars {
  @Key(0, t.boolean) flag = true;
  @Key(1, t.int8) small = -5;
  @Key(2, t.uint16) medium = 300;
  @Key(3, t.int32) @Min(-1) large = 70_000;
  @Key(4, t.safeInt) safe = 2 ** 40;
  @Key(5, t.number) number = 1.5;
  @Key(6, t.float64) double = 2;
  @Key(7, t.float32) single = 0.5;
  @Key(8, t.int64) long = -(2n ** 60n);
  @Key(9, t.bigint) huge = 2n ** 70n;
  @Key(11, t.string, { maxLength: 40 }) @MaxLength(30) text = 'héllo';
  @Key(12, t.bytes) bytes: Uint8Array = Uint8Array.of(1, 2);
  @Key(13, t.date) date = new Date(1e12 + 1);
  @Key(14, t.timestamp) instant = new Timestamp(-1, 5);
  @Key(15, t.enum(Colour)) colour = Colour.Green;
  @Key(16, t.url) url = new URL('https://example.com/a?b');
  @Key(17, t.regexp) pattern = /a+/g;
  @Key(18, t.typedArray(Int16Array)) samples: Int16Array = Int16Array.of(1, -1);
  @Key(19, t.nullable(t.raw)) raw: Uint8Array | null = Uint8Array.of(0x91, 1);
}

@Union(0, () => Circle)
@Union('group', () => Group)
export abstract class Shape {}

@MessagePackObject({ typeName: 'Fuzz.Circle, Fuzz', aliases: ['Disc'], keepUnknown: true })
export class Circle extends Shape {
  @Key(1, t.number) @Min(0) radius = 1;
}

@MessagePackObject({ typeName: 'Group' })
export class Group extends Shape {
  @Key('shapes', t.array(Shape), { aliases: ['items'] }) @ValidateNested() shapes: Shape[] = [];
  @Key('name', t.optional(t.string)) name?: string;
}

@MessagePackObject({ typeName: 'Point' })
@SerializationConstructor('x', 'y')
export class Point {
  @Key(0, t.int32) readonly x: number;
  @Key(1, t.nullable(t.string)) readonly y: string | null;

  constructor(x: number, y: string | null) {
    [this.x, this.y] = [x, y];
  }
}

@MessagePackObject()
class FirstAccount {
  @Key('name', t.string) name = 'ada';
}

@MessagePackObject({ version: 2, keepUnknown: true, retiredKeys: ['old'], typeName: 'Account' })
@Migrate(1, FirstAccount, ({ name }) => Object.assign(new Account(), { names: [name] }))
export class Account {
  @Key('names', t.array(t.string)) names = ['ada', 'a name that is too long for a fixstr'];
  @Key('parent', t.nullable(() => Account)) parent: Account | null = null;
  @IgnoreMember() secret = 'kept';
}

/** Stored as an ext that holds a value. */
export class Box {
  constructor(readonly content: unknown) {}
}

export const BOX_EXTENSION: NestedExtension<Box> = {
  code: 7,
  class: Box,
  serialize: (writer, box, context) => context.serialize(writer, box.content, t.nullable(t.any)),
  deserialize: (reader, context) => new Box(context.deserialize(reader, t.nullable(t.any))),
};

const wrapped = t.custom(
  'wrapped',
  surrogateFormatter(t.array(t.int32), { to: ({ items }: { items: number[] }) => items, from: (items) => ({ items }) }),
);

@MessagePackObject({ keyAsPropertyName: true, typeName: 'Collections' })
export class Collections {
  @Key('floats', t.array(t.float64)) floats = [0.5, 1.5];
  @Key('pair', t.tuple(t.uint8, t.string)) pair: [number, string] = [1, 'a'];
  @Key('set', t.set(t.int64)) set = new Set([1n, 2n]);
  @Key('map', t.map(t.number, t.nullable(Point))) map = new Map([[1, new Point(1, 'y') as Point | null]]);
  @Key('record', t.record(t.array(t.boolean))) record: Record<string, boolean[]> = { a: [true], 7: [] };
  @Key('either', t.union({ 0: t.string, 1: Point, list: t.array(t.int32) })) either: string | Point | number[] = [1];
  @Key('wrapped', wrapped) wrapped = { items: [1, 2] };
  @Key('any', t.any) any: unknown = { a: [1, 'b', null] };
  @Key('typeless', t.typeless) typeless: unknown = new Circle();
  undeclared?: unknown;
}

@MessagePackObject({ typeName: 'Link' })
export class Link {
  @Key(0, t.string) @MaxLength(5) label = 'link';
  @Key(1, t.nullable(() => Link)) @IsOptional() @ValidateNested() next: Link | null = null;
  @Key(2, t.array(() => Link)) @ValidateNested() others: Link[] = [];
  @Key(3, t.map(t.string, Shape)) shapes = new Map<string, Shape>();
  @Key(4, t.any) extra: unknown = null;
}

const Figure = t.variant('kind', {
  box: t.object({ side: t.int32, label: t.optional(t.nullable(t.string)) }),
  2: Collections,
});

@MessagePackObject({ partial: true, construct: 'skip' })
export class Patch {
  @Key(0, t.literal('open', 1.5, true)) state?: 'open' | 1.5 | true = 'open';
  @Key(2, t.nullable(t.string)) note?: string | null = null;
  @Key(3, t.array(t.either(t.int32, t.array(t.string), Figure))) items?: unknown[] = [
    1,
    ['a'],
    { kind: 'box', side: 2 },
  ];
}

/** Has no contract. */
export class Loose {
  count = 1;
  when = new Date(0);
  tags = ['a'];
  @IgnoreMember() secret = 'kept';

  describe() {
    return `${this.count} tags`;
  }
}

export const make = <T extends object>(type: new () => T, members: Partial<T>) => Object.assign(new type(), members);

export const PLAIN_DATA: unknown[] = [
  { id: 1, tags: ['a', 'ü', '😀'], nested: { 1: null, b: [true, -1.5, 2 ** 40, -200] } },
  [0.5, 1.5, 2.5],
  new Map<unknown, unknown>([
    ['a', 1],
    [2, Uint8Array.of(3)],
    [[1], 2n ** 63n],
  ]),
  [new Date(0), new Date(1e12 + 1), new Date(-1), new Extension(5, Uint8Array.of(1, 2, 3))],
  ['long text, '.repeat(100), 'ж'.repeat(1100), 'short'],
  7,
];

/** A type, and a value of it. */
export const TYPED_DATA = [
  [Scalars, new Scalars()],
  [Collections, new Collections()],
  [Shape, make(Group, { name: 'all', shapes: [new Circle(), make(Group, { shapes: [new Circle()] })] })],
  [Account, make(Account, { parent: new Account() })],
  [Link, make(Link, { next: new Link(), others: [new Link()], shapes: new Map([['c', new Circle()]]) })],
  [t.array(Point), [new Point(1, null), new Point(-200, 'y')]],
  [Loose, new Loose()],
  [Patch, new Patch()],
] as const;

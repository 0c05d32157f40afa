// The values behind the files in values/. Those files are what users have stored: add to them, never regenerate them.
import {
  CompositeResolver,
  ContractlessStandardResolver,
  EnumAsStringResolver,
  Extension,
  Key,
  MessagePackObject,
  Migrate,
  type SerializerOptions,
  StandardResolver,
  t,
  Timestamp,
  type TypeRef,
  Union,
} from 'classpack';

enum Status {
  Open = 1,
  Closed = 300,
}

@MessagePackObject()
class Scalars {
  @Key(0, t.boolean) flag = true;
  @Key(1, t.string) text = 'naïve 😀';
  @Key(2, t.bytes) bytes = Uint8Array.of(0, 255);
  @Key(3, t.array(t.number)) numbers = [0, -0, -33, 2 ** 40, 0.1, NaN];
  @Key(4, t.tuple(t.int8, t.uint8, t.int16, t.uint16, t.int32, t.uint32, t.safeInt))
  integers: [number, number, number, number, number, number, number] = [
    -128,
    255,
    -32_768,
    65_535,
    -(2 ** 31),
    2 ** 32 - 1,
    2 ** 53 - 1,
  ];
  @Key(5, t.tuple(t.float32, t.float64)) floats: [number, number] = [1.5, 2];
  @Key(6, t.tuple(t.int64, t.uint64, t.bigint)) bigints: [bigint, bigint, bigint] = [
    -(2n ** 63n),
    2n ** 64n - 1n,
    -(10n ** 30n),
  ];
  @Key(7, t.array(t.date)) dates = [new Date(1000), new Date(1001), new Date(-1)];
  @Key(8, t.timestamp) timestamp = new Timestamp(5, 123_456_789);
  @Key(10, t.url) url = new URL('https://example.com/a?b');
  @Key(11, t.regexp) pattern = /a+/giu;
  @Key(12, t.symbol) symbol = Symbol.for('golden');
  @Key(13, t.typedArray(Float32Array)) samples = Float32Array.of(0.5, -1);
  @Key(14, t.raw) raw = Uint8Array.of(0x91, 0xcc, 0x01);
  @Key(15, t.enum(Status)) status = Status.Closed;
}

@Union(0, () => Polygon)
@Union('circle', () => Circle)
abstract class Shape {}

@MessagePackObject()
@Union(1, () => Square)
class Polygon extends Shape {
  @Key(0, t.uint8) sides = 5;
}

@MessagePackObject()
class Square extends Polygon {
  @Key(1, t.float64) edge = 2;
}

@MessagePackObject({ typeName: 'Golden.Circle' })
class Circle extends Shape {
  @Key('r', t.float64) radius = 1;
}

@MessagePackObject({ keyAsPropertyName: true })
class Containers {
  itemCount = 3;
  @Key('set', t.set(t.string)) set = new Set(['b', 'a']);
  @Key('map', t.map(t.int32, t.nullable(t.enum(Status)))) map = new Map([
    [2, Status.Open],
    [1, null],
  ]);
  @Key('record', t.record(t.array(Circle))) record = { z: [new Circle()], a: [] };
  @Key('absent', t.optional(t.string)) absent?: string;
  @Key('any', t.any) any: unknown = { list: [1, 'x', null], ext: new Extension(9, Uint8Array.of(1)) };
}

@MessagePackObject()
class NoteV1 {
  @Key('text') text = 'kept';
}

@MessagePackObject({ version: 2 })
@Migrate(1, NoteV1, (old) => Object.assign(new Note(), { lines: [old.text] }))
class Note {
  @Key('lines', t.array(t.string)) lines = ['kept'];
}

@MessagePackObject({ version: 1, versionKey: 2 })
class Counter {
  @Key(0, t.int32) count = 1;
}

class Undecorated {
  name = 'plain';
  circle = new Circle();
}

function cycle() {
  const shared = { name: 'shared' };
  const list: unknown[] = [shared, shared];
  list.push(list);
  return list;
}

const Box = t.object({ open: t.literal(true), label: t.nullable(t.string), size: t.optional(t.int32) });

const containers = () => Object.assign(new Containers(), { itemCount: 4 });
const typeless = () => [new Circle(), new Map([[1, new Set([2n])]]), new Date(1001), 10n ** 30n, { n: 1, x: 1.5 }];
const byName = CompositeResolver.create({ resolvers: [EnumAsStringResolver, StandardResolver] });

export interface Golden {
  value: unknown;
  type?: TypeRef;
  options?: SerializerOptions;
  /** Today's code need not write the same bytes. */
  isReadOnly?: boolean;
}

export const GOLDEN: Record<string, Golden> = {
  'int-keys': { value: new Scalars(), type: Scalars },
  'string-keys': { value: containers(), type: Containers },
  'naming-policy': { value: containers(), type: Containers, options: { namingPolicy: 'snake_case' } },
  'omitted-defaults': { value: new Containers(), type: Containers, options: { omitDefaults: true } },
  'sorted-keys': { value: containers(), type: Containers, options: { sortKeys: true } },
  'enum-names': { value: containers(), type: Containers, options: { resolver: byName } },
  'class-unions': { value: [new Polygon(), new Square(), new Circle()], type: t.array(Shape) },
  'type-unions': { value: ['x', 1, new Circle()], type: t.array(t.union({ 0: t.string, 1: t.int8, shape: Shape })) },
  versions: { value: [new Note(), new Counter()], type: t.tuple(Note, Counter) },
  'before-versions': { value: new Note(), type: Note, isReadOnly: true },
  contractless: { value: new Undecorated(), type: Undecorated, options: { resolver: ContractlessStandardResolver } },
  typeless: { value: typeless(), type: t.typeless },
  'typeless-ids': { value: typeless(), type: t.typeless, options: { typeIds: { 1: Circle } } },
  references: { value: cycle(), options: { preserveReferences: true } },
  'lz4-block': { value: containers(), type: Containers, options: { compression: 'lz4Block' }, isReadOnly: true },
  'lz4-block-array': {
    value: containers(),
    type: Containers,
    options: { compression: 'lz4BlockArray' },
    isReadOnly: true,
  },
  'partial-int-keys': { value: new Counter(), type: Counter, options: { partial: true } },
  'shapes-and-variants': {
    value: [{ kind: 'box', open: true, label: null }, 'none', new Note()],
    type: t.array(t.either(t.literal('none'), t.variant('kind', { box: Box, note: Note }))),
  },
  'old-spec': {
    value: ['x'.repeat(40), Uint8Array.of(255)],
    type: t.tuple(t.string, t.bytes),
    options: { oldSpec: true },
  },
};

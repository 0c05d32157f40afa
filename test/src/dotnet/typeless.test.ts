import { Key, MessagePackObject, MessagePackSerializer, t, Typeless } from 'classpack';
import { Boxed, DateTime, DotnetTypelessResolver } from 'classpack/dotnet';
import { make, Note, Point } from '../../interop/cases/models';
import { GUID } from '../../interop/cases/samples';
import { loadFixtures } from '../../interop/fixture-files';
import { bytes, hex } from '../../support/hex';
import { thrown } from '../../support/thrown';

const serializer = new MessagePackSerializer({ resolver: DotnetTypelessResolver });
const fixtures = loadFixtures('messagepack-csharp');
const fromCSharp = (name: string) => bytes(fixtures.get(`typeless ${name}`)!);
const generic = (name: string, ...args: string[]) => `${name}\`${args.length}[${args.map((arg) => `[${arg}]`).join()}]`;

test('with unbox, values are read without their .NET types', () => {
  const unboxing = serializer.with({ resolver: DotnetTypelessResolver.create({ unbox: true }) });
  const values = ['short', 'double', 'char', 'List of Guid', 'List of object'].map((name) =>
    unboxing.deserialize(fromCSharp(name)),
  );
  expect(values).toStrictEqual([1, 2, 'A', [GUID], [make(Point, { x: 1, y: 2 }), 'a']]);
});

test('a value whose plain form has the same .NET type is read without a box', () => {
  const boxes = [
    new Boxed('System.Int32', 5),
    new Boxed('System.Double', 0.5),
    new Boxed('System.UInt64', 2n ** 63n),
    new Boxed('System.String', 'a'),
    new Boxed('System.Boolean', true),
    new Boxed('System.DateTime', new DateTime(0n, 'unspecified')),
  ];
  expect(serializer.clone(boxes)).toStrictEqual(boxes.map(({ value }) => value));
});

test('boxes work in typeless members under the plain Typeless functions', () => {
  @MessagePackObject({ typeName: 'Tests.Holder' })
  class Holder {
    @Key(0, t.typeless) held: unknown = { id: new Boxed('System.Guid', GUID) };
  }
  const options = { resolver: DotnetTypelessResolver };
  expect(Typeless.deserialize(Typeless.serialize(new Holder(), options), options)).toStrictEqual(new Holder());
});

test('an interface is a name for t.typeless, and a Tuple may be null', () => {
  const resolver = DotnetTypelessResolver.create({ types: { 'Interop.INote': t.typeless } });
  const boxes = [
    new Boxed('Interop.INote[], Interop', [make(Note, { text: 'a' })]),
    new Boxed(`${generic('System.Tuple', 'System.Char')}[]`, [['a'], null]),
  ];
  expect(serializer.with({ resolver }).clone(boxes)).toStrictEqual(boxes);
});

test('dates are native, and integers have their full width in tuples and records', () => {
  const type = t.tuple(t.date, t.uint8, t.record(t.int16), t.union({ 0: t.int32 }));
  const value = [new Date(0), 1, { a: 2 }, 3] as const;
  const data = serializer.serialize(value, type);
  expect(hex(data)).toBe(hex(bytes('94 cf489f7ff5f7b58000 cc01 81a161d10002 920003')));
  expect(serializer.deserialize(data, type)).toEqual(value);
  expect(thrown(() => serializer.serialize('today' as never, t.date)).code).toBe('TYPE_MISMATCH');
});

test.each([
  ['a box of an unknown type', new Boxed('System.Diagnostics.Process', {}), 'CONTRACT'],
  ['a box of an unknown generic type', new Boxed(generic('System.Lazy', 'System.Int32'), 1), 'CONTRACT'],
  [
    'a generic type with too few arguments',
    new Boxed('System.Collections.Generic.KeyValuePair`2[[System.Int32]]', [1]),
    'CONTRACT',
  ],
  ['a box whose value is out of range', new Boxed('System.Byte', 256), 'TYPE_MISMATCH'],
  ['a box whose value is of another type', new Boxed('System.Guid', 'abc'), 'TYPE_MISMATCH'],
  ['null among value types', new Boxed('System.Int32[]', [null]), 'TYPE_MISMATCH'],
  ['a bare object with properties', new Boxed('System.Object', { a: 1 }), 'TYPE_MISMATCH'],
])('%s is refused', (_, value, code) => {
  expect(thrown(() => serializer.serialize([value]))).toMatchObject({ code, path: expect.stringMatching(/^\$\[0]/) });
});

test('a box needs a name and a value', () => {
  expect(thrown(() => new Boxed('System.Guid', null)).code).toBe('TYPE_MISMATCH');
  expect(thrown(() => new Boxed(Point as never, 1)).code).toBe('TYPE_MISMATCH');
});

test('references and misspelt options are refused', () => {
  expect(thrown(() => serializer.with({ preserveReferences: true }).serialize(1)).code).toBe('CONTRACT');
  expect(thrown(() => DotnetTypelessResolver.create({ type: {} } as never)).code).toBe('CONTRACT');
});

test('a timestamp with no name is a Date, and is written back with its ticks until it is changed', () => {
  const [{ at }] = serializer.deserialize(bytes('91 81 a26174 d7ff1d6f32f067cd89d7')) as [{ at: Date }];
  expect(at).toStrictEqual(new Date('2025-03-09T12:30:15.123Z'));
  expect(hex(serializer.serialize({ at }))).toBe(hex(bytes('81 a26174 d7ff1d6f32f067cd89d7')));
  at.setTime(0);
  expect(hex(serializer.serialize({ at }))).toBe(hex(bytes('81 a26174 d6ff00000000')));
});

test.each([false, true])('whatever it reads of any fixture, it writes and reads again (unbox: %s)', (unbox) => {
  const each = serializer.with({ resolver: DotnetTypelessResolver.create({ unbox }) });
  const libraries = ['messagepack-csharp', 'nerdbank', 'python', 'ruby'] as const;
  const values = libraries
    .flatMap((library) => [...loadFixtures(library).values()])
    .flatMap((digits) => {
      try {
        return [each.deserialize(bytes(digits))];
      } catch {
        return [];
      }
    });
  expect(values.length).toBeGreaterThan(300);
  for (const value of values) expect(each.deserialize(each.serialize(value))).toStrictEqual(value);
});

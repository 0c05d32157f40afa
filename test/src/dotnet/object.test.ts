import {
  clone,
  deserialize,
  deserializeEither,
  Key,
  MessagePackObject,
  MessagePackSerializer,
  serialize,
  t,
} from 'classpack';
import { Boxed, DateTime, dotnet, DotnetTypelessResolver } from 'classpack/dotnet';
import { Point } from '../../interop/cases/models';
import { loadFixtures } from '../../interop/fixture-files';
import { bytes, hex } from '../../support/hex';
import { thrown } from '../../support/thrown';

@MessagePackObject()
class Setting {
  @Key(0, dotnet.object) value: unknown = 'unset';
}

const fromCSharp = [...loadFixtures('messagepack-csharp')].filter(([name]) =>
  /^(object holding|a bare object$)/.test(name),
);

test.each(fromCSharp)("C#'s %s is written back as it came", (_, digits) => {
  expect(hex(serialize(deserialize(bytes(digits), dotnet.object), dotnet.object))).toBe(hex(bytes(digits)));
});

test.each([
  ['d2 00000005', 5],
  ['d3 0000000000000005', 5n],
  ['cf 8000000000000000', 2n ** 63n],
  ['cb 3fe0000000000000', 0.5],
  ['cb 8000000000000000', -0],
  ['cb 4000000000000000', new Boxed('System.Double', 2)],
  ['92 cb 4000000000000000 cb 3fe0000000000000', [new Boxed('System.Double', 2), 0.5]],
  ['ca 40000000', new Boxed('System.Single', 2)],
  ['cc 05', new Boxed('System.Byte', 5)],
  ['cf 0000000000000005', new Boxed('System.UInt64', 5n)],
  ['d7 ff 1d6f32f0 67cd89d7', new DateTime(638771202151234567n)],
  ['81 a161 91 d1 0001', { a: [new Boxed('System.Int16', 1)] }],
  ['81 d2 00000001 c0', new Map([[1, null]])],
])('%s keeps its type', (digits, value) => {
  expect(deserialize(bytes(digits), dotnet.object)).toStrictEqual(value);
  expect(hex(serialize(value, dotnet.object))).toBe(hex(bytes(digits)));
});

test('a one-byte int is a byte or an sbyte, as in C#', () => {
  const boxes = [new Boxed('System.Byte', 5), new Boxed('System.SByte', -1)];
  expect(deserialize(bytes('92 05 ff'), dotnet.object)).toStrictEqual(boxes);
});

test('null replaces the initializer of a member', () => {
  expect(clone(Object.assign(new Setting(), { value: null })).value).toBeNull();
});

test.each([
  ['an instance', new Point()],
  ['a Date', new Date(0)],
  ['a Set', new Set([1])],
  ['a Map with string keys', new Map([['a', 1]])],
  ['undefined', undefined],
  ['a bigint beyond 64 bits', 2n ** 64n],
  ['a box that needs its name', new Boxed('System.Guid', '')],
  ['a box whose value is out of range', new Boxed('System.Byte', 256)],
])('%s would not come back, and is refused', (_, value) => {
  const setting = Object.assign(new Setting(), { value: [value] });
  expect(thrown(() => serialize(setting))).toMatchObject({ code: 'TYPE_MISMATCH', path: 'Setting.value[0]' });
});

test('numbers from JSON are plain', () => {
  expect(deserializeEither(new TextEncoder().encode('{"value":[5,300,0.5]}'), Setting).value).toEqual([5, 300, 0.5]);
});

test('a type name is refused, with the resolver that reads it', () => {
  const typeless = new MessagePackSerializer({ resolver: DotnetTypelessResolver });
  const setting = Object.assign(new Setting(), { value: new Boxed('System.Char', 'a') });
  const data = typeless.serialize(setting, Setting);
  expect(thrown(() => deserialize(data, Setting)).message).toContain('Use DotnetTypelessResolver');
  expect(typeless.deserialize(data, Setting)).toStrictEqual(setting);
});

test('depth is limited, and references are refused', () => {
  expect(thrown(() => deserialize(bytes(`${'91'.repeat(600)}c0`), dotnet.object)).code).toBe('LIMIT');
  const serializer = new MessagePackSerializer({ preserveReferences: true });
  expect(thrown(() => serializer.serialize([1], t.array(dotnet.object))).code).toBe('CONTRACT');
});

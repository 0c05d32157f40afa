import { IsPositive } from 'class-validator';
import { deserialize, Key, MessagePackObject, MessagePackSerializer, serialize, t, type TypeRef } from 'classpack';
import { dotnet, type MultiArray, NerdbankResolver, unity } from 'classpack/dotnet';
import { bytes, hex } from '../../support/hex';
import { thrown } from '../../support/thrown';

const nerdbank = new MessagePackSerializer({ resolver: NerdbankResolver });
const flat = new MessagePackSerializer({ resolver: NerdbankResolver.create({ flatArrays: true }) });
const dialects = [new MessagePackSerializer(), nerdbank, flat];

test('a stack is written top first, and the array is left as it was', () => {
  const items = Object.freeze([1, 2, 3]);
  expect(hex(serialize(items, dotnet.stack(t.int32)))).toBe('93 03 02 01');
  expect(deserialize(bytes('93 03 02 01'), dotnet.stack(t.int32)).pop()).toBe(3);
});

test.each<[string, unknown, TypeRef]>([
  ['a stack that is a Set', new Set([1]), dotnet.stack(t.int32)],
  ['a pair of three', [1, 2, 3], dotnet.keyValuePair(t.int32, t.int32)],
  ['a pair with a wrong value', [1, 'a'], dotnet.keyValuePair(t.int32, t.int32)],
  ['a long tuple that is too short', Array(7).fill(1), dotnet.valueTuple(...Array(8).fill(t.int32))],
])('%s is refused', (_, value, type) => {
  for (const serializer of dialects) expect(thrown(() => serializer.serialize(value, type)).code).toBe('TYPE_MISMATCH');
});

test('a tuple of 15 nests twice', () => {
  const type = dotnet.valueTuple(...Array(15).fill(t.int32));
  const items = Array(15).fill(1);
  expect(serialize(items, type)).toEqual(bytes(`98 ${'01'.repeat(7)} 98 ${'01'.repeat(7)} 91 01`));
  expect(deserialize(serialize(items, type), type)).toEqual(items);
});

test('classes inside these collections may refer to themselves, are validated, and count toward depth', () => {
  @MessagePackObject()
  class Tree {
    @Key(0) @IsPositive() size = 1;
    @Key(1, dotnet.stack(() => Tree)) children: Tree[] = [];
  }
  expect(thrown(() => deserialize(bytes('92 01 91 92 ff 90'), Tree))).toMatchObject({
    code: 'VALIDATION_FAILED',
    path: 'Tree.children[0].size',
  });
  expect(thrown(() => deserialize(bytes(`${'92 01 91'.repeat(5000)} 92 01 90`), Tree)).code).toBe('LIMIT');
});

describe('a multi-dimensional array', () => {
  const grid = dotnet.multiArray(t.int32, 2);

  test.each([
    { lengths: [2, 2], elements: [1, 2, 3] },
    { lengths: [3], elements: [1, 2, 3] },
    { lengths: [-1, -1], elements: [1] },
    { lengths: [0.5, 2], elements: [1] },
    { lengths: [0, 2 ** 31], elements: [] },
    { lengths: [1, 1], elements: Int32Array.of(1) },
    { lengths: [1, 1], elements: ['a'] },
    { lengths: [1, 1], elements: [1], name: 'lost' },
    [[1]],
  ])('is not written from %j', (value) => {
    for (const serializer of dialects) {
      expect(thrown(() => serializer.serialize(value as MultiArray<number>, grid)).code).toBe('TYPE_MISMATCH');
    }
  });

  test.each([
    ['huge lengths', '93 ce7fffffff ce7fffffff 91 01'],
    ['lengths whose product wraps in 32 bits', '93 ce00010000 ce00010000 90'],
    ['negative lengths', '93 ff ff 91 01'],
    ['another rank', '92 01 91 01'],
  ])('is not read with %s', (_, data) => {
    expect(thrown(() => deserialize(bytes(data), grid))).toMatchObject({ code: 'TYPE_MISMATCH', offset: 0 });
  });

  test("is not read from Nerdbank's rows of unequal length, or from flat lengths of another rank", () => {
    expect(thrown(() => nerdbank.deserialize(bytes('92 91 01 92 02 03'), grid)).message).toContain(
      'rows of equal length',
    );
    expect(thrown(() => flat.deserialize(bytes('92 91 01 91 01'), grid)).code).toBe('TYPE_MISMATCH');
  });

  test('is not nested where that would lose a length', () => {
    expect(thrown(() => nerdbank.serialize({ lengths: [0, 3], elements: [] }, grid)).message).toContain('flatArrays');
  });

  test('keeps elements that are arrays whole', () => {
    const value = { lengths: [1, 2], elements: [[1], [2, 3]] };
    for (const serializer of dialects)
      expect(serializer.clone(value, dotnet.multiArray(t.array(t.int32), 2))).toEqual(value);
  });

  test('has a rank from 2 to 4', () => {
    expect(thrown(() => dotnet.multiArray(t.int32, 1 as never)).code).toBe('CONTRACT');
  });
});

describe("Unity's blit arrays", () => {
  const { blit } = unity;

  test('are read from a big-endian writer, number by number', () => {
    expect(deserialize(bytes('c7 0a 1e 08 c2 3f800000 40000000'), blit.vector2)).toEqual([{ x: 1, y: 2 }]);
    expect(deserialize(bytes('c7 0a 27 08 c2 3ff8000000000000'), blit.float64)).toEqual(Float64Array.of(1.5));
  });

  test('write only the view of a larger buffer', () => {
    expect(serialize(Int32Array.of(1, 2, 3).subarray(1, 2), blit.int32)).toEqual(bytes('c7 06 25 04 c3 02000000'));
  });

  test.each([
    ['a count beyond the payload', 'c7 06 25 ce7ffffffc c3'],
    ['a count short of the payload', 'c7 06 25 00 c3 01000000'],
    ['a negative count', 'd4 25 ff'],
    ['half an element', 'd6 25 02 c3 0100'],
    ['no byte order', 'c7 06 25 04 01 01000000'],
    ['an empty payload', 'c7 00 25'],
  ])('refuse %s', (_, data) => {
    expect(thrown(() => deserialize(bytes(data), blit.int32))).toMatchObject({ code: 'FORMAT', offset: 0 });
  });

  test('refuse the ext of another element type', () => {
    expect(thrown(() => deserialize(bytes('d5 26 00 c3'), blit.int32)).code).toBe('TYPE_MISMATCH');
  });

  test.each<[unknown, TypeRef, string]>([
    [[1], blit.int32, '$'],
    [Float32Array.of(1, 2), blit.vector2, '$'],
    [[{ x: 1, y: 2, z: 3 }], blit.vector2, '$[0]'],
    [[{ x: 1, y: 1e39 }], blit.vector2, '$[0]'],
    [[{ center: { x: 0, y: 0, z: 0 }, size: { x: '2', y: 0, z: 0 } }], blit.bounds, '$[0]'],
  ])('refuse to write %j', (value, type, path) => {
    expect(thrown(() => serialize(value, type))).toMatchObject({ code: 'TYPE_MISMATCH', path });
  });
});

test("Unity's structs are arrays in the order of their fields, whatever the order of the object", () => {
  expect(hex(serialize({ a: 4, b: 3, g: 2, r: 200 }, unity.color32))).toBe('94 cc c8 02 03 04');
  expect(deserialize(bytes('94 01 02 03 04'), unity.rect)).toEqual({ x: 1, y: 2, width: 3, height: 4 });
});

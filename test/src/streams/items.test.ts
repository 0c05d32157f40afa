import { Readable } from 'node:stream';
import { encode } from '@msgpack/msgpack';
import { Min } from 'class-validator';
import { Key, MessagePackObject, MessagePackSerializer, t } from 'classpack';
import { onBothPaths } from '../../support/both-paths';
import { bytes, hex } from '../../support/hex';
import { thrown } from '../../support/thrown';
import { collect, cut, joined, outcome } from './chunks';

@MessagePackObject()
class Point {
  @Key(0, t.int32) @Min(0) x = 0;
}

const points = (...xs: number[]) => xs.map((x) => Object.assign(new Point(), { x }));
const plain = new MessagePackSerializer();
const read = (data: Uint8Array, path?: (string | number)[], serializer = plain) =>
  outcome(serializer.deserializeItems(cut(data, 1), Point, { path }));

onBothPaths((serializer) => {
  test('the items of a root array are written and read one by one', async () => {
    const chunks = await collect(serializer.serializeItems(points(1, 2), Point));
    expect(chunks.map(hex)).toEqual(['92', '91 01', '91 02']);
    expect(await collect(serializer.deserializeItems(chunks, Point))).toStrictEqual(points(1, 2));
  });

  test('a path leads through string keys, int keys and indexes', async () => {
    const inner = new Map<unknown, unknown>([
      ['7', 'text'],
      [[7], 'an array'],
      [8, 'another int'],
      [7, points(1, 2)],
    ]);
    const data = serializer.serialize({ before: [1, {}], größa: 0, größe: [null, inner, 'after'], last: [[1]] });
    expect(await read(data, ['größe', 1, 7], serializer)).toEqual({ values: points(1, 2) });
  });
});

test('an item is given before the next one has arrived', async () => {
  const source = new Readable({ read() {} });
  source.push(bytes('dd ff ff ff ff 01'));
  expect((await plain.deserializeItems(source).next()).value).toBe(1);
});

test('maxBytes limits each item, and neither the array nor what is skipped', async () => {
  const small = plain.with({ maxBytes: 10 });
  const large = 'x'.repeat(500);
  const items = new Array(100).fill([1]);
  expect((await read(encode({ [large]: large, items, large }), ['items'], small)).values).toHaveLength(100);
  expect((await read(encode([[1], [large]]), [], small)).error).toMatchObject({ code: 'LIMIT', path: '$[1]' });
});

test('maxDepth counts from the root', async () => {
  const data = encode({ items: [[1]] });
  expect((await read(data, ['items'], plain.with({ maxDepth: 3 }))).values).toEqual(points(1));
  expect((await read(data, ['items'], plain.with({ maxDepth: 2 }))).error.code).toBe('LIMIT');
});

test.each<[string, (string | number)[], string]>([
  ['81 a1 61 92 91 01 91 c3', ['a'], '$.a[1].x: expected int32, found bool true (byte 7)'],
  ['81 a1 61 90', ['b'], '$: expected a map with the key "b", found map of 1 without it (byte 0)'],
  ['91 91 90', [0, 1], '$[0]: expected an array or map with the key 1, found array of 1 without it (byte 1)'],
  ['91 90', ['a'], '$: expected a map with the key "a", found array of 1 without it (byte 0)'],
  ['05', [0], '$: expected an array or map with the key 0, found int (byte 0)'],
  ['91 c0', [0], '$[0]: expected array, found nil (byte 1)'],
  ['d4 05 00', [], '$: expected array, found ext (byte 0)'],
  ['81 a1 61 c1', ['a'], '$.a: c1 starts no MessagePack value (byte 3)'],
  ['82 a1 61 90 a1 61 90', ['a'], '$.a: is given twice (byte 6)'],
  ['92 91 01', [], '$[1]: the input ends after 3 bytes, inside a value (byte 3)'],
  ['92 90 a3 61', [0], '$: the input ends after 4 bytes, inside a value (byte 2)'],
  ['', [], '$: the input ends after 0 bytes, inside a value (byte 0)'],
])('%s at %j is refused with its place', async (data, path, message) => {
  expect((await read(bytes(data), path)).error.message).toBe(message);
});

test('each item is validated', async () => {
  expect(await read(encode({ a: [[1], [-1]] }), ['a'])).toMatchObject({
    values: points(1),
    error: { code: 'VALIDATION_FAILED', path: '$.a[1].x', offset: 6 },
  });
});

test('a second value is an ExtraDataError, after the items of the first', async () => {
  expect(await read(bytes('91 91 01 90'))).toMatchObject({
    values: points(1),
    error: { code: 'EXTRA_DATA', offset: 3 },
  });
});

describe.each(['lz4Block', 'lz4BlockArray'] as const)('with %s', (compression) => {
  const packing = plain.with({ compression });
  const many = points(...new Array(100).fill(5));

  test('a packed message is unpacked, within maxBytes', async () => {
    const data = packing.serialize({ many });
    expect(await read(data, ['many'])).toEqual({ values: many });
    expect((await read(data, ['many'], plain.with({ maxBytes: 100 }))).error.code).toBe('LIMIT');
    expect((await read(data, ['many', 0])).error).toMatchObject({ path: '$.many[0][0]', offset: 0 });
    expect((await read(Uint8Array.of(...data, 1), ['many'])).error.offset).toBe(data.length);
  });

  test('an item is neither packed nor unpacked', async () => {
    const text = 'x'.repeat(100);
    expect(await joined(packing.serializeItems([text]))).toEqual(encode([text]));
    const raw = [bytes('c0'), packing.serialize(text)];
    expect(await collect(plain.deserializeItems(plain.serializeItems(raw, t.raw), t.raw))).toEqual(raw);
  });
});

test('items from any source are the bytes of the whole array', async () => {
  const numbers = [...new Array(20).keys()];
  expect(await joined(plain.serializeItems(Readable.from(numbers), t.int8, { count: 20 }))).toEqual(encode(numbers));
  expect(await joined(plain.serializeItems(new Set(numbers)))).toEqual(encode(numbers));
  expect(hex(await joined(plain.serializeItems([])))).toBe('90');
  const sorting = plain.with({ sortKeys: true, pooledOutput: true });
  expect(await joined(sorting.serializeItems([{ b: 1, a: 2 }]))).toEqual(encode([{ a: 2, b: 1 }]));
});

test.each([
  [0, '$: expected 0 items, found more'],
  [1, '$: expected 1 items, found more'],
  [3, '$: expected 3 items, found 2'],
])('two items with a count of %i are an error, and what was written is not a whole array', async (count, message) => {
  const { values, error } = await outcome(plain.serializeItems([1, 2], t.int8, { count }));
  expect(error.message).toBe(message);
  expect(thrown(() => plain.deserialize(Buffer.concat(values))).code).toBe('TRUNCATED');
});

test('an array that would be taken for an LZ4 envelope is refused', async () => {
  const raw = [bytes('d4 62 01'), bytes('c4 00')];
  const { code } = thrown(() => plain.serialize(raw, t.array(t.raw)));
  expect((await outcome(plain.serializeItems(raw, t.raw))).error).toMatchObject({ code, path: '$[0]' });
});

test('a missing or impossible count, a wrong item and preserveReferences are refused', async () => {
  expect(thrown(() => plain.serializeItems([1].values())).message).toContain('Give a count');
  expect(thrown(() => plain.serializeItems([], t.any, { count: -1 })).code).toBe('TYPE_MISMATCH');
  expect((await outcome(plain.serializeItems(points(1, 0.5), Point))).error.path).toBe('$[1].x');
  const preserving = plain.with({ preserveReferences: true });
  expect(thrown(() => preserving.serializeItems([])).code).toBe('CONTRACT');
  expect(thrown(() => preserving.deserializeItems([])).code).toBe('CONTRACT');
});

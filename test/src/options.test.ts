import { createHash } from 'node:crypto';
import {
  clone,
  ContractError,
  IgnoreMember,
  Key,
  MessagePackObject,
  MessagePackSerializer,
  serialize,
  t,
} from 'classpack';
import { onBothPaths } from '../support/both-paths';
import { bytes, hex } from '../support/hex';

@MessagePackObject({ typeName: 'Options.Shelf' })
class Shelf {
  @Key('tags', t.set(t.string)) tags = new Set(['a']);
  @Key('rows', t.map(t.string, t.array(t.date))) rows = new Map([['r', [new Date(5)]]]);
  @Key('cover', t.bytes) cover = bytes('01 02');
  @IgnoreMember() cache = { hits: 0 };
}

test('with() makes a new serializer, and leaves the old one and its options as they were', () => {
  const knownTypes = [Shelf];
  const first = new MessagePackSerializer({ maxDepth: 5, knownTypes });
  knownTypes.pop();
  expect(first.with({ freeze: true }).options).toMatchObject({ maxDepth: 5, freeze: true, knownTypes: [Shelf] });
  expect(first.with({ maxDepth: undefined }).options.maxDepth).toBe(500);
  expect(first.options.freeze).toBe(false);
  expect(Object.isFrozen(first.options)).toBe(true);
});

test.each([
  { compresion: 'lz4Block' },
  { compression: 'gzip' },
  { codegen: 0 },
  { codegenAfter: -1 },
  { maxDepth: 0 },
  { maxBytes: NaN },
  { resolver: {} },
  { validate: 'yes' },
  { knownTypes: ['Shelf'] },
  { typeIds: { one: Shelf } },
  { namingPolicy: 'camel' },
  { extensions: [{ code: 1, class: Shelf }] },
  { extensionCodes: { lz4: 1 } },
  { sortKeys: true, preserveReferences: true },
  { oldSpec: true, compression: 'lz4Block' },
])('the options %j are refused', (options) => {
  expect(() => new MessagePackSerializer(options as never)).toThrow(ContractError);
});

test('clone copies deeply, and refuses what it would change', () => {
  const shelf = new Shelf();
  expect(clone(shelf)).toStrictEqual(shelf);
  expect(clone(shelf).rows.get('r')).not.toBe(shelf.rows.get('r'));
  expect(clone([shelf], t.array(Shelf))).toStrictEqual([shelf]);
  for (const value of [undefined, null, 5n, new Set([1]), new Map([['a', 1]]), new Date(1), { a: [1] }])
    expect(clone(value)).toStrictEqual(value);
  expect(() => clone({ shelf })).toThrow(ContractError);
});

onBothPaths((serializer) => {
  test('output owns a buffer that is exactly the message, and later calls leave it alone', () => {
    for (const value of ['x', 'y'.repeat(100), 'z'.repeat(5_000_000)]) {
      const output = serializer.serialize(value);
      serializer.serialize('other');
      expect([output.byteOffset, output.buffer.byteLength]).toEqual([0, output.length]);
      expect(serializer.deserialize(output)).toBe(value);
    }
  });

  test('pooled output shares a slab that is never overwritten, whatever follows', () => {
    const pooled = serializer.with({ pooledOutput: true });
    const values = Array.from({ length: 400 }, (_, i) => [i, 'x'.repeat(i === 200 ? 2_000_000 : i * 3)]);
    const outputs = values.map((value) => {
      expect(() => pooled.serialize([...value, Symbol()])).toThrow();
      return pooled.serialize(value);
    });
    expect(outputs[1]!.buffer).toBe(outputs[0]!.buffer);
    expect(outputs.map((output) => pooled.deserialize(output))).toEqual(values);
  });

  test('bins are copies of the input, or views of it with zeroCopy', () => {
    const input = Buffer.from(bytes('92 c4 01 07 c4 02 01 00'));
    const type = t.tuple(t.bytes, t.typedArray(Uint16Array));
    const [copied, viewed] = [serializer, serializer.with({ zeroCopy: true })].map((codec) =>
      codec.deserialize(input, type),
    );
    input.fill(9);
    expect([copied, viewed]).toEqual([
      [bytes('07'), Uint16Array.of(1)],
      [bytes('09'), Uint16Array.of(1)],
    ]);
  });

  test('freeze reaches every object and collection, but not what an ignored member holds', () => {
    const shelf = serializer.with({ freeze: true }).clone(new Shelf());
    const dates = shelf.rows.get('r')!;
    const changes = [
      () => (shelf.cover = bytes('')),
      () => shelf.tags.add('b'),
      () => shelf.rows.clear(),
      () => dates.pop(),
      () => dates[0]!.setTime(0),
    ];
    for (const change of changes) expect(change).toThrow(TypeError);
    expect(shelf).toStrictEqual(new Shelf());
    expect(Object.isFrozen(shelf.cache)).toBe(false);
  });

  test('freeze ends on a cycle, and leaves a pattern usable', () => {
    const frozen = serializer.with({ freeze: true, preserveReferences: true });
    const loop: unknown[] = [];
    loop.push(loop);
    expect(Object.isFrozen(frozen.clone(loop)[0])).toBe(true);
    expect(frozen.clone(/a/g, t.regexp).test('a')).toBe(true);
  });

  test('sorted keys give equal values equal bytes, in classes, typeless values and at depth', () => {
    const sorted = serializer.with({ sortKeys: true });
    expect(hex(sorted.serialize([{ b: 1, aa: { z: 1, y: 2 }, a: 3 }]))).toBe(
      '91 83 a1 61 03 a2 61 61 82 a1 79 02 a1 7a 01 a1 62 01',
    );
    const mixed = new Map<unknown, number>([
      ['a', 0],
      [200, 0],
      [3, 0],
    ]);
    expect(hex(sorted.serialize(mixed))).toBe('83 03 00 cc c8 00 a1 61 00');
    const digestOf = (...names: string[]) => {
      const shelf = Object.assign(new Shelf(), { rows: new Map(names.map((name) => [name, []])) });
      return createHash('sha256').update(sorted.serialize(shelf, t.typeless)).digest('hex');
    };
    expect(digestOf('x', 'y')).toBe(digestOf('y', 'x'));
  });

  test('interning changes no value', () => {
    const value = [['a long string, repeated', 'a long string, repeated'], { a: 'x', b: 'x'.repeat(20_000), c: 1 }];
    const type = t.tuple(t.array(t.string), t.any);
    const interning = serializer.with({ internStrings: true });
    expect(hex(interning.serialize(value as never, type))).toBe(hex(serialize(value)));
    expect(interning.clone(value, type)).toEqual(value);
  });

  test('the old spec has no str8, stores bytes as raw, and has no exts', () => {
    const old = serializer.with({ oldSpec: true });
    const type = t.tuple(t.string, t.bytes, t.bigint);
    const value: [string, Uint8Array, bigint] = ['x'.repeat(32), bytes('ff'), 2n ** 64n];
    expect(hex(old.serialize(value, type))).toBe(`93 da 00 20${' 78'.repeat(32)} a1 ff a9${' 00'.repeat(8)} 01`);
    expect(old.clone(value, type)).toEqual(value);
    expect(old.deserialize(bytes('81 a1 61 a1 ff'))).toEqual({ a: bytes('ff') });
    expect(() => old.serialize(new Date())).toThrow(ContractError);
  });
});

import { MessagePackError, MessagePackSerializer, t, type TypeRef } from 'classpack';
import fc from 'fast-check';
import { randomInstance } from '../../support/random-models';
import { collect, cut, joined, outcome } from './chunks';

const RUNS = { seed: 36, numRuns: 150 };
const sizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 300 })), { minLength: 1 });
const serializers = fc
  .record({ codegenAfter: fc.nat(6), compression: fc.constantFrom('none', 'lz4Block', 'lz4BlockArray' as const) })
  .map((options) => new MessagePackSerializer(options));

function* pushed(serializer: MessagePackSerializer, chunks: Iterable<Uint8Array>, type?: TypeRef) {
  const decoder = serializer.createDecoder(type);
  for (const chunk of chunks) {
    decoder.feed(chunk);
    yield* decoder;
  }
  decoder.end();
}

test('any chunking gives the values that were written', async () => {
  await fc.assert(
    fc.asyncProperty(serializers, randomInstance, sizes, async (serializer, { type, value }, sizes) => {
      const values = [value, value, value] as never[];
      const data = await joined(serializer.serializeStream(values, type));
      expect(await collect(serializer.deserializeStream(cut(data, ...sizes), type))).toEqual(values);
      expect([...pushed(serializer, cut(data, ...sizes), type)]).toEqual(values);
      const array = serializer.serialize({ list: values }, t.record(t.array(type)));
      expect(await collect(serializer.deserializeItems(cut(array, ...sizes), type, { path: ['list'] }))).toEqual(
        values,
      );
    }),
    RUNS,
  );
});

test('any chunking of damaged data gives the same values and the same error', async () => {
  async function summary(values) {
    const result = await outcome(values);
    if (result.error) expect(result.error).toBeInstanceOf(MessagePackError);
    return [result.values, result.error?.message];
  }
  const damage = fc.record({ at: fc.nat(), byte: fc.nat(255), lost: fc.nat(3) });
  await fc.assert(
    fc.asyncProperty(serializers, randomInstance, sizes, damage, async (writer, { type, value }, sizes, damage) => {
      const serializer = writer.with({ maxBytes: 2000 });
      const whole = serializer.serializeMany([[value, value], [value]] as never, t.array(type));
      whole[damage.at % whole.length] = damage.byte;
      const data = whole.subarray(0, whole.length - damage.lost);
      const expected = await summary(serializer.deserializeMany(data, t.array(type)));
      expect(await summary(serializer.deserializeStream(cut(data, ...sizes), t.array(type)))).toEqual(expected);
      expect(await summary(pushed(serializer, cut(data, ...sizes), t.array(type)))).toEqual(expected);
      for (const path of [[], [1]]) {
        const items = await summary(serializer.deserializeItems(data, type, { path }));
        expect(await summary(serializer.deserializeItems(cut(data, ...sizes), type, { path }))).toEqual(items);
      }
    }),
    RUNS,
  );
});

test('any chunking, on either side, gives the bytes that were embedded', async () => {
  const serializer = new MessagePackSerializer();
  await fc.assert(
    fc.asyncProperty(fc.uint8Array({ size: 'large' }), sizes, sizes, async (payload, written, read) => {
      const embedded = await joined(serializer.serializeEmbeddedBytes(cut(payload, ...written)));
      const values = serializer.deserializeStream(cut(Uint8Array.of(...embedded, 7), ...read));
      expect(await joined(values.embeddedBytes())).toEqual(payload);
      expect(await collect(values)).toEqual([7]);
    }),
    { ...RUNS, numRuns: 50 },
  );
});

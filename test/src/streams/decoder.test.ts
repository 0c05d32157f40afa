import { MessagePackSerializer, t } from 'classpack';
import { bytes } from '../../support/hex';
import { thrown } from '../../support/thrown';
import { outcome } from './chunks';

const serializer = new MessagePackSerializer({ maxBytes: 100 });

test('iterating gives the values that are whole so far, once each', () => {
  const decoder = serializer.createDecoder();
  decoder.feed(bytes('01 92 02'));
  expect([...decoder]).toEqual([1]);
  expect([...decoder]).toEqual([]);
  decoder.feed(bytes('03 04'));
  decoder.feed(bytes('05 06'));
  const [first] = decoder;
  expect(first).toEqual([2, 3]);
  decoder.end();
  expect([...decoder]).toEqual([4, 5, 6]);
});

test('a chunk may be overwritten as soon as it is fed, and more may be fed while iterating', () => {
  const decoder = serializer.with({ zeroCopy: true }).createDecoder(t.bytes);
  const values: Uint8Array[] = [];
  const chunk = bytes('c4 01 00');
  decoder.feed(chunk);
  for (const value of decoder) {
    chunk[2] = values.push(value);
    if (values.length < 200) decoder.feed(chunk);
  }
  expect(values.map(([byte]) => byte)).toEqual([...new Array(200).keys()]);
});

test('more than maxBytes may wait to be read, in values that are each small', () => {
  const decoder = serializer.createDecoder();
  decoder.feed(new Uint8Array(600_000));
  expect([...decoder]).toHaveLength(600_000);
});

test('an end inside a value is a TruncatedError, and the values before it can be read', async () => {
  const decoder = serializer.createDecoder();
  decoder.feed(bytes('01 a3 61'));
  expect(thrown(() => decoder.end())).toMatchObject({ code: 'TRUNCATED', offset: 1 });
  expect(await outcome(decoder)).toMatchObject({ values: [1], error: { code: 'TRUNCATED' } });
});

test('a value of a wrong type throws, and the next one is read', () => {
  const decoder = serializer.createDecoder(t.int8);
  decoder.feed(bytes('01 91 02 03'));
  expect(thrown(() => [...decoder])).toMatchObject({ code: 'TYPE_MISMATCH', offset: 1 });
  expect([...decoder]).toEqual([3]);
});

test.each([
  ['LIMIT', '01 db ff ff ff ff 61'],
  ['FORMAT', '01 c1 02'],
])('a %s fault comes after the values before it, and then nothing more is taken in', (code, data) => {
  const decoder = serializer.createDecoder();
  decoder.feed(bytes(data));
  const [first] = decoder;
  expect(first).toBe(1);
  for (const call of [() => [...decoder], () => decoder.feed(bytes('03')), () => decoder.end()]) {
    expect(thrown(call)).toMatchObject({ code, offset: 1 });
  }
});

test('feeding text, or feeding after the end, is refused', () => {
  const decoder = serializer.createDecoder();
  expect(thrown(() => decoder.feed('text' as any)).code).toBe('TYPE_MISMATCH');
  decoder.end();
  expect(thrown(() => decoder.feed(bytes('01'))).code).toBe('CONTRACT');
});

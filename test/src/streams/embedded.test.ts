import { PassThrough } from 'node:stream';
import { decodeMulti } from '@msgpack/msgpack';
import { MessagePackSerializer } from 'classpack';
import { bytes, hex } from '../../support/hex';
import { collect, cut, joined, outcome } from './chunks';

const serializer = new MessagePackSerializer();
const WIRE = '01 c4 02 aa bb c4 01 cc c4 00 02';

test('embedded bytes are a bin for each chunk, and then an empty bin', async () => {
  const chunks = serializer.serializeEmbeddedBytes([bytes('aa bb'), bytes(''), bytes('cc')]);
  expect(hex(await joined(chunks))).toBe('c4 02 aa bb c4 01 cc c4 00');
  expect(hex(await joined(serializer.serializeEmbeddedBytes([])))).toBe('c4 00');
});

test('a large chunk becomes several bins, which any library reads', async () => {
  const data = await joined(serializer.serializeEmbeddedBytes(new Uint8Array(70_000)));
  expect([...decodeMulti(data)].map((bin: any) => bin.length)).toEqual([65_535, 4465, 0]);
});

test.each([1, 2, 100])('they are read between values, from chunks of %i', async (size) => {
  const values = serializer.deserializeStream(cut(bytes(WIRE), size));
  expect((await values.next()).value).toBe(1);
  expect(hex(await joined(values.embeddedBytes()))).toBe('aa bb cc');
  expect(await collect(values)).toEqual([2]);
});

test('they are given as they arrive, however large the bin', async () => {
  const source = new PassThrough();
  source.write(bytes('c6 ff ff ff ff aa bb'));
  const values = serializer.with({ maxBytes: 1 }).deserializeStream(source);
  expect((await values.embeddedBytes().next()).value).toEqual(bytes('aa bb'));
  await values.return!();
  expect(source.destroyed).toBe(true);
});

test('what is left unread is passed over, and reading it later is an error', async () => {
  const values = serializer.deserializeStream(cut(bytes(WIRE), 1));
  await values.next();
  const chunks = values.embeddedBytes();
  await chunks.next();
  expect((await values.next()).value).toBe(2);
  expect((await outcome(chunks)).error.code).toBe('CONTRACT');
});

test('one may follow another, read or not', async () => {
  const values = serializer.deserializeStream(cut(bytes('c4 01 aa c4 00 c4 01 bb c4 00 c4 00 03'), 1));
  values.embeddedBytes();
  expect(hex(await joined(values.embeddedBytes()))).toBe('bb');
  expect(await collect(values.embeddedBytes())).toEqual([]);
  expect(await collect(values)).toEqual([3]);
});

test.each([0, 1, 2, 3, 4])(
  'a reader that still waits after %i bytes fails when the stream moves on',
  async (length) => {
    const data = bytes('c4 02 aa bb c4 00 07');
    const source = new PassThrough();
    const values = serializer.deserializeStream(source);
    const abandoned = outcome(values.embeddedBytes());
    source.write(data.subarray(0, length));
    await new Promise(setImmediate);
    const rest = collect(values);
    source.end(data.subarray(length));
    expect(await rest).toEqual([7]);
    expect((await abandoned).error.code).toBe('CONTRACT');
  },
);

test('closing the stream does not look like the end of the bytes', async () => {
  const values = serializer.deserializeStream(bytes('c4 01 aa c4 01 bb c4 00'));
  const chunks = values.embeddedBytes();
  await chunks.next();
  await values.return!();
  expect((await outcome(chunks)).error.code).toBe('CONTRACT');
});

test.each([
  ['c4 02 aa', 'TRUNCATED'],
  ['c4 01 aa', 'TRUNCATED'],
  ['c4 01 aa a1 61', 'TYPE_MISMATCH'],
])('%s is %s, for the bytes and for the values after them', async (data, code) => {
  const values = serializer.deserializeStream(bytes(data));
  expect(await outcome(values.embeddedBytes())).toMatchObject({ values: [bytes('aa')], error: { code } });
  expect((await outcome(values)).error.code).toBe(code);
});

test('the old spec has them as raws', async () => {
  const old = serializer.with({ oldSpec: true });
  const data = await joined(old.serializeEmbeddedBytes(bytes('ff')));
  expect(hex(data)).toBe('a1 ff a0');
  expect(hex(await joined(old.deserializeStream(data).embeddedBytes()))).toBe('ff');
});

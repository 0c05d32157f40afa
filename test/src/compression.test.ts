import { deserialize, Extension, MessagePackSerializer, MessagePackWriter, serialize, t } from 'classpack';
import fc from 'fast-check';
import { compressSync, uncompressSync } from 'lz4-napi';
import { CROWD } from '../interop/cases/extensions';
import { Gaps, Person } from '../interop/cases/models';
import { loadFixtures } from '../interop/fixture-files';
import { bytes, hex } from '../support/hex';
import { thrown } from '../support/thrown';

const block = new MessagePackSerializer({ compression: 'lz4Block' });
const blockArray = new MessagePackSerializer({ compression: 'lz4BlockArray' });
const MODES = [block, blockArray].map((serializer) => [serializer.options.compression, serializer] as const);

const fixtures = loadFixtures('messagepack-csharp');
const fromCSharp = (name: string) => bytes(fixtures.get(name)!);
const repetitive = fc.array(fc.constantFrom('a', 'abc', 'zzzzzzzzzzzzzzzzzzzzzzzz', 'é'), {
  minLength: 70,
  maxLength: 300,
});

test.each(['Lz4Block', 'Lz4BlockArray'])(
  "C#'s %s is read unasked, whether it was small enough to stay plain or not",
  (mode) => {
    expect(deserialize(fromCSharp(`${mode} of 10 bytes`), Gaps).last).toBe('abcd');
    expect(deserialize(fromCSharp(`${mode} of 100 KB`), t.array(Person))).toEqual(CROWD);
  },
);

test('messages of both modes and plain ones can follow each other', () => {
  const names = ['Lz4Block of 64 bytes', 'Lz4Block of 63 bytes', 'Lz4BlockArray of 64 bytes'];
  const lengths = [...block.deserializeMany(Buffer.concat(names.map(fromCSharp)), t.string)].map(
    ({ length }) => length,
  );
  expect(lengths).toEqual([62, 61, 62]);
  const first = fromCSharp(names[0]!);
  expect(block.deserializeFirst(Uint8Array.of(...first, 1)).bytesRead).toBe(first.length);
});

test("a stream unpacks C#'s messages, however they are cut into chunks", async () => {
  const data = Buffer.concat(['Lz4Block of 100 KB', 'Lz4BlockArray of 100 KB'].map(fromCSharp));
  async function* chunks() {
    for (let at = 0; at < data.length; at += 7) yield data.subarray(at, at + 7);
  }
  const crowds: Person[][] = [];
  for await (const crowd of new MessagePackSerializer().deserializeStream(chunks(), t.array(Person)))
    crowds.push(crowd);
  expect(crowds).toEqual([CROWD, CROWD]);
});

test('the envelopes start at 64 bytes, with the headers that C# writes', () => {
  for (const [, serializer] of MODES) expect(serializer.serialize('a'.repeat(61))).toEqual(serialize('a'.repeat(61)));
  expect(hex(block.serialize('a'.repeat(62)))).toMatch(/^(c7 ..|d8) 63 d2 00 00 00 40 /);
  expect(hex(blockArray.serialize('a'.repeat(62)))).toMatch(/^92 d4 62 40 c6 00 00 00 /);
});

test('liblz4 reads our blocks, and we read its', () => {
  const property = fc.property(repetitive, (words) => {
    const message = Buffer.from(serialize(words));
    const theirs = compressSync(message);
    const [size, packed] = [theirs.subarray(0, 4), theirs.subarray(4)];
    const ours = block.serialize(words);
    const ourBlock = ours.subarray(ours.indexOf(0xd2, ours.indexOf(0x63)) + 5);
    expect(uncompressSync(Buffer.concat([size, ourBlock])).equals(message)).toBe(true);
    const writer = new MessagePackWriter();
    writer.writeExtension(99, Buffer.concat([serialize(message.length), packed]));
    expect(deserialize(writer.toBytes())).toEqual(words);
  });
  fc.assert(property, { seed: 7, numRuns: 100 });
});

describe.each(MODES)('%s', (_, serializer) => {
  const value = 'abc'.repeat(100);
  const packed = serializer.serialize(value);

  test('is bounded by maxBytes once unpacked', () => {
    expect(serializer.with({ maxBytes: 303 }).deserialize(packed)).toBe(value);
    expect(thrown(() => serializer.with({ maxBytes: 302 }).deserialize(packed)).code).toBe('LIMIT');
  });

  test('is truncated wherever it is cut', () => {
    for (let length = 0; length < packed.length; length++) {
      expect(thrown(() => deserialize(packed.subarray(0, length))).code).toBe('TRUNCATED');
    }
  });

  test('works with pooled output and with other ext codes', () => {
    const moved = serializer.with({ pooledOutput: true, extensionCodes: { lz4Block: 10, lz4BlockArray: 11 } });
    const messages = [moved.serialize(value), moved.serialize(`${value}!`)];
    expect(messages.map((message) => moved.deserialize(message))).toEqual([value, `${value}!`]);
    expect(deserialize(messages[0]!)).not.toBe(value);
  });

  test('names the member of a fault inside the message', () => {
    const wrong = serializer.serialize([{ name: value, age: 'old' }]);
    expect(thrown(() => deserialize(wrong, t.array(Person))).path).toBe('$[0].age');
  });
});

test.each([
  ['a size that no block so short can have', 'c7 08 63 d2 0fffffff 20a161'],
  ['a negative size', 'c7 08 63 d2 ffffffff 20a161'],
  ['a size that is not an int', 'c7 04 63 c0 20a161'],
  ['no size', 'c7 00 63'],
  ['a size that runs out of its ext', 'd5 63 d2 00 000002'],
  ['less data than declared', 'c7 04 63 03 20a161'],
  ['more data than declared', 'c7 04 63 01 20a161'],
  ['a match before the start', 'c7 06 63 05 10a4 0200 00'],
  ['a match at distance zero', 'c7 06 63 05 10a4 0000 00'],
  ['two values in one block', 'c7 04 63 02 200101'],
  ['no blocks', '91 c7 00 62'],
  ['more sizes than blocks', '92 d5 62 0101 c402 1001'],
  ['more blocks than sizes', '93 d4 62 01 c402 1001 c402 1001'],
  ['a str for a block', '92 d4 62 01 a2 1001'],
])('an envelope with %s is a FormatError', (_, data) => {
  expect(thrown(() => deserialize(bytes(data))).code).toBe('FORMAT');
});

test('the sizes of all blocks count toward maxBytes together, before any is unpacked', () => {
  const data = bytes('93 c7 0a 62 ce0a000000 ce0a000000 c401 00 c401 00');
  expect(thrown(() => deserialize(data))).toMatchObject({ code: 'LIMIT', offset: 0 });
});

test('an ext that a reader would try to unpack is not written as a message, but may be nested', () => {
  const [inBlock, inArray] = [new Extension(99, bytes('00')), new Extension(98, bytes('00'))];
  expect(thrown(() => serialize(inBlock)).code).toBe('CONTRACT');
  expect(thrown(() => serialize([inArray])).code).toBe('CONTRACT');
  expect(deserialize(serialize([inBlock, inArray]))).toEqual([inBlock, inArray]);
});

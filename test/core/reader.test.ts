import { isUtf8 } from 'node:buffer';
import { deserialize, Extension, FormatError, MessagePackReader, serialize, t, TypeMismatchError } from 'classpack';
import fc from 'fast-check';
import { bytes, hex } from '../support/hex';
import { thrown } from '../support/thrown';

const readerOf = (text: string) => new MessagePackReader(bytes(text));

test('values are peeked at and read one after another', () => {
  const reader = readerOf('c0 c3 d1 ff 00 ca 3f c0 00 00 a1 78 c4 01 07 91 01 81 01 02 d4 05 09');
  const next = (read: () => unknown) => [reader.peekType(), read()];
  expect([
    next(() => reader.tryReadNil()),
    next(() => reader.readBoolean()),
    next(() => reader.readInteger()),
    next(() => reader.readNumber()),
    next(() => reader.readString()),
    next(() => hex(reader.readBytes())),
    next(() => [reader.readArrayHeader(), reader.tryReadNil(), reader.readBigInt()]),
    next(() => hex(reader.readRaw())),
    next(() => [reader.peekExtensionType(), reader.readExtension()]),
  ]).toEqual([
    ['nil', true],
    ['bool', true],
    ['int', -256],
    ['float', 1.5],
    ['str', 'x'],
    ['bin', '07'],
    ['array', [1, false, 1n]],
    ['map', '81 01 02'],
    ['ext', [5, new Extension(5, bytes('09'))]],
  ]);
  expect([reader.offset, reader.remaining]).toEqual([23, 0]);
});

test('input may be any view of a buffer, at any offset, small or large', () => {
  for (const value of [
    [1.5, 'x'],
    [1.5, 'x'.repeat(5000)],
  ]) {
    const message = serialize(value);
    const padded = new Uint8Array(message.length + 8).fill(0xc1);
    padded.set(message, 3);
    const { buffer } = padded;
    const inputs = [
      padded.subarray(3, 3 + message.length),
      Buffer.from(buffer, 3, message.length),
      new DataView(buffer, 3, message.length),
      message.buffer,
    ];
    for (const input of inputs) expect(deserialize(input)).toEqual(value);
  }
  expect(() => deserialize('c0' as never)).toThrow(TypeMismatchError);
});

test('a million levels of nesting are skipped without recursion', () => {
  const reader = new MessagePackReader(new Uint8Array(1_000_001).fill(0x91, 0, 1_000_000));
  reader.skip();
  expect(reader.remaining).toBe(0);
});

test('a str is read exactly when TextDecoder finds it valid, at every length', () => {
  const piece = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 3 }).map((text) => [...Buffer.from(text)]),
    fc.array(fc.constantFrom(0x80, 0xbf, 0xc0, 0xc2, 0xe0, 0xed, 0xa0, 0xf0, 0xf4, 0x90, 0xf8, 0xff), { maxLength: 4 }),
  );
  const oracle = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  fc.assert(
    fc.property(fc.constantFrom(0, 10, 100, 3000, 5000), piece, piece, (padding, first, second) => {
      const payload = Buffer.concat([Buffer.alloc(padding, 'x'), Buffer.from([...first, ...second])]);
      const message = Buffer.concat([Buffer.from([0xda, payload.length >> 8, payload.length & 0xff]), payload]);
      let expected;
      try {
        expected = oracle.decode(payload);
      } catch {
        return expect(() => deserialize(message)).toThrow(FormatError);
      }
      expect(deserialize(message)).toBe(expected);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test('every character comes back, at each place in a word of four bytes', () => {
  for (let first = 0; first < 0x110000; first += 64) {
    if ((first & 0x1ff800) === 0xd800) continue;
    const characters = Array.from({ length: 64 }, (_, i) => String.fromCodePoint(first + i));
    const text = 'xyz'.slice((first >> 6) % 4) + characters.join(first & 0x100 ? '' : ' ');
    expect(deserialize(serialize(text))).toBe(text);
  }
});

test('four bytes from the edges of the ranges in UTF-8 are read as Node reads them', () => {
  const edges = [0x00, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5];
  const pairs = edges.flatMap((a) => edges.map((b) => [a, b]));
  const wrong = pairs.flatMap((head) =>
    pairs.flatMap((tail) => {
      const payload = Buffer.from([...head, ...tail]);
      const expected = isUtf8(payload) ? payload.toString() : 'FORMAT';
      const reader = new MessagePackReader(Uint8Array.of(0xa4, ...payload));
      const found = expected === 'FORMAT' ? thrown(() => reader.readString()).code : reader.readString();
      return found === expected ? [] : hex(payload);
    }),
  );
  expect(wrong).toEqual([]);
});

test('one byte that is not ASCII is noticed at every place of a short text or key', () => {
  for (let length = 1; length < 32; length++) {
    const text = 'abcdefghijklmnopqrstuvwxyz01234'.slice(0, length);
    expect(deserialize(serialize({ [text]: text }))).toEqual({ [text]: text });
    for (let at = 0; at < length; at++) {
      const [asValue, asKey] = [serialize(text), serialize({ [text]: 1.5 })];
      asValue[1 + at] = asKey[2 + at] = 0xff;
      expect([asValue, asKey].map((message) => thrown(() => deserialize(message)).code)).toEqual(['FORMAT', 'FORMAT']);
    }
  }
});

test('thousands of keys that are much alike all keep their own spelling', () => {
  const keys = Array.from({ length: 9000 }, (_, i) => [`k${i}`, `${'\0'.repeat(i % 7)}${i}x`, `é${i}`]).flat();
  const object = Object.fromEntries(keys.map((key, i) => [key, i]));
  for (let round = 0; round < 2; round++) expect(deserialize(serialize(object))).toEqual(object);
});

test.each([
  ['c1', 'FORMAT'],
  ['c7 03 ff 00 00 00', 'FORMAT'],
  ['d7 ff ff ff ff ff 00 00 00 00', 'FORMAT'],
  ['c9 ff ff ff ff ff', 'TRUNCATED'],
  ['dd 00 ff ff ff', 'TRUNCATED'],
  ['df 80 00 00 00 01', 'TRUNCATED'],
  ['db ff ff ff ff 61', 'TRUNCATED'],
])('%s is refused with code %s', (input, code) => {
  expect(thrown(() => deserialize(bytes(input))).code).toBe(code);
});

test('a timestamp beyond the range of Date is kept whole when untyped, and refused as a date', () => {
  const input = bytes('c7 0c ff 00 00 00 01 7f ff ff ff ff ff ff ff');
  expect(deserialize(input)).toEqual({ seconds: 2n ** 63n - 1n, nanoseconds: 1 });
  expect(serialize([deserialize(input)], t.array(t.any)).subarray(1)).toEqual(input);
  expect(thrown(() => deserialize(input, t.date)).message).toContain('t.timestamp');
});

import { MessagePackWriter, Timestamp, TypeMismatchError } from 'classpack';
import { bytes, hex } from '../support/hex';

function written(write: (writer: MessagePackWriter) => void) {
  const writer = new MessagePackWriter();
  write(writer);
  return hex(writer.toBytes());
}

test.each([
  [127, '7f'],
  [128, 'cc 80'],
  [256, 'cd 01 00'],
  [65_536, 'ce 00 01 00 00'],
  [2 ** 32, 'cf 00 00 00 01 00 00 00 00'],
  [-32, 'e0'],
  [-33, 'd0 df'],
  [-129, 'd1 ff 7f'],
  [-32_769, 'd2 ff ff 7f ff'],
  [-(2 ** 31) - 1, 'd3 ff ff ff ff 7f ff ff ff'],
  [2n ** 64n - 1n, 'cf ff ff ff ff ff ff ff ff'],
  [-(2n ** 63n), 'd3 80 00 00 00 00 00 00 00'],
])('the integer %s takes its shortest form', (value, expected) => {
  expect(written((writer) => writer.writeInteger(value))).toBe(expected);
});

test.each([
  ['uint8', 1, 'cc 01'],
  ['uint16', 1, 'cd 00 01'],
  ['uint32', 1, 'ce 00 00 00 01'],
  ['uint64', 1n, 'cf 00 00 00 00 00 00 00 01'],
  ['int8', -1, 'd0 ff'],
  ['int16', -1, 'd1 ff ff'],
  ['int32', 1, 'd2 00 00 00 01'],
  ['int64', -2, 'd3 ff ff ff ff ff ff ff fe'],
] as const)('a forced %s keeps its width', (width, value, expected) => {
  expect(written((writer) => writer.writeFixedInteger(value, width))).toBe(expected);
});

test.each([
  [31, 'bf'],
  [32, 'd9 20'],
  [256, 'da 01 00'],
  [65_536, 'db 00 01 00 00'],
])('text of %i bytes has the header %s, whether or not it is ASCII', (size, header) => {
  for (const text of ['x'.repeat(size), 'é'.repeat(size >> 1) + 'x'.repeat(size & 1)]) {
    expect(written((writer) => writer.writeString(text))).toBe(`${header} ${hex(Buffer.from(text))}`);
  }
});

test('a lone surrogate becomes U+FFFD in short and long text alike', () => {
  for (const text of ['a\ud800', '\udc00b', '\ud800\ud800\udc00', `${'x'.repeat(50)}\ud800`]) {
    expect(written((writer) => writer.writeString(text))).toContain(hex(Buffer.from(text)));
  }
});

test('bins, arrays, maps and exts take wider headers as they grow', () => {
  expect(written((writer) => writer.writeBytes(new Uint8Array(256)))).toMatch(/^c5 01 00 00/);
  expect(written((writer) => writer.writeBytes(new Uint8Array(65_536)))).toMatch(/^c6 00 01 00 00 00/);
  expect(written((writer) => writer.writeArrayHeader(16))).toBe('dc 00 10');
  expect(written((writer) => writer.writeMapHeader(65_536))).toBe('df 00 01 00 00');
  expect(written((writer) => writer.writeExtensionHeader(-5, 16))).toBe('d8 fb');
  expect(written((writer) => writer.writeExtensionHeader(5, 300))).toBe('c8 01 2c 05');
});

test('raw bytes are copied as they are, and the length counts them', () => {
  const writer = new MessagePackWriter();
  writer.writeRaw(bytes('92 01 02'));
  writer.writeNil();
  expect([writer.length, hex(writer.toBytes())]).toEqual([4, '92 01 02 c0']);
});

test.each<[string, (writer: MessagePackWriter) => void]>([
  ['a fraction as an integer', (writer) => writer.writeInteger(1.5)],
  ['an unsafe integer', (writer) => writer.writeInteger(2 ** 53)],
  ['a bigint past 64 bits', (writer) => writer.writeInteger(2n ** 64n)],
  ['256 as a uint8', (writer) => writer.writeFixedInteger(256, 'uint8')],
  ['an unknown width', (writer) => writer.writeFixedInteger(1, 'int24' as never)],
  ['a float32 that would be infinite', (writer) => writer.writeFloat32(1e39)],
  ['text as a number', (writer) => writer.writeNumber('1' as never)],
  ['a number as text', (writer) => writer.writeString(1 as never)],
  ['a number as a boolean', (writer) => writer.writeBoolean(1 as never)],
  ['an array as bytes', (writer) => writer.writeBytes([1] as never)],
  ['an array as raw bytes', (writer) => writer.writeRaw([1] as never)],
  ['an array as a payload', (writer) => writer.writeExtension(1, [1] as never)],
  ['a negative count', (writer) => writer.writeArrayHeader(-1)],
  ['an ext code of 128', (writer) => writer.writeExtensionHeader(128, 1)],
  ['a negative ext length', (writer) => writer.writeExtensionHeader(1, -1)],
  ['an invalid date', (writer) => writer.writeDate(new Date(NaN))],
  ['a date as a timestamp', (writer) => writer.writeTimestamp(new Date() as never)],
  ['a billion nanoseconds', () => new Timestamp(0, 1e9)],
  ['seconds past 64 bits', () => new Timestamp(2n ** 63n)],
])('%s is refused', (_, write) => {
  expect(() => written(write)).toThrow(TypeMismatchError);
});

test('a Timestamp converts to and from a Date before 1970', () => {
  expect(Timestamp.fromDate(new Date(-1))).toEqual(new Timestamp(-1, 999_000_000));
  expect(new Timestamp(-1, 999_999_999).toDate()).toEqual(new Date(-1));
});

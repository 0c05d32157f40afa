import { crc32 } from 'node:zlib';
import { Min } from 'class-validator';
import { Key, MessagePackObject, MessagePackSerializer, serialize, t } from 'classpack';
import { createCodec } from 'classpack/node';
import fc from 'fast-check';
import { hex } from '../../support/hex';
import { thrown } from '../../support/thrown';

@MessagePackObject()
class Order {
  @Key(0, t.int64) id = 2n ** 53n + 1n;
  @Key(1, t.int32) @Min(1) quantity = 1;
}

const { encode, decode, encodeText, decodeText } = createCodec(Order);

test('encode gives the bytes of serialize as a Buffer, and decode an instance', () => {
  const buffer = encode(new Order());
  expect(Buffer.isBuffer(buffer)).toBe(true);
  expect(hex(buffer)).toBe('92 cf 00 20 00 00 00 00 00 01 01');
  expect([buffer].map(decode)).toStrictEqual([new Order()]);
});

test('the text is base64, a dot and the CRC-32 of the bytes', () => {
  const checksum = crc32(serialize(new Order())).toString(16).padStart(8, '0');
  expect(encodeText(new Order())).toBe(`ks8AIAAAAAAAAQE=.${checksum}`);
});

test('any bytes come back from text that has been through UTF-8 and JSON', () => {
  const codec = createCodec(t.bytes);
  const property = fc.property(fc.uint8Array({ maxLength: 300 }), (value) => {
    const stored = Buffer.from(JSON.stringify(codec.encodeText(value))).toString();
    expect(codec.decodeText(JSON.parse(stored))).toEqual(value);
  });
  fc.assert(property, { seed: 13 });
});

test('text is refused wherever it is cut, or has a character changed, added or taken out', () => {
  const text = encodeText(new Order());
  const damaged = [...text].flatMap((_, at) => [
    text.slice(0, at),
    ...['', ...'ABFaf09+/-_=. \né'].flatMap((other) => [
      text.slice(0, at) + other + text.slice(at + 1),
      text.slice(0, at + 1) + other + text.slice(at + 1),
    ]),
  ]);
  const codes = damaged.filter((each) => each !== text).map((each) => thrown(() => decodeText(each)).code);
  expect(new Set(codes)).toEqual(new Set(['FORMAT']));
});

test('both forms are validated', () => {
  const order = Object.assign(new Order(), { quantity: 0 });
  expect(thrown(() => decode(encode(order))).code).toBe('VALIDATION_FAILED');
  expect(thrown(() => decodeText(encodeText(order))).code).toBe('VALIDATION_FAILED');
});

test("the serializer's options and limits hold, and with no type the values are plain data", () => {
  const codec = createCodec(undefined, { serializer: new MessagePackSerializer({ pooledOutput: true, maxBytes: 4 }) });
  expect([{ a: 1 }, 'abc'].map(codec.encode).map(codec.decode)).toEqual([{ a: 1 }, 'abc']);
  expect(codec.decodeText(codec.encodeText('abc'))).toBe('abc');
  expect(thrown(() => codec.decodeText(codec.encodeText('abcd'))).code).toBe('LIMIT');
});

test.each([
  [decode, null, /had the key/],
  [decode, 'text', /getBuffer/],
  [decodeText, undefined, /had the key/],
  [decodeText, Buffer.from('a'), /Use decode/],
  [decodeText, { 0: 146 }, /pass that back unchanged/],
])('%p says what to do about %p', (read, input, cure) => {
  expect(() => read(input as never)).toThrow(cure);
});

import { deserialize, Extension, MessagePackReader, serialize, t, Timestamp } from 'classpack';
import suite from 'msgpack-test-suite';
import { bytes, hex } from '../support/hex';

type Case = Record<string, unknown> & { msgpack: string[] };

const cases = Object.values(suite as Record<string, Case[]>).flat();
const encodings = cases.flatMap((entry) => entry.msgpack.map((encoding) => [encoding, entry] as const));

function valueOf(entry: Case) {
  if ('binary' in entry) return bytes(entry.binary as string);
  if ('timestamp' in entry) return new Timestamp(...(entry.timestamp as [number, number]));
  if ('number' in entry) return entry.number;
  if ('bignum' in entry) return BigInt(entry.bignum as string);
  if (!('ext' in entry)) return Object.values(entry)[0];
  const [type, data] = entry.ext as [number, string];
  return new Extension(type, bytes(data));
}

test('the suite has its 233 encodings', () => {
  expect(encodings).toHaveLength(233);
});

test.each(encodings)('%s reads as its value, and skips whole', (encoding, entry) => {
  expect(deserialize(bytes(encoding), 'timestamp' in entry ? t.timestamp : undefined)).toEqual(valueOf(entry));
  const reader = new MessagePackReader(bytes(encoding));
  reader.skip();
  expect(reader.remaining).toBe(0);
});

test('each value is written in one of its encodings, and an integer in the shortest int', () => {
  for (const entry of cases) {
    const written = hex(serialize(valueOf(entry))).replaceAll(' ', '-');
    expect(entry.msgpack).toContain(written);
    const ints = entry.msgpack.filter((encoding) => !/^c[ab]-/.test(encoding));
    if (ints.length > 0) expect(written).toHaveLength(Math.min(...ints.map((encoding) => encoding.length)));
  }
});

test('each encoding is refused as truncated when cut at any length', () => {
  for (const [encoding] of encodings) {
    const whole = bytes(encoding);
    for (let length = 0; length < whole.length; length++) {
      expect(() => deserialize(whole.subarray(0, length))).toThrow(expect.objectContaining({ code: 'TRUNCATED' }));
    }
  }
});

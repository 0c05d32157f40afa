import * as reference from '@msgpack/msgpack';
import { deserialize, Key, MessagePackObject, serialize, t } from 'classpack';
import fc from 'fast-check';
import { Packr } from 'msgpackr';
import { hex } from '../support/hex';

const packr = new Packr({ useRecords: false, int64AsType: 'auto' as never });
const text = fc.oneof(fc.string({ unit: 'binary', maxLength: 40 }), fc.string({ minLength: 200, maxLength: 300 }));
// The other libraries rename or refuse the key __proto__, turn -0 into 0, and drop a leading byte order mark.
const safeText = text.filter((value) => value !== '__proto__' && !value.startsWith('\ufeff'));
const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { depthSize: 'small' },
    fc.constant(null),
    fc.boolean(),
    fc.maxSafeInteger(),
    fc.integer({ min: -70_000, max: 70_000 }),
    fc.double().filter((value) => !Object.is(value, -0)),
    safeText,
    fc.date({ noInvalidDate: true, min: new Date(0), max: new Date(2 ** 42) }),
    fc.array(tie('data'), { maxLength: 20 }),
    fc.dictionary(safeText, tie('data'), { maxKeys: 20, noNullPrototype: true }),
  ),
}));
const RUNS = { seed: 20, numRuns: 300 };

test('plain data is written byte for byte as @msgpack/msgpack writes it, and read back', () => {
  fc.assert(
    fc.property(data, (value) => {
      const theirs = reference.encode(value);
      expect(hex(serialize(value))).toBe(hex(theirs));
      expect(deserialize(theirs)).toEqual(value);
    }),
    RUNS,
  );
});

test('msgpackr reads what we write, and we read what it writes', () => {
  fc.assert(
    fc.property(data, (value) => {
      expect(packr.unpack(serialize(value))).toEqual(value);
      expect(deserialize(packr.pack(value))).toEqual(value);
    }),
    RUNS,
  );
});

test('a class is an array or a map to other libraries, and theirs read as the class', () => {
  @MessagePackObject()
  class Point {
    @Key('x', t.float64) x = 1.5;
    @Key('tags', t.array(t.string)) tags = ['é'];
  }
  @MessagePackObject()
  class Path {
    @Key(0, t.array(Point)) points = [new Point()];
    @Key(2, t.bytes) digest = Uint8Array.of(1, 2);
  }
  const plain = [[{ x: 1.5, tags: ['é'] }], null, Uint8Array.of(1, 2)];
  expect(reference.decode(serialize(new Path()))).toEqual(plain);
  expect(deserialize(reference.encode(plain), Path)).toStrictEqual(new Path());
  expect(deserialize(packr.pack(plain), Path)).toStrictEqual(new Path());
});

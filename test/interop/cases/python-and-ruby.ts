import { Extension, MessagePackObject, type NestedExtension, t, Timestamp } from 'classpack';
import { Complex, NdArray, numpy, type NumpyData, NumpyScalar } from 'classpack/numpy';
import { rubySymbols } from 'classpack/ruby';
import { bytes } from '../../support/hex';
import { type Cases, exact, range } from './case';
import { make, Point } from './models';

@MessagePackObject({ keyAsPropertyName: true })
class Login {
  userName = 'ada';
  loginCount = 2;
}

const pointExtension: NestedExtension<Point> = {
  code: 5,
  class: Point,
  serialize: (writer, { x, y }, context) => context.serialize(writer, [x, y]),
  deserialize(reader, context) {
    const [x, y] = context.deserialize(reader, t.tuple(t.int32, t.int32));
    return make(Point, { x, y });
  },
};

const ascii = (text: string) => Uint8Array.from(text, (character) => character.charCodeAt(0));
const oldSpec = { oldSpec: true };
const plainData = exact({ name: 'é😀', tags: [null, true, 1.5], blob: bytes('00 ff') });
const record = exact(new Login(), Login, { namingPolicy: 'snake_case' });
const times = [new Timestamp(1), new Timestamp(2 ** 34 - 1, 999_999_999), new Timestamp(-1, 1)];

export const PYTHON: Cases = {
  'plain data': plainData,
  'integer limits': exact([-(2n ** 63n), 2 ** 53 - 1, 2n ** 53n + 1n, 2n ** 64n - 1n]),
  'whole floats': exact([2, -0, Infinity], t.array(t.float64)),
  'single floats': exact([1.5], t.array(t.float32)),
  'keys that are not strings': exact(new Map<unknown, string>().set(1, 'a').set(ascii('k'), 'b').set(null, 'c')),
  'a record': record,
  ExtType: exact([new Extension(0, ascii('')), new Extension(42, ascii('abcd')), new Extension(127, ascii('abc'))]),
  'ExtType holding MessagePack': exact(make(Point, { x: 1, y: 2 }), undefined, { extensions: [pointExtension] }),
  Timestamps: exact([...times, new Timestamp(2n ** 63n - 1n)], t.array(t.timestamp)),
  'datetime with milliseconds': exact(new Date('2024-02-29T10:00:00.123Z')),
  'datetime with microseconds': exact(new Timestamp(1_709_200_800, 123_456_000), t.timestamp),
  'old spec text': exact(['é', ...[31, 32, 255].map((length) => 'a'.repeat(length))], t.array(t.string), oldSpec),
  'old spec bytes': exact([ascii('abc'), new Uint8Array(32).fill(0xff)], t.array(t.bytes), oldSpec),
  'old spec plain data': exact({ text: 'é', blob: bytes('ff 00') }, undefined, oldSpec),
};

const array = (data: NumpyData, shape?: number[], dtype?: string) =>
  exact(new NdArray(data, shape, dtype), numpy.array);
const scalar = (value: NumpyScalar['value'], dtype: string) => exact(new NumpyScalar(value, dtype), numpy.scalar);
const floats = (smallest: number, largest: number) => [smallest, -0, largest, -Infinity, NaN];

const LIMITS: Record<string, NumpyData> = {
  i2: Int16Array.of(-32768, 1, 32767),
  u2: Uint16Array.of(0, 1, 65535),
  i4: Int32Array.of(-(2 ** 31), 1, 2 ** 31 - 1),
  u4: Uint32Array.of(0, 1, 2 ** 32 - 1),
  i8: BigInt64Array.of(-(2n ** 63n), 1n, 2n ** 63n - 1n),
  u8: BigUint64Array.of(0n, 1n, 2n ** 64n - 1n),
  f2: Float32Array.from(floats(2 ** -24, 65504)),
  f4: Float32Array.from(floats(2 ** -149, 3.4028234663852886e38)),
  f8: Float64Array.from(floats(Number.MIN_VALUE, Number.MAX_VALUE)),
};

const inOrder = (order: string): Cases => ({
  ...Object.fromEntries(
    Object.entries(LIMITS).map(([code, data]) => [
      `limits of ${order}${code}`,
      array(data, [data.length], order + code),
    ]),
  ),
  [`complex ${order}c8`]: array(Float32Array.of(1, 2, -0, -3), [2], `${order}c8`),
  [`complex ${order}c16`]: array(Float64Array.of(1, 2, -0, -3), [2], `${order}c16`),
});

// prettier-ignore
const structured = { nd: true, type: [['id', '<i2'], ['score', '<f4']], kind: ascii('V'), shape: [1], data: bytes('0100 00002040') };
// prettier-ignore
const complexes = [[1, 2], [-0, -2.5], [0, 2], [1e16, 1e-5], [0.0001, -0], [Infinity, NaN], [-0, 1e15]] as const;

export const NUMPY: Cases = {
  'a vector': exact(new NdArray(Float32Array.of(1.5, -2)), numpy.arrayOf(Float32Array)),
  'a matrix': array(Int32Array.from(range(6)), [2, 3]),
  'a transposed matrix': array(Int32Array.of(0, 3, 1, 4, 2, 5), [3, 2]),
  'no dimensions': array(Int16Array.of(7), []),
  'no elements': array(new Float64Array(0), [0, 3]),
  booleans: array(Uint8Array.of(1, 0), [2], '|b1'),
  'byte strings': array(ascii('abc\0'), [2], '|S2'),
  text: array(Uint32Array.of(0xe9, 0, 0x61, 0x1f600), [2], '>U2'),
  datetimes: array(BigInt64Array.of(1000n, -(2n ** 63n)), [2], '<M8[ms]'),
  'a structured array': exact(
    new Map(Object.entries(structured).map(([key, value]) => [ascii(key), value])),
    numpy.any,
  ),
  'scalar bool': scalar(true, '|b1'),
  'scalar int8': scalar(-5, '|i1'),
  'scalar uint64': scalar(2n ** 64n - 1n, '<u8'),
  'scalar float16': scalar(0.5, '<f2'),
  'scalar float32': scalar(Math.fround(0.1), '<f4'),
  'scalar complex64': scalar(new Complex(1, -2), '<c8'),
  'Python complex': exact(
    complexes.map(([real, imaginary]) => new Complex(real, imaginary)),
    t.array(numpy.complex),
  ),
  'a model': exact(
    {
      name: 'tiny',
      layers: [{ weights: new NdArray(Float32Array.of(1, 0, 0, 1), [2, 2]), bias: new NumpyScalar(1, '<f4') }],
      ids: new Map([[7, new NumpyScalar(1, '|i1')]]),
    },
    numpy.any,
  ),
  'limits of |i1': array(Int8Array.of(-128, 1, 127)),
  'limits of |u1': array(Uint8Array.of(0, 1, 255)),
  ...inOrder('<'),
  ...inOrder('>'),
  'old spec': exact(new NdArray(Uint16Array.of(1, 255)), numpy.array, oldSpec),
};

const symbols = { extensions: [rubySymbols()] };
const ready = Symbol.for('ready');

export const RUBY: Cases = {
  'plain data': plainData,
  'integer limits': exact([-(2n ** 63n), 2n ** 64n - 1n]),
  'symbols as strings': record,
  'a symbol': exact(ready, t.symbol, symbols),
  'symbols of several lengths': exact(['', 'a', 'four', 's'.repeat(300)].map(Symbol.for), t.array(t.symbol), symbols),
  'a symbol beyond ASCII': exact(Symbol.for('é😀'), undefined, symbols),
  'a symbol under another code': exact(ready, undefined, { extensions: [rubySymbols(7)] }),
  'a hash with symbol keys': exact(
    new Map<unknown, unknown>().set(Symbol.for('status'), ready).set('status', 'text'),
    undefined,
    symbols,
  ),
  'a job': exact(['mail', ready, new Date(1500)], undefined, symbols),
  times: exact(times, t.array(t.timestamp)),
};

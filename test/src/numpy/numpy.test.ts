import { clone, deserialize, MessagePackSerializer, serialize, t } from 'classpack';
import { Complex, NdArray, numpy, NumpyScalar } from 'classpack/numpy';
import fc from 'fast-check';
import { bytes } from '../../support/hex';
import { thrown } from '../../support/thrown';

const ascii = (text: string) => Uint8Array.from(text, (character) => character.charCodeAt(0));
/** A map with bins for keys, as msgpack-numpy writes. */
const binKeyed = (fields: object) => new Map(Object.entries(fields).map(([key, value]) => [ascii(key), value]));
const vector = { nd: true, type: '<i2', kind: ascii(''), shape: [2], data: bytes('0100 0200') };
const stored = (fields: object) => serialize(binKeyed(fields));

describe('reading an array', () => {
  const expected = new NdArray(Int16Array.of(1, 2));

  test('takes its keys in any order, its type as a bin, and the old layout without a kind', () => {
    const { data, shape } = vector;
    expect(deserialize(stored({ data, shape, type: ascii('<i2'), nd: true }), numpy.array)).toStrictEqual(expected);
  });

  test('copies unaligned data, even with zeroCopy', () => {
    const input = Uint8Array.of(0, ...stored(vector)).subarray(1);
    const array = new MessagePackSerializer({ zeroCopy: true }).deserialize(input, numpy.array);
    input.fill(0);
    expect(array).toStrictEqual(expected);
  });

  test.each([
    ['a shape that needs more data', { shape: [2 ** 31, 2 ** 31] }],
    ['a shape that needs less', { shape: [1] }],
    ['negative lengths', { shape: [-1, -2] }],
    ['too many dimensions', { shape: [2, ...Array(64).fill(1)] }],
    ['no shape', { shape: null }],
    ['half an element', { data: bytes('010002') }],
    ['text for data', { data: 'abcd' }],
    ['pickled objects', { type: '|O', kind: ascii('O') }],
    ['a structured kind', { kind: ascii('V') }],
    ['long doubles', { type: '<f16' }],
    ['long complex numbers', { type: '<c32' }],
    ['wide booleans', { type: '|b2' }],
    ['no byte order', { type: '|i2' }],
    ['a key that the layout lacks', { strides: [2] }],
    ['a false marker', { nd: false }],
  ])('refuses %s, and says where', (_, change) => {
    const data = serialize([binKeyed({ ...vector, ...change })]);
    expect(thrown(() => deserialize(data, t.array(numpy.array)))).toMatchObject({
      code: 'TYPE_MISMATCH',
      path: '$[0]',
      offset: 1,
    });
  });

  test('refuses other values, and arrays of another dtype', () => {
    for (const other of [serialize(1), serialize(vector), serialize(new Complex(1, 2), numpy.complex)]) {
      expect(thrown(() => deserialize(other, numpy.array)).code).toBe('TYPE_MISMATCH');
    }
    expect(thrown(() => deserialize(stored(vector), numpy.arrayOf(Float32Array))).message).toContain('an array of <i2');
    expect(
      thrown(() => deserialize(serialize(new NumpyScalar(1, '<i2'), numpy.scalar), numpy.array)).message,
    ).toContain('a scalar of <i2');
  });

  test('refuses a key that is given twice', () => {
    const data = serialize(binKeyed({ nd: false, type: '|u1', data: bytes('01') }).set(ascii('data'), bytes('02')));
    expect(thrown(() => deserialize(data, numpy.scalar)).code).toBe('TYPE_MISMATCH');
  });
});

describe('writing an array', () => {
  test('takes only the view of a larger buffer, and leaves big-endian data as it was', () => {
    const data = Int16Array.of(9, 1, 2, 9).subarray(1, 3);
    expect(serialize(new NdArray(data), numpy.array)).toEqual(stored(vector));
    expect(serialize(new NdArray(data, [2], '>i2'), numpy.array)).toEqual(
      stored({ ...vector, type: '>i2', data: bytes('0001 0002') }),
    );
    expect([...data]).toEqual([1, 2]);
  });

  test.each([
    ['a plain array', () => new NdArray([1] as never)],
    ['data of another type', () => new NdArray(Int16Array.of(1), [1], '<f4')],
    ['an unknown dtype', () => new NdArray(Int16Array.of(1), [1], 'int16')],
    ['a shape that does not fit', () => new NdArray(Int16Array.of(1), [2])],
    ['half a complex number', () => new NdArray(Float32Array.of(1), undefined, '<c8')],
    ['a float16 that would be rounded', () => new NdArray(Float32Array.of(0.1), [1], '<f2')],
    ['a float16 that would overflow', () => new NdArray(Float32Array.of(65536), [1], '<f2')],
    ['a shape that was changed later', () => Object.assign(new NdArray(Int16Array.of(1)), { shape: [3] })],
    ['a bare typed array', () => Int16Array.of(1)],
  ])('refuses %s', (_, build) => {
    expect(thrown(() => serialize(build() as NdArray, numpy.array)).code).toBe('TYPE_MISMATCH');
  });
});

test('every float16 that is a number comes back with the same bits', () => {
  const bits = Uint16Array.from({ length: 0x10000 }, (_, index) => index).filter((half) => (half & 0x7fff) <= 0x7c00);
  const data = stored({ ...vector, type: '<f2', shape: [bits.length], data: new Uint8Array(bits.buffer) });
  expect(Buffer.compare(serialize(deserialize(data, numpy.array), numpy.array), data)).toBe(0);
});

describe('a scalar', () => {
  test.each([
    [256, '|u1'],
    [1.5, '<i4'],
    [1, '<i8'],
    [1n, '<i4'],
    [0.1, '<f4'],
    [2049, '<f2'],
    [1, '|b1'],
    [true, '|u1'],
    [1, '<c8'],
    [new Complex(1, 2), '<f8'],
    [1, '|S1'],
  ])('refuses %s as %s', (value, dtype) => {
    expect(thrown(() => new NumpyScalar(value, dtype)).code).toBe('TYPE_MISMATCH');
  });

  test('is not read from two elements', () => {
    expect(thrown(() => deserialize(stored({ nd: false, type: '|u1', data: bytes('0102') }), numpy.scalar)).code).toBe(
      'TYPE_MISMATCH',
    );
  });
});

describe("Python's complex", () => {
  test('comes back exactly', () => {
    const property = fc.property(fc.double(), fc.double(), (real, imaginary) => {
      expect(clone(new Complex(real, imaginary), numpy.complex)).toStrictEqual(new Complex(real, imaginary));
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test.each(['1+2j', '(1+2i)', '', 5])('is not read from %j', (data) => {
    expect(thrown(() => deserialize(stored({ complex: true, data }), numpy.complex)).code).toBe('TYPE_MISMATCH');
  });

  test('has numbers for parts', () => {
    expect(thrown(() => new Complex('1' as never, 2)).code).toBe('TYPE_MISMATCH');
  });
});

describe('numpy.any', () => {
  test('leaves look-alikes as the plain data that they are', () => {
    const value = [vector, binKeyed({ nd: 1 }), { ['__proto__']: 1 }, {}];
    expect(clone(value, numpy.any)).toStrictEqual(value);
  });

  test('refuses what would come back as something else, with its path', () => {
    const refused = [new Set(), Float32Array.of(1), new Map([['a', 1]]), new Map(), binKeyed(vector)];
    for (const inner of refused) {
      expect(thrown(() => serialize({ a: [inner] }, numpy.any)).path).toBe('$.a[0]');
    }
  });

  test('counts toward depth', () => {
    expect(thrown(() => deserialize(bytes(`${'91 81 01'.repeat(5000)} c0`), numpy.any)).code).toBe('LIMIT');
  });

  test('takes no reference ids, so what is shared after it stays shared', () => {
    const list = [1];
    const array = new NdArray(Int16Array.of(1));
    const sharing = new MessagePackSerializer({ preserveReferences: true });
    const type = t.tuple(numpy.array, numpy.any, t.array(t.int32), t.array(t.int32));
    const value = [array, { array, blob: bytes('01'), text: 'a' }, list, list];
    const copy = sharing.clone(value, type);
    expect(copy).toStrictEqual(value);
    expect(copy[3]).toBe(copy[2]);
  });
});

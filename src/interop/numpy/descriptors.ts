import { MessagePackError, TypeMismatchError } from '../../../core/errors';
import { t } from '../../../core/model/descriptors';
import type { Formatter, FormatterContext } from '../../../core/model/formatter';
import type { Descriptor, TypedArrayClass } from '../../../core/model/types';
import { isArray, isExactly, isPlainObject, wrongValue } from '../../../core/values';
import type { MessagePackReader } from '../../../core/wire/reader';
import { keyedFormatter } from '../../../formatters/keyed';
import { MAP } from '../../../formatters/keyed-collections';
import { noted } from '../../../formatters/notes';
import { plainDataReader } from '../../../formatters/plain-data/reader';
import { plainDataWriter } from '../../../formatters/plain-data/writer';
import { Plan, scalar } from '../../../formatters/plan';
import { planWithoutId } from '../../../formatters/plan-of';
import type { NumpyData } from './dtype';
import { fieldsOf, isNumpyValue, isSupported, type NumpyValue, toNumpyValue, writeNumpyValue } from './layout';
import { NdArray } from './nd-array';
import { Complex } from './python-complex';
import { NumpyScalar } from './scalar';

/** Walks containers itself, and leaves the values in them to `t.any`. Nothing in it takes a reference id. */
const anything: Plan = new Plan(
  {
    serialize(writer, value, context) {
      if (isNumpyValue(value)) return writeNumpyValue(writer, value);
      const fields = fieldsOf(value, writer.oldSpec);
      if (fields && isSupported(fields)) throw wrongValue('an NdArray, NumpyScalar or Complex for these keys', value);
      const isMap = isExactly(value, Map) && [...value.keys()].some((key) => typeof key !== 'string');
      if (isMap || isArray(value) || isPlainObject(value)) writeContainer(writer, value, context);
      else planWithoutId(t.any, context).serialize(writer, value, context);
    },
    deserialize(reader, context) {
      const at = reader.position;
      const value = readPlain(reader, context);
      const fields = fieldsOf(value, reader.oldSpec);
      return fields && isSupported(fields) ? blamingStart(at, () => toNumpyValue(fields)) : value;
    },
  },
  { kind: 'opaque', mayGiveAnything: true },
);

const map: Formatter = keyedFormatter(MAP, anything, anything);
const writeContainer = plainDataWriter((writer, value, context) => map.serialize(writer, value, context), anything);
const readContainer = plainDataReader({ readExtension: readPlain, readWideInteger: readPlain, nested: anything });

function readPlain(reader: MessagePackReader, context: FormatterContext): unknown {
  const type = reader.peekType();
  if (type === 'array' || type === 'map') return readContainer(reader, context);
  return planWithoutId(t.any, context).deserialize(reader, context);
}

function only<V extends NumpyValue>(name: string, accepts: (value: unknown) => boolean): Descriptor<V> {
  const formatter = scalar<V>({
    serialize(writer, value) {
      if (!accepts(value)) throw wrongValue(name, value);
      writeNumpyValue(writer, value);
    },
    deserialize(reader, context) {
      const at = reader.position;
      const fields = reader.peekType() === 'map' && fieldsOf(readContainer(reader, context), reader.oldSpec);
      if (!fields) throw reader.mismatch(name, at);
      const value = blamingStart(at, () => toNumpyValue(fields));
      if (accepts(value)) return value as V;
      throw new TypeMismatchError(name, describe(value), { offset: at });
    },
  });
  return t.custom(name, formatter);
}

function describe(value: NumpyValue): string {
  if (value instanceof Complex) return 'a complex number';
  return `${value instanceof NdArray ? 'an array' : 'a scalar'} of ${value.dtype}`;
}

/** The checks run once the map has been read, so their errors are moved back to its start. */
function blamingStart<T>(offset: number, build: () => T): T {
  try {
    return build();
  } catch (error) {
    if (error instanceof MessagePackError) error.offset = offset;
    throw error;
  }
}

/** Descriptors for the layout of msgpack-numpy, which srsly uses too. */
export const numpy = Object.freeze({
  /** An array of any supported dtype. */
  array: only<NdArray>('NdArray', (value) => isExactly(value, NdArray)),
  /** An array whose elements come in the given typed array, in either byte order. */
  arrayOf: <Data extends NumpyData>(dataClass: TypedArrayClass<Data>): Descriptor<NdArray<Data>> =>
    only(`NdArray of ${dataClass.name}`, (value) => isExactly(value, NdArray) && isExactly(value.data, dataClass)),
  /** A numpy scalar, such as `np.float32(1.5)`. */
  scalar: only<NumpyScalar>('NumpyScalar', (value) => isExactly(value, NumpyScalar)),
  /** Python's own `complex`. */
  complex: only<Complex>('Complex', (value) => isExactly(value, Complex)),
  /** Plain data with arrays, scalars and complex numbers anywhere in it: what `srsly.msgpack_dumps` writes. */
  any: t.custom('numpy.any', noted({ form: 'numpy.any' }, anything)),
});

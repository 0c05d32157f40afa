// The maps of msgpack-numpy, whose keys are bins:
//   array    { nd: true, type: '<f4', kind: b'', shape: [2, 3], data: b'…' }
//   scalar   { nd: false, type: '<f4', data: b'…' }
//   complex  { complex: true, data: '(1+2j)' }
import { TypeMismatchError } from '../../../core/errors';
import { isBytes, isExactly, isPlainObject, wrongValue } from '../../../core/values';
import type { MessagePackWriter } from '../../../core/wire/writer';
import { decodeData, type Dtype, encodeData, type NumpyData, parseDtype } from './dtype';
import { checkedDtype, NdArray, supportedDtype } from './nd-array';
import { Complex, formatComplex, parseComplex } from './python-complex';
import { NumpyScalar, scalarData, scalarDtype, scalarValue } from './scalar';

export type NumpyValue = NdArray | NumpyScalar | Complex;

/** The entries of a map, with the bytes of `type` and `kind` made text. */
export type Fields = ReadonlyMap<string, unknown>;

const LONGEST_TEXT = 64;
/** Arrays from before 2016 have no `kind`. */
const KEY_SETS = ['data kind nd shape type', 'data nd shape type', 'data nd type', 'complex data'];

export function isNumpyValue(value: unknown): value is NumpyValue {
  return isExactly(value, NdArray) || isExactly(value, NumpyScalar) || isExactly(value, Complex);
}

export function writeNumpyValue(writer: MessagePackWriter, value: NumpyValue): void {
  const key = (name: string): MessagePackWriter => {
    writer.writeBytes(new TextEncoder().encode(name));
    return writer;
  };
  writer.enter();
  if (value instanceof Complex) {
    writer.writeMapHeader(2);
    key('complex').writeBoolean(true);
    key('data').writeString(formatComplex(value));
  } else if (value instanceof NumpyScalar) {
    writer.writeMapHeader(3);
    key('nd').writeBoolean(false);
    key('type').writeString(value.dtype);
    key('data').writeBytes(encodeData(scalarData(value), scalarDtype(value.dtype)));
  } else {
    const dtype = checkedDtype(value);
    writer.writeMapHeader(5);
    key('nd').writeBoolean(true);
    key('type').writeString(value.dtype);
    key('kind').writeBytes(new Uint8Array(0));
    writer.enter();
    key('shape').writeArrayHeader(value.shape.length);
    for (const length of value.shape) writer.writeInteger(length);
    writer.depth--;
    key('data').writeBytes(encodeData(value.data, dtype));
  }
  writer.depth--;
}

/** The fields of a map that has just the keys of one of the layouts. The old spec has strs for bins. */
export function fieldsOf(data: unknown, oldSpec: boolean): Fields | undefined {
  const map = oldSpec && isPlainObject(data) ? new Map(Object.entries(data)) : data;
  if (!isExactly(map, Map) || map.size > 5) return undefined;
  const fields = new Map<string, unknown>();
  for (const [key, value] of map) {
    const name = isBytes(key) || oldSpec ? asText(key) : undefined;
    if (typeof name !== 'string' || fields.has(name)) return undefined;
    fields.set(name, name !== 'data' ? asText(value) : oldSpec && !fields.has('complex') ? asBytes(value) : value);
  }
  const marker = fields.get('complex') ?? fields.get('nd');
  const isMarked = marker === (fields.has('complex') || fields.has('shape'));
  return isMarked && KEY_SETS.includes([...fields.keys()].sort().join(' ')) ? fields : undefined;
}

/** False for structured, object and long double arrays, which no typed array can hold. */
export function isSupported(fields: Fields): boolean {
  return fields.has('complex') || parseDtype(fields.get('type')) !== undefined;
}

export function toNumpyValue(fields: Fields): NumpyValue {
  if (fields.has('complex')) return parseComplex(asText(fields.get('data')));
  const type = fields.get('type') as string;
  if (fields.has('shape')) {
    const data = dataOf(fields, supportedDtype(type));
    if (fields.has('kind') && fields.get('kind') !== '') throw wrongValue('an empty kind', fields.get('kind'));
    const shape = fields.get('shape');
    if (!Array.isArray(shape)) throw wrongValue('a shape', shape);
    return new NdArray(data, shape as number[], type);
  }
  const dtype = scalarDtype(type);
  const data = dataOf(fields, dtype);
  if (data.length !== dtype.slots) throw new TypeMismatchError(`one ${type}`, `${data.length / dtype.slots}`);
  return new NumpyScalar(scalarValue(data, dtype), type);
}

function dataOf(fields: Fields, dtype: Dtype): NumpyData {
  const bytes = fields.get('data');
  if (!isBytes(bytes)) throw wrongValue('the bytes of the data', bytes);
  if (bytes.length % dtype.slotBytes !== 0) throw new TypeMismatchError('whole elements', `${bytes.length} bytes`);
  return decodeData(bytes, dtype);
}

function asText(value: unknown): unknown {
  return isBytes(value) && value.length <= LONGEST_TEXT ? String.fromCharCode(...value) : value;
}

function asBytes(value: unknown): unknown {
  return typeof value === 'string' ? new TextEncoder().encode(value) : value;
}

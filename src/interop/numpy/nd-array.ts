import { TypeMismatchError } from '../../../core/errors';
import { wrongValue } from '../../../core/values';
import { defaultDtype, type Dtype, isDataOf, type NumpyData, parseDtype } from './dtype';

const MAX_DIMENSIONS = 64;

/** A numpy array: its elements in a typed array, last index fastest, with a shape. */
export class NdArray<Data extends NumpyData = NumpyData> {
  /** The elements, always in this machine's byte order. */
  readonly data: Data;
  /** The length of each dimension. */
  readonly shape: readonly number[];
  /** numpy's type string, such as `<f4`. Its first character is the byte order on the wire. */
  readonly dtype: string;

  /**
   * The shape defaults to one dimension, and the dtype to the little-endian one of the typed array.
   * @throws TypeMismatchError if the three do not fit each other.
   */
  constructor(data: Data, shape?: readonly number[], dtype?: string) {
    this.data = data;
    this.dtype = dtype ?? defaultDtype(data) ?? '';
    const { slots } = dtypeOfData(data, this.dtype);
    this.shape = shape ?? [data.length / slots];
    checkedDtype(this);
  }
}

/** @internal The parsed dtype of an array whose data, shape and dtype fit each other. */
export function checkedDtype({ data, shape, dtype }: NdArray): Dtype {
  const parsed = dtypeOfData(data, dtype);
  if (!isShape(shape)) throw wrongValue(`a shape of up to ${MAX_DIMENSIONS} lengths`, shape);
  const slots = shape.includes(0) ? 0 : shape.reduce((product, length) => product * length, parsed.slots);
  if (slots !== data.length) {
    throw new TypeMismatchError(`data of length ${slots} for the shape [${shape.join(', ')}]`, `${data.length}`);
  }
  return parsed;
}

/** @internal */
export function supportedDtype(dtype: unknown): Dtype {
  const parsed = parseDtype(dtype);
  if (!parsed) throw wrongValue('a dtype that a typed array can hold, such as <f4', dtype);
  return parsed;
}

function dtypeOfData(data: unknown, dtype: string): Dtype {
  if (defaultDtype(data) === undefined) throw wrongValue('a typed array of integers or floats', data);
  const parsed = supportedDtype(dtype);
  if (!isDataOf(data, parsed.dataClass)) throw wrongValue(`${parsed.dataClass.name} for ${dtype}`, data);
  return parsed;
}

function isShape(shape: unknown): boolean {
  if (!Array.isArray(shape) || shape.length > MAX_DIMENSIONS) return false;
  return Array.from(shape as number[]).every((length) => Number.isSafeInteger(length) && length >= 0);
}

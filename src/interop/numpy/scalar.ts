import { isExactly, wrongValue } from '../../../core/values';
import type { Dtype, NumpyData } from './dtype';
import { toFloat16 } from './float16';
import { supportedDtype } from './nd-array';
import { Complex } from './python-complex';

/** What a {@link NumpyScalar} holds. 64-bit integers are bigints. */
export type ScalarValue = number | bigint | boolean | Complex;

/** One value with a numpy type, such as `np.float32(1.5)`. */
export class NumpyScalar {
  /** @throws TypeMismatchError unless the type holds the value exactly. */
  constructor(
    /** The value. */
    readonly value: ScalarValue,
    /** numpy's type string, such as `<f4`. */
    readonly dtype: string,
  ) {
    scalarData(this);
    Object.freeze(this);
  }
}

/** @internal */
export function scalarDtype(dtype: unknown): Dtype {
  const parsed = supportedDtype(dtype);
  if (/^[SU]/.test(parsed.code)) throw wrongValue('a numeric or boolean dtype', dtype);
  return parsed;
}

/** @internal The scalar as a typed array of one element. */
export function scalarData({ value, dtype }: NumpyScalar): NumpyData {
  const { code, dataClass, slots } = scalarDtype(dtype);
  const data = new dataClass(new ArrayBuffer(slots * dataClass.BYTES_PER_ELEMENT));
  const isComplex = isExactly(value, Complex);
  const parts = isComplex ? [value.real, value.imaginary] : [typeof value === 'boolean' ? Number(value) : value];
  const isExact = (part: number | bigint, index: number): boolean => {
    if (typeof part !== typeof data[index]) return false;
    data[index] = part;
    return Object.is(data[index], part);
  };
  if (parts.length !== slots || (typeof value === 'boolean') !== (code === 'b1') || !parts.every(isExact)) {
    throw wrongValue(`a value that ${dtype} holds exactly`, value);
  }
  if (code === 'f2') toFloat16(value as number);
  return data;
}

/** @internal */
export function scalarValue([first, second]: NumpyData, { code, slots }: Dtype): ScalarValue {
  if (slots === 2) return new Complex(first as number, second as number);
  return code === 'b1' ? first !== 0 : first!;
}

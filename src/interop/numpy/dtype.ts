// https://numpy.org/doc/stable/reference/arrays.interface.html#python-side
import { isBytes, isExactly } from '../../../core/values';
import { copyBytes, toBytes } from '../../../core/wire/input';
import { isLittleEndian } from '../../../core/wire/native-text';
import { fromFloat16, toFloat16 } from './float16';

/** The typed arrays that hold the elements of an {@link NdArray}. */
export type NumpyData =
  | Int8Array
  | Uint8Array
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | BigInt64Array
  | BigUint64Array
  | Float32Array
  | Float64Array;

interface DataClass {
  new (buffer: ArrayBuffer): NumpyData;
  readonly prototype: NumpyData;
  readonly name: string;
  readonly BYTES_PER_ELEMENT: number;
}

/** @internal What a type string such as `<f4` says. */
export interface Dtype {
  /** The letter and the size, without the byte order. */
  readonly code: string;
  readonly dataClass: DataClass;
  /** How many slots of the typed array one element takes. */
  readonly slots: number;
  readonly slotBytes: number;
  readonly isSwapped: boolean;
}

const REAL: Readonly<Record<string, DataClass>> = {
  i1: Int8Array,
  u1: Uint8Array,
  i2: Int16Array,
  u2: Uint16Array,
  i4: Int32Array,
  u4: Uint32Array,
  i8: BigInt64Array,
  u8: BigUint64Array,
  f4: Float32Array,
  f8: Float64Array,
};

const TYPE_STRING = /^([<>|])([a-zSU]\d{1,9}|[mM]8(?:\[\d{0,10}(?:[YMWDhm]|[munpfa]?s)\])?)$/;

/** @internal Undefined for a type that no typed array can hold. */
export function parseDtype(text: unknown): Dtype | undefined {
  const [, order, code] = (typeof text === 'string' && TYPE_STRING.exec(text)) || [];
  const storage = code === undefined ? undefined : storageOf(code);
  if (code === undefined || !storage) return undefined;
  const [dataClass, slots] = storage;
  const slotBytes = code === 'f2' ? 2 : dataClass.BYTES_PER_ELEMENT;
  if (order === '|' && slotBytes > 1) return undefined;
  return { code, dataClass, slots, slotBytes, isSwapped: slotBytes > 1 && (order === '<') !== isLittleEndian };
}

/** @internal The little-endian type that a typed array holds unless told otherwise. */
export function defaultDtype(data: unknown): string | undefined {
  const code = Object.keys(REAL).find((candidate) => isDataOf(data, REAL[candidate]!));
  return code && `${code.endsWith('1') ? '|' : '<'}${code}`;
}

/** @internal */
export function isDataOf(data: unknown, dataClass: DataClass): boolean {
  return dataClass === Uint8Array ? isBytes(data) : isExactly(data, dataClass);
}

/** @internal Copies whole slots into a typed array, which is aligned and in this machine's byte order. */
export function decodeData(bytes: Uint8Array, dtype: Dtype): NumpyData {
  const { buffer } = reordered(bytes, dtype);
  return dtype.code === 'f2' ? Float32Array.from(new Uint16Array(buffer), fromFloat16) : new dtype.dataClass(buffer);
}

/** @internal */
export function encodeData(data: NumpyData, dtype: Dtype): Uint8Array {
  const bytes = toBytes(dtype.code === 'f2' ? Uint16Array.from(data as Float32Array, toFloat16) : data);
  return dtype.isSwapped ? reordered(bytes, dtype) : bytes;
}

function storageOf(code: string): [dataClass: DataClass, slots: number] | undefined {
  const size = Number(code.slice(1));
  switch (code[0]) {
    case 'b':
      return size === 1 ? [Uint8Array, 1] : undefined;
    case 'c':
      return size === 8 ? [Float32Array, 2] : size === 16 ? [Float64Array, 2] : undefined;
    case 'S':
      return [Uint8Array, size];
    case 'U':
      return [Uint32Array, size];
    case 'm':
    case 'M':
      return [BigInt64Array, 1];
    default: {
      const dataClass = code === 'f2' ? Float32Array : REAL[code];
      return dataClass && [dataClass, 1];
    }
  }
}

function reordered(bytes: Uint8Array, { isSwapped, slotBytes }: Dtype): Uint8Array<ArrayBuffer> {
  if (!isSwapped) return copyBytes(bytes, 0, bytes.length);
  const swapped = new Uint8Array(bytes.length);
  // A slot's size is a power of two, so this mirrors each byte within its slot.
  for (let at = 0; at < bytes.length; at++) swapped[at] = bytes[at ^ (slotBytes - 1)]!;
  return swapped;
}

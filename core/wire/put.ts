// Scalars, written where there is room already. Each function returns the end of what it wrote.
// The writer and generated code share them.
import { putText } from './utf8-encode';

const TWO_TO_32 = 0x1_0000_0000;

/** The size of the longest number, with its head. */
export const NUMBER_ROOM = 9;
/** The size of a timestamp from 1970 to 2514, with its header. */
export const DATE_ROOM = 10;

/** Writes a safe integer in its shortest form. */
export function putInteger(value: number, view: DataView, at: number): number {
  return (value | 0) === value ? putInt32(value, view, at) : putWideInteger(value, view, at);
}

/** It has no branch, since the widths in real data are too mixed for the processor to predict. It may write 5 bytes. */
export function putInt32(value: number, view: DataView, at: number): number {
  const sign = value >> 31;
  const form = INT_FORMS[Math.clz32(value ^ sign) + (sign & 33)]!;
  const size = form >> 16;
  view.setInt8(at, form | (value & (form >> 8)));
  view.setInt32(at + 1, value << (32 - size * 8));
  return at + 1 + size;
}

/** By the number of leading zeros, and then for negative values by that of leading ones. */
const INT_FORMS = /* @__PURE__ */ Int32Array.from({ length: 66 }, (_, index) => {
  const [isNegative, bits] = [index >= 33, 32 - (index % 33)];
  const needed = isNegative ? bits + 1 : bits;
  const size = bits <= (isNegative ? 5 : 7) ? 0 : needed <= 8 ? 1 : needed <= 16 ? 2 : 4;
  // The lowest byte is the head. The next is the mask that makes a fixint its own head, and the third the size.
  return size === 0 ? 0xff00 : (size << 16) | ((isNegative ? 0xd0 : 0xcc) + (size >> 1));
});

/** For a safe integer that is no int32. */
export function putWideInteger(value: number, view: DataView, at: number): number {
  if (value > 0 && value < TWO_TO_32) {
    view.setInt8(at, 0xce);
    view.setUint32(at + 1, value);
    return at + 5;
  }
  view.setInt8(at, value < 0 ? 0xd3 : 0xcf);
  view.setInt32(at + 1, Math.floor(value / TWO_TO_32));
  view.setInt32(at + 5, value);
  return at + 9;
}

/** Like `putInt32`, and returns 0 for any value but an int32 in the range. */
export function putInt32In(value: unknown, min: number, max: number, view: DataView, at: number): number {
  const fits = typeof value === 'number' && (value | 0) === value && value >= min && value <= max;
  return fits && !Object.is(value, -0) ? putInt32(value | 0, view, at) : 0;
}

/** Writes a safe integer as an int, and any other number, -0 included, as a float64. */
export function putNumber(value: number, view: DataView, at: number): number {
  if (Number.isSafeInteger(value) && !Object.is(value, -0)) return putInteger(value, view, at);
  view.setInt8(at, 0xcb);
  view.setFloat64(at + 1, value);
  return at + 9;
}

/** Writes a string, a number or a boolean. Returns 0 for anything else, and where `putText` does. */
export function putScalar(value: unknown, bytes: Uint8Array, view: DataView, at: number, spare: number): number {
  if (typeof value === 'string') return putText(value, bytes, view, at, spare);
  if (typeof value === 'number') return putNumber(value, view, at);
  if (typeof value !== 'boolean') return 0;
  bytes[at] = value ? 0xc3 : 0xc2;
  return at + 1;
}

/** Writes a timestamp in the 32-bit or the 64-bit form, or returns 0 for an instant that neither holds. */
export function putInstant(seconds: number, nanoseconds: number, view: DataView, at: number): number {
  if (!(seconds >= 0 && seconds < 4 * TWO_TO_32)) return 0;
  if (nanoseconds === 0 && seconds < TWO_TO_32) {
    view.setUint16(at, 0xd6ff);
    view.setUint32(at + 2, seconds);
    return at + 6;
  }
  view.setUint16(at, 0xd7ff);
  view.setInt32(at + 2, (nanoseconds << 2) | Math.floor(seconds / TWO_TO_32));
  view.setUint32(at + 6, seconds);
  return at + 10;
}

/** Like `putInstant`. It also returns 0 for anything but a valid instance of Date itself. */
export function putDate(date: unknown, view: DataView, at: number): number {
  // Reading `constructor` shows V8 the object's hidden class, and the prototype then costs nothing.
  if ((date as object | undefined)?.constructor !== Date || Object.getPrototypeOf(date) !== Date.prototype) return 0;
  const milliseconds = (date as Date).getTime();
  const seconds = Math.floor(milliseconds / 1000);
  return putInstant(seconds, (milliseconds - seconds * 1000) * 1e6, view, at);
}

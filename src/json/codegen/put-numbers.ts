// Numbers as digits, written where there is room already. Each function returns the end of what it wrote.
import { floatJson } from '../scalars';
import { DOT, MINUS, ZERO } from './characters';

/** The size of the longest number, such as -0.0000012345678901234567. */
export const DIGITS_ROOM = 25;

const BILLION = 1e9;

/** Writes a safe integer. */
export function putInteger(value: number, bytes: Uint8Array, start: number): number {
  const at = value < 0 ? start + 1 : start;
  const size = Math.abs(value);
  bytes[start] = MINUS;
  if (size < BILLION) return putDigits(size | 0, digitCount(size | 0), bytes, at);
  const low = size % BILLION;
  const high = ((size - low) / BILLION) | 0;
  return putDigits(low | 0, 9, bytes, putDigits(high, digitCount(high), bytes, at));
}

/** Writes what `floatJson` gives. */
export function putFloat(value: number, bytes: Uint8Array, start: number): number {
  const size = Math.abs(value);
  const scale = size < 1e6 ? BILLION : 1e6;
  const scaled = Math.round(size * scale);
  // No two decimals of 15 digits are the same float, so one that gives this float is how it is printed.
  if (!(size >= 1e-6 && size < BILLION && scaled / scale === size)) return putAscii(floatJson(value), bytes, start);
  const whole = size | 0;
  let fraction = (scaled - whole * scale) | 0;
  let places = size < 1e6 ? 9 : 6;
  for (; places > 3 && fraction % 1000 === 0; places -= 3) fraction = (fraction / 1000) | 0;
  for (; places > 1 && fraction % 10 === 0; places--) fraction = (fraction / 10) | 0;
  bytes[start] = MINUS;
  const point = putDigits(whole, digitCount(whole), bytes, value < 0 ? start + 1 : start);
  bytes[point] = DOT;
  return putDigits(fraction, places, bytes, point + 1);
}

export function putAscii(text: string, bytes: Uint8Array, start: number): number {
  const { length } = text;
  for (let index = 0; index < length; index++) bytes[start + index] = text.charCodeAt(index);
  return start + length;
}

function digitCount(value: number): number {
  if (value < 1e4) return value < 100 ? (value < 10 ? 1 : 2) : value < 1e3 ? 3 : 4;
  return value < 1e6 ? (value < 1e5 ? 5 : 6) : value < 1e7 ? 7 : value < 1e8 ? 8 : 9;
}

function putDigits(value: number, count: number, bytes: Uint8Array, start: number): number {
  for (let at = start + count - 1, rest = value; at >= start; at--) {
    const tens = (rest / 10) | 0;
    bytes[at] = ZERO + rest - tens * 10;
    rest = tens;
  }
  return start + count;
}

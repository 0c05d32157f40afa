// Numbers as digits, written where there is room already. Each function returns the end of what it wrote.
import { floatJson } from '../scalars';
import { DOT, MINUS, ZERO } from './characters';
import { POWERS_OF_TEN, shortestHundredths } from './long-floats';

/** The size of the longest number, such as -0.0000012345678901234567. */
export const DIGITS_ROOM = 25;

const BILLION = 1e9;

/** Writes a safe integer. */
export function putInteger(value: number, bytes: Uint8Array, start: number): number {
  const at = value < 0 ? start + 1 : start;
  const size = Math.abs(value);
  bytes[start] = MINUS;
  if (size < BILLION) return putDigits(size | 0, digitCount(size | 0), bytes, at);
  const high = (size / BILLION) | 0;
  return putDigits((size - high * BILLION) | 0, 9, bytes, putDigits(high, digitCount(high), bytes, at));
}

/** Writes what `floatJson` gives. */
export function putFloat(value: number, bytes: Uint8Array, start: number): number {
  const size = Math.abs(value);
  if (!(size >= 1e-6 && size < BILLION)) return putAscii(floatJson(value), bytes, start);
  const scale = size < 1e6 ? BILLION : 1e6;
  const scaled = Math.round(size * scale);
  // No two decimals of 15 digits are the same float, so one that gives this float is how it is printed.
  if (scaled / scale !== size) return putLongFloat(value, bytes, start);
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

function putLongFloat(value: number, bytes: Uint8Array, start: number): number {
  const size = Math.abs(value);
  const whole = size | 0;
  let places = 15 - digitCount(whole);
  while (size * POWERS_OF_TEN[places]! < 1e14) places++;
  const scale = POWERS_OF_TEN[places]!;
  const hundredths = shortestHundredths(size, scale);
  if (Number.isNaN(hundredths)) return putAscii(floatJson(value), bytes, start);
  const carry = Math.floor(hundredths / 100);
  const fraction = Math.floor(size * scale) + carry - whole * scale;
  const high = Math.floor(fraction / 1e6);
  bytes[start] = MINUS;
  const point = putDigits(whole, digitCount(whole), bytes, value < 0 ? start + 1 : start);
  bytes[point] = DOT;
  const low = (fraction - high * 1e6 - carry) * 100 + hundredths;
  let end = putDigits(low | 0, 8, bytes, putDigits(high | 0, places - 6, bytes, point + 1));
  while (bytes[end - 1] === ZERO) end--;
  return end;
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

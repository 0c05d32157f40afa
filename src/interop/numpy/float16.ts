// IEEE 754 binary16, which JavaScript has no typed array for before ES2025. Each one is exactly a float32.
import { wrongValue } from '../../../core/values';

const SIGN = 0x8000;
const INFINITY = 0x7c00;
const NAN = 0x7e00;

export function fromFloat16(bits: number): number {
  const exponent = (bits >> 10) & 0x1f;
  const fraction = bits & 0x3ff;
  const sign = bits & SIGN ? -1 : 1;
  if (exponent === 0x1f) return fraction === 0 ? sign * Infinity : NaN;
  return sign * (exponent === 0 ? fraction * 2 ** -24 : (fraction + 0x400) * 2 ** (exponent - 25));
}

/** @throws TypeMismatchError for a number that would be rounded. */
export function toFloat16(value: number): number {
  if (Number.isNaN(value)) return NAN;
  const sign = value < 0 || Object.is(value, -0) ? SIGN : 0;
  const magnitude = Math.abs(value);
  if (magnitude === Infinity) return sign | INFINITY;
  const units = magnitude * 2 ** 24;
  // Eleven significant bits are kept, and each one shifted out raises the exponent.
  const shift = Math.max(0, 32 - Math.clz32(units / 0x800));
  const bits = sign | ((shift << 10) + units / 2 ** shift);
  if (fromFloat16(bits) !== value) throw wrongValue('a number that a float16 holds exactly', value);
  return bits;
}

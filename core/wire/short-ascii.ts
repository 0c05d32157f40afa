/** V8 copies slices shorter than 13 characters anyway, so those are best built directly. */
export const SHORT_TEXT_BYTES = 12;

const fromCodes = String.fromCharCode;

/**
 * The text of up to 12 bytes, or undefined if one is not ASCII.
 * Each length has its own call, since V8 inlines `fromCharCode` only for a fixed argument count.
 */
// prettier-ignore
export function decodeShortAscii(bytes: Uint8Array, at: number, length: number): string | undefined {
  if (length === 0) return '';
  const a = bytes[at]!;
  if (length === 1) return a < 0x80 ? fromCodes(a) : undefined;
  const b = bytes[at + 1]!;
  if (length === 2) return (a | b) < 0x80 ? fromCodes(a, b) : undefined;
  const c = bytes[at + 2]!;
  if (length === 3) return (a | b | c) < 0x80 ? fromCodes(a, b, c) : undefined;
  const d = bytes[at + 3]!;
  if (length === 4) return (a | b | c | d) < 0x80 ? fromCodes(a, b, c, d) : undefined;
  const e = bytes[at + 4]!;
  if (length === 5) return (a | b | c | d | e) < 0x80 ? fromCodes(a, b, c, d, e) : undefined;
  const f = bytes[at + 5]!;
  if (length === 6) return (a | b | c | d | e | f) < 0x80 ? fromCodes(a, b, c, d, e, f) : undefined;
  const g = bytes[at + 6]!;
  if (length === 7) return (a | b | c | d | e | f | g) < 0x80 ? fromCodes(a, b, c, d, e, f, g) : undefined;
  const h = bytes[at + 7]!;
  if (length === 8) return (a | b | c | d | e | f | g | h) < 0x80 ? fromCodes(a, b, c, d, e, f, g, h) : undefined;
  const i = bytes[at + 8]!;
  if (length === 9) return (a | b | c | d | e | f | g | h | i) < 0x80 ? fromCodes(a, b, c, d, e, f, g, h, i) : undefined;
  const j = bytes[at + 9]!;
  if (length === 10) return (a | b | c | d | e | f | g | h | i | j) < 0x80 ? fromCodes(a, b, c, d, e, f, g, h, i, j) : undefined;
  const k = bytes[at + 10]!;
  if (length === 11) return (a | b | c | d | e | f | g | h | i | j | k) < 0x80 ? fromCodes(a, b, c, d, e, f, g, h, i, j, k) : undefined;
  const l = bytes[at + 11]!;
  return (a | b | c | d | e | f | g | h | i | j | k | l) < 0x80 ? fromCodes(a, b, c, d, e, f, g, h, i, j, k, l) : undefined;
}

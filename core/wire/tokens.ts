// What the first byte of a value says about it: https://github.com/msgpack/msgpack/blob/master/spec.md#formats
import { FormatError } from '../errors';
import { attempt } from '../values';

/** The families of MessagePack values. */
export type WireType = 'nil' | 'bool' | 'int' | 'float' | 'str' | 'bin' | 'array' | 'map' | 'ext';

/** @internal */
export const NIL = 0xc0;
/** @internal The one byte that starts no value. */
export const NEVER_USED = 0xc1;

/** @internal The family of the value that starts with this byte; undefined for c1. */
export function wireTypeOf(head: number): WireType | undefined {
  if (head < 0x80 || head >= 0xe0) return 'int';
  if (head < 0xc0) return head < 0x90 ? 'map' : head < 0xa0 ? 'array' : 'str';
  if (head < 0xc4) return head === NIL ? 'nil' : head === NEVER_USED ? undefined : 'bool';
  if (head < 0xcc) return head < 0xc7 ? 'bin' : head < 0xca ? 'ext' : 'float';
  if (head < 0xd9) return head < 0xd4 ? 'int' : 'ext';
  return head < 0xdc ? 'str' : head < 0xde ? 'array' : 'map';
}

// For c0 to df: the bytes of the length field, and the other bytes that always follow the head.
// prettier-ignore
const LENGTH_BYTES = [0, 0, 0, 0, 1, 2, 4, 1, 2, 4, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,  0, 1, 2, 4, 2, 4, 2, 4];
// prettier-ignore
const FIXED_BYTES =  [0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 4, 8, 1, 2, 4, 8, 1, 2, 4, 8, 2, 3, 5, 9, 17, 0, 0, 0, 0, 0, 0, 0];

/** @internal How many bytes must be at hand, the head included, to know a token's length. */
export function headerSize(head: number): number {
  return head < 0xc0 || head >= 0xe0 ? 1 : 1 + LENGTH_BYTES[head - 0xc0]!;
}

/** @internal The length in a token's header: items of an array, entries of a map, or bytes of a str, bin or ext. */
export function declaredLength(bytes: Uint8Array, at: number): number {
  const head = bytes[at]!;
  if (head < 0x80 || head >= 0xe0) return 0;
  if (head < 0xc0) return head & (head < 0xa0 ? 0x0f : 0x1f);
  let length = 0;
  for (let i = 1; i <= LENGTH_BYTES[head - 0xc0]!; i++) length = length * 256 + bytes[at + i]!;
  return length;
}

/** @internal The size of one token: a whole scalar, or just the header of an array or map. */
export function tokenSize(bytes: Uint8Array, at: number): number {
  const head = bytes[at]!;
  if (head < 0xa0 || head >= 0xe0) return 1;
  if (head < 0xc0) return head - 0xa0 + 1;
  if (head === NEVER_USED) throw invalidHead(at);
  return headerSize(head) + (head >= 0xdc ? 0 : FIXED_BYTES[head - 0xc0]! + declaredLength(bytes, at));
}

/** @internal How many values lie directly inside this token. */
export function childCount(bytes: Uint8Array, at: number): number {
  const head = bytes[at]!;
  if (head >= 0x80 && head < 0xa0) return head < 0x90 ? (head & 0x0f) * 2 : head & 0x0f;
  return head >= 0xdc && head < 0xe0 ? declaredLength(bytes, at) * (head < 0xde ? 1 : 2) : 0;
}

/** @internal Where the value at `start` ends, or -1 if that is past `end`. Counts, so depth costs no stack. */
export function endOfValue(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  for (let pending = 1; pending > 0; pending--) {
    if (at >= end || at + headerSize(bytes[at]!) > end) return -1;
    pending += childCount(bytes, at);
    at += tokenSize(bytes, at);
  }
  return at <= end ? at : -1;
}

/** @internal Whether up to `most` whole values fill the bytes from `start` to `end` exactly. */
export function valuesFill(bytes: Uint8Array, start: number, end: number, most = Infinity): boolean {
  let at = start;
  for (let left = most; left > 0 && at >= 0 && at < end; left--) at = attempt(() => endOfValue(bytes, at, end)) ?? -1;
  return at === end;
}

/** @internal */
export function invalidHead(offset: number): FormatError {
  return new FormatError('c1 starts no MessagePack value', { offset });
}

import { hasTag, isBytes, wrongValue } from '../values';

/** Bytes to read: a Uint8Array, Buffer, DataView or ArrayBuffer. */
export type ByteInput = ArrayBufferView | ArrayBufferLike;

/** @internal Views the input as bytes, without copying it. */
export function toBytes(input: ByteInput): Uint8Array {
  if (isBytes(input)) return input;
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (hasTag(input, 'ArrayBuffer') || hasTag(input, 'SharedArrayBuffer')) return new Uint8Array(input);
  throw wrongValue('a Uint8Array, DataView or ArrayBuffer', input);
}

/** @internal */
export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

const HEAP_ARRAY_BYTES = 64;

/** @internal Copies a range into a plain Uint8Array of its own. A Buffer's `slice` would share memory. */
export function copyBytes(source: Uint8Array, start: number, end: number): Uint8Array<ArrayBuffer> {
  const length = end - start;
  // An array that is made from another is not filled with zeros first.
  if (length > HEAP_ARRAY_BYTES)
    return new Uint8Array(new Uint8Array(source.buffer, source.byteOffset + start, length));
  // Small arrays live on the V8 heap, and a loop fills them sooner than a subarray can be made.
  const copy = new Uint8Array(length);
  for (let i = 0; i < length; i++) copy[i] = source[start + i]!;
  return copy;
}

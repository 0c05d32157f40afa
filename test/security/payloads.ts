// Builders of input that no serializer would write.
import { MessagePackWriter, serialize } from 'classpack';
import { bytes } from '../support/hex';

export const join = (...parts: (Uint8Array | string)[]) =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? bytes(part) : part)));

export const repeat = (digits: string, count: number) => Buffer.alloc(bytes(digits).length * count, bytes(digits));

export const uint32 = (value: number) => value.toString(16).padStart(8, '0');

/** A map of these keys, all with the value 0, made without a table that they could slow. */
export function mapOf(keys: readonly unknown[]) {
  const writer = new MessagePackWriter();
  writer.writeMapHeader(keys.length);
  for (const key of keys) writer.writeRaw(join(serialize(key), '00'));
  return writer.toBytes();
}

/** Exts inside one another, each holding `prefix` and then the next. */
export function nestedExts(code: string, prefix: Uint8Array, depth: number) {
  const levels = Array.from({ length: depth }, (_, level) =>
    join(`c9 ${uint32((depth - level) * (6 + prefix.length) - 5)} ${code}`, prefix),
  );
  return Buffer.concat([...levels, bytes('c0')]);
}

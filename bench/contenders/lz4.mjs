// Both pack the same bytes: the workload with int keys.
import { MessagePackSerializer, t } from 'classpack';
import { compressSync, uncompressSync } from 'lz4-napi';
import { intKeyMessage } from './classpack.mjs';

/** The codec is not public, so the bytes go through as one bin. That costs classpack one more copy. */
export function classpackLz4({ options }) {
  const serializer = new MessagePackSerializer({ ...options, compression: 'lz4Block', zeroCopy: true });
  return (data, shape) => {
    const expected = intKeyMessage(data, shape);
    return {
      expected,
      encode: () => serializer.serialize(expected, t.bytes),
      decode: (bytes) => serializer.deserialize(bytes, t.bytes),
    };
  };
}

export function lz4Napi() {
  return (data, shape) => {
    const expected = intKeyMessage(data, shape);
    return { expected, encode: () => compressSync(expected), decode: (bytes) => uncompressSync(bytes) };
  };
}

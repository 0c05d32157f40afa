import type { Formatter } from '../core/model/formatter';
import type { TypedArrayClass } from '../core/model/types';
import { isExactly, wrongValue } from '../core/values';
import { copyBytes, toBytes } from '../core/wire/input';
import { isLittleEndian } from '../core/wire/native-text';

/** A bin of little-endian elements. Node's Buffer counts as a typed array, and is read as a Buffer. */
export function typedArrayFormatter(arrayClass: TypedArrayClass): Formatter<ArrayBufferView> {
  const { name, BYTES_PER_ELEMENT: size } = arrayClass;
  const isBuffer = 'isBuffer' in arrayClass;
  const copyInOrder = (bytes: Uint8Array): Uint8Array<ArrayBuffer> => {
    const copy = copyBytes(bytes, 0, bytes.length);
    if (!isLittleEndian) for (let at = 0; at < copy.length; at += size) copy.subarray(at, at + size).reverse();
    return copy;
  };
  return {
    serialize(writer, value) {
      if (!isExactly(value, arrayClass)) throw wrongValue(name, value);
      writer.writeBytes(isLittleEndian ? toBytes(value) : copyInOrder(toBytes(value)));
    },
    deserialize(reader) {
      const at = reader.position;
      const bytes = reader.readBytes();
      if (bytes.length % size !== 0) throw reader.mismatch(`whole elements of ${name}`, at);
      // A view of the input may not be aligned, so elements are always copied.
      const buffer = reader.zeroCopy || !isLittleEndian ? copyInOrder(bytes).buffer : (bytes.buffer as ArrayBuffer);
      return isBuffer ? (arrayClass as unknown as typeof Buffer).from(buffer) : new arrayClass(buffer);
    },
  };
}

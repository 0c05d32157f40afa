// Unity's blit arrays: an ext that holds a byte count, whether the writer was little-endian, and raw memory.
import { within } from '../../../core/error-path';
import { FormatError } from '../../../core/errors';
import { t } from '../../../core/model/descriptors';
import type { Descriptor, TypedArrayClass } from '../../../core/model/types';
import { isArray, isExactly, wrongValue } from '../../../core/values';
import { copyBytes, toBytes } from '../../../core/wire/input';
import { isLittleEndian } from '../../../core/wire/native-text';
import type { MessagePackReader } from '../../../core/wire/reader';
import type { MessagePackWriter } from '../../../core/wire/writer';
import { scalar } from '../../../formatters/plan';

/** How a struct of floats lies in memory. */
export interface Floats<V> {
  readonly count: number;
  to(value: V): unknown[];
  from(floats: number[]): V;
}

interface Layout {
  readonly name: string;
  readonly code: number;
  readonly elementBytes: number;
  readonly numberBytes: number;
}

export function blitNumbers<A extends ArrayBufferView>(code: number, arrayClass: TypedArrayClass<A>): Descriptor<A> {
  const { name, BYTES_PER_ELEMENT: size } = arrayClass;
  const layout = { name: `blit ${name}`, code, elementBytes: size, numberBytes: size };
  return t.custom(
    layout.name,
    scalar<A>({
      serialize(writer, value) {
        if (!isExactly(value, arrayClass)) throw wrongValue(name, value);
        writeMemory(writer, code, toBytes(value));
      },
      deserialize: (reader) => new arrayClass(readMemory(reader, layout)) as A,
    }),
  );
}

export function blitStructs<V>(code: number, name: string, struct: Floats<V>): Descriptor<V[]> {
  const { count } = struct;
  const layout = { name: `blit ${name}[]`, code, elementBytes: count * 4, numberBytes: 4 };
  return t.custom(
    layout.name,
    scalar<V[]>({
      serialize(writer, items) {
        if (!isArray(items)) throw wrongValue('array', items);
        const floats = new Float32Array(items.length * count);
        let index = 0;
        try {
          for (; index < items.length; index++) floats.set(struct.to(items[index]!).map(checkedFloat), index * count);
        } catch (error) {
          throw within(error, `[${index}]`);
        }
        writeMemory(writer, code, toBytes(floats));
      },
      deserialize(reader) {
        const floats = new Float32Array(readMemory(reader, layout));
        return Array.from({ length: floats.length / count }, (_, index) =>
          struct.from([...floats.subarray(index * count, (index + 1) * count)]),
        );
      },
    }),
  );
}

export function checkedFloat(value: unknown): number {
  if (typeof value === 'number' && Number.isFinite(value) === Number.isFinite(Math.fround(value))) return value;
  throw wrongValue('float32', value);
}

function writeMemory(writer: MessagePackWriter, code: number, memory: Uint8Array): void {
  const from = writer.length;
  writer.writeInteger(memory.length);
  writer.writeBoolean(isLittleEndian);
  writer.writeRaw(memory);
  writer.wrapInExtension(code, from);
}

/** A copy of the memory, in this machine's byte order. */
function readMemory(reader: MessagePackReader, { name, code, elementBytes, numberBytes }: Layout): ArrayBuffer {
  const offset = reader.position;
  if (reader.peekExtensionType() !== code) throw reader.mismatch(`${name} as ext ${code}`);
  const end = reader.readExtensionHeader().length + reader.position;
  const size = reader.position < end && reader.peekType() === 'int' ? reader.readRoundedInteger('int') : -1;
  if (size < 0 || size !== end - reader.position - 1 || size % elementBytes !== 0 || reader.peekType() !== 'bool') {
    throw new FormatError(`a ${name} has a byte count that is not that of its elements`, { offset });
  }
  const isSwapped = reader.readBoolean() !== isLittleEndian;
  const memory = copyBytes(reader.bytes, reader.take(size), end);
  if (isSwapped) for (let at = 0; at < size; at += numberBytes) memory.subarray(at, at + numberBytes).reverse();
  return memory.buffer;
}

import type { Formatter } from '../core/model/formatter';
import type { IntegerKind } from '../core/model/types';
import { wrongValue } from '../core/values';
import type { MessagePackReader } from '../core/wire/reader';

export const INTEGER_RANGES = {
  int8: [-0x80, 0x7f],
  uint8: [0, 0xff],
  int16: [-0x8000, 0x7fff],
  uint16: [0, 0xffff],
  int32: [-0x8000_0000, 0x7fff_ffff],
  uint32: [0, 0xffff_ffff],
  safeInt: [Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER],
} as const;

export function integerFormatter(kind: IntegerKind): Formatter<number> {
  const [min, max] = INTEGER_RANGES[kind];
  return {
    serialize(writer, value) {
      if (!Number.isInteger(value) || value < min || value > max || Object.is(value, -0)) throw wrongValue(kind, value);
      writer.writeSafeInteger(value);
    },
    deserialize: (reader) => reader.readIntegerIn(min, max, kind),
  };
}

export const numberFormatter: Formatter<number> = {
  serialize: (writer, value) => writer.writeNumber(value),
  deserialize: (reader) => reader.readNumber(),
};

export const float32Formatter: Formatter<number> = {
  serialize: (writer, value) => writer.writeFloat32(value),
  deserialize(reader) {
    const at = reader.position;
    const value = readFloat(reader, 'float32');
    if (Number.isFinite(Math.fround(value)) !== Number.isFinite(value)) throw reader.mismatch('float32', at);
    return value;
  },
};

export const float64Formatter: Formatter<number> = {
  serialize: (writer, value) => writer.writeFloat64(value),
  deserialize: (reader) => readFloat(reader, 'float64'),
};

export function toFloat32(value: unknown): unknown {
  return typeof value === 'number' ? Math.fround(value) : value;
}

/** Reads a float, or an int that a number holds exactly. */
function readFloat(reader: MessagePackReader, expected: string): number {
  if (reader.peekType() === 'float') return reader.readNumber();
  const at = reader.position;
  const value = reader.readRoundedInteger(expected);
  if (Number.isSafeInteger(value)) return value;
  reader.position = at;
  if (reader.readBigInt() === BigInt(value)) return value;
  throw reader.mismatch(expected, at, 'It would be rounded: use t.int64 or t.uint64');
}

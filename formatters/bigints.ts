import { LimitError } from '../core/errors';
import type { Formatter } from '../core/model/formatter';
import { wrongValue } from '../core/values';

/** V8's own limit is 2^30 bits. */
const LONGEST_BIGINT_BYTES = 2 ** 27;

export function int64Formatter(kind: 'int64' | 'uint64'): Formatter<bigint> {
  const fits = (value: bigint): boolean =>
    value === (kind === 'int64' ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value));
  return {
    serialize(writer, value) {
      if (typeof value !== 'bigint' || !fits(value)) throw wrongValue(`${kind} as a bigint`, value);
      writer.writeInteger(value);
    },
    deserialize(reader) {
      const at = reader.position;
      const value = reader.peekType() === 'int' ? reader.readBigInt() : undefined;
      if (value === undefined || !fits(value)) throw reader.mismatch(kind, at);
      return value;
    },
  };
}

/** An int where one can hold the value, else a bin in the layout of .NET's BigInteger. */
export const bigintFormatter: Formatter<bigint> = {
  serialize(writer, value) {
    if (typeof value !== 'bigint') throw wrongValue('bigint', value);
    if (fitsAnInt(value)) writer.writeInteger(value);
    else writer.writeBytes(toTwosComplement(value));
  },
  deserialize: (reader) =>
    reader.peekType() === 'bin' || (reader.oldSpec && reader.peekType() === 'str')
      ? fromTwosComplement(reader.readBytes())
      : reader.readBigInt(),
};

export function fitsAnInt(value: bigint): boolean {
  return value >= -(1n << 63n) && value < 1n << 64n;
}

// Both directions go through hex, which takes linear time. Shifting byte by byte would be quadratic.

/** The shortest little-endian two's complement. */
export function toTwosComplement(value: bigint): Uint8Array {
  const isNegative = value < 0n;
  let digits = (isNegative ? ~value : value).toString(16);
  digits = (digits.length % 2 === 1 ? '0' : digits >= '8' ? '00' : '') + digits;
  return new Uint8Array(digits.length / 2)
    .map((_, i) => parseInt(digits.slice(i * 2, i * 2 + 2), 16) ^ (isNegative ? 0xff : 0))
    .reverse();
}

export function fromTwosComplement(bytes: Uint8Array): bigint {
  if (bytes.length >= LONGEST_BIGINT_BYTES) throw new LimitError(`a bigint cannot have ${bytes.length} bytes`);
  const digits = new Uint8Array(bytes.length * 2);
  const digitOf = (nibble: number): number => nibble + (nibble < 10 ? 48 : 87);
  bytes.forEach((byte, i) => {
    digits[digits.length - 2 * i - 2] = digitOf(byte >> 4);
    digits[digits.length - 2 * i - 1] = digitOf(byte & 15);
  });
  return BigInt.asIntN(bytes.length * 8, BigInt(`0x0${new TextDecoder().decode(digits)}`));
}

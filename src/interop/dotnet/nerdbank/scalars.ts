// Nerdbank's ext forms. Like Nerdbank, each also reads what MessagePack-CSharp writes.
import type { Formatter } from '../../../../core/model/formatter';
import { isExactly, wrongValue } from '../../../../core/values';
import { fitsAnInt, fromTwosComplement, toTwosComplement } from '../../../../formatters/bigints';
import { scalar } from '../../../../formatters/plan';
import { readTupleHeader } from '../../../../formatters/tuple';
import { readPayload, readSixteenBytes } from '../binary';
import { DateTime } from '../date-time';
import { decimalFormatter, decimalToBytes, readNativeDecimal } from '../decimal';
import { guidFormatter, guidFromBytes, guidToBytes, nativeGuidFormatter } from '../guid';
import { binaryBigInteger, wideFormatter, wideFromBytes, type WideKind, wideToBytes } from '../integers';
import { MAX_TICKS } from '../ticks';
import { dateTimeFormatter, readBigIntIn } from '../times';

const CODES = { Guid: 2, BigInteger: 3, decimal: 4, Int128: 5, UInt128: 6 } as const;
const LOCAL_CURE = "Nerdbank stores a local time without its offset. Use the kind 'utc', or a DateTimeOffset";

export function nerdbankGuid(isText: boolean): Formatter<string> {
  return scalar({
    serialize(writer, value, context) {
      if (isText) guidFormatter.serialize(writer, value, context);
      else writer.writeExtension(CODES.Guid, guidToBytes(value));
    },
    deserialize(reader, context) {
      const type = reader.peekType();
      if (type === 'ext') return guidFromBytes(readSixteenBytes(reader, 'Guid', CODES.Guid));
      return (type === 'bin' ? nativeGuidFormatter : guidFormatter).deserialize(reader, context);
    },
  });
}

export const nerdbankDecimal = scalar<string>({
  serialize: (writer, value) => writer.writeExtension(CODES.decimal, decimalToBytes(value)),
  deserialize(reader, context) {
    const type = reader.peekType();
    if (type !== 'ext' && type !== 'bin') return decimalFormatter.deserialize(reader, context);
    return readNativeDecimal(reader, type === 'ext' ? CODES.decimal : undefined);
  },
});

/** An int if one can hold it, else big-endian two's complement. */
export const nerdbankBigInteger = scalar<bigint>({
  serialize(writer, value) {
    if (typeof value !== 'bigint') throw wrongValue('bigint', value);
    if (fitsAnInt(value)) writer.writeInteger(value);
    else writer.writeExtension(CODES.BigInteger, toTwosComplement(value).reverse());
  },
  deserialize(reader, context) {
    const type = reader.peekType();
    if (type === 'ext') return fromTwosComplement(reversed(readPayload(reader, 'BigInteger', CODES.BigInteger)));
    return type === 'int' ? reader.readBigInt() : binaryBigInteger.deserialize(reader, context);
  },
});

export function nerdbankWide(kind: WideKind): Formatter<bigint> {
  const binary = wideFormatter(kind);
  return scalar({
    serialize(writer, value) {
      const bytes = wideToBytes(value, kind);
      if (fitsAnInt(value)) writer.writeInteger(value);
      else writer.writeExtension(CODES[kind], bytes.reverse());
    },
    deserialize(reader, context) {
      const type = reader.peekType();
      if (type === 'ext') return wideFromBytes(reversed(readSixteenBytes(reader, kind, CODES[kind])), kind);
      if (type !== 'int') return binary.deserialize(reader, context);
      return readBigIntIn(reader, kind === 'Int128' ? -(1n << 63n) : 0n, 1n << 64n, kind);
    },
  });
}

/** `WithHiFiDateTime()`: a timestamp for UTC, else `[ticks, kind]`. */
export const hiFiDateTime = scalar<DateTime>({
  serialize(writer, value, context) {
    if (!isExactly(value, DateTime) || value.kind === 'utc') return dateTimeFormatter.serialize(writer, value, context);
    if (value.kind === 'local') throw wrongValue('a kind other than local', value.kind, LOCAL_CURE);
    writer.enter();
    writer.writeArrayHeader(2);
    writer.writeInteger(value.ticks);
    writer.writeInteger(0);
    writer.depth--;
  },
  deserialize(reader, context) {
    if (reader.peekType() !== 'array') return dateTimeFormatter.deserialize(reader, context);
    reader.enter();
    readTupleHeader(reader, 2);
    const ticks = readBigIntIn(reader, 0n, MAX_TICKS, 'the ticks of a DateTime');
    const at = reader.position;
    const kind = reader.readIntegerIn(0, 2, 'DateTimeKind');
    if (kind === 2) throw reader.mismatch('a kind other than local', at, LOCAL_CURE);
    reader.depth--;
    return new DateTime(ticks, kind === 0 ? 'unspecified' : 'utc');
  },
});

/** A copy, since with `zeroCopy` the bytes are the caller's. */
function reversed(bytes: Uint8Array): Uint8Array {
  return Uint8Array.from(bytes).reverse();
}

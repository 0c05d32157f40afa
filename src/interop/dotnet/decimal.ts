// A decimal is a sign, a 96-bit integer, and a scale: how many of its digits follow the point.
import { FormatError } from '../../../core/errors';
import { wrongValue } from '../../../core/values';
import { viewOf } from '../../../core/wire/input';
import type { MessagePackReader } from '../../../core/wire/reader';
import { scalar } from '../../../formatters/plan';
import { readSixteenBytes } from './binary';
import { checkedText } from './text';

const EXPECTED = 'the text of a decimal, such as "1.50"';
const DECIMAL = /^(-?)(0|[1-9]\d{0,28})(?:\.(\d{1,28}))?$/;
const MAX_SCALE = 28;
const SIGN = 0x80;

interface Parts {
  readonly isNegative: boolean;
  readonly digits: bigint;
  readonly scale: number;
}

export const decimalFormatter = checkedText(EXPECTED, (text) => parse(text) !== undefined);

export const nativeDecimalFormatter = scalar<string>({
  serialize: (writer, value) => writer.writeBytes(decimalToBytes(value)),
  deserialize: (reader) => readNativeDecimal(reader),
});

/** Two zero bytes, the scale, the sign, and then the high 32 and the low 64 bits, each little-endian. */
export function decimalToBytes(text: string): Uint8Array {
  const parts = typeof text === 'string' ? parse(text) : undefined;
  if (!parts) throw wrongValue(EXPECTED, text);
  const bytes = new Uint8Array(16);
  bytes.set([parts.scale, parts.isNegative ? SIGN : 0], 2);
  viewOf(bytes).setUint32(4, Number(parts.digits >> 64n), true);
  viewOf(bytes).setBigUint64(8, parts.digits, true);
  return bytes;
}

/** Reads those bytes from a bin, or from an ext with the given code. */
export function readNativeDecimal(reader: MessagePackReader, code?: number): string {
  const offset = reader.position;
  const view = viewOf(readSixteenBytes(reader, 'a native decimal', code));
  const [scale, sign] = [view.getUint8(2), view.getUint8(3)];
  if (view.getUint16(0) !== 0 || scale > MAX_SCALE || (sign & ~SIGN) !== 0) {
    throw new FormatError('a native decimal has flags that no decimal has', { offset });
  }
  const integer = (BigInt(view.getUint32(4, true)) << 64n) | view.getBigUint64(8, true);
  const digits = String(integer).padStart(scale + 1, '0');
  return (sign ? '-' : '') + (scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`);
}

/** Undefined for text that .NET would round, or would not give back as it is. */
function parse(text: string): Parts | undefined {
  const [, sign, whole, fraction = ''] = DECIMAL.exec(text) ?? [];
  if (whole === undefined) return undefined;
  const digits = BigInt(whole + fraction);
  return digits < 1n << 96n ? { isNegative: sign === '-', digits, scale: fraction.length } : undefined;
}

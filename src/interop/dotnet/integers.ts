import { t } from '../../../core/model/descriptors';
import type { Formatter } from '../../../core/model/formatter';
import type { Descriptor } from '../../../core/model/types';
import { wrongValue } from '../../../core/values';
import { viewOf } from '../../../core/wire/input';
import type { IntegerWidth } from '../../../core/wire/writer';
import { fromTwosComplement, int64Formatter } from '../../../formatters/bigints';
import { integerFormatter } from '../../../formatters/numbers';
import { scalar } from '../../../formatters/plan';
import { bigIntegerFormatter } from '../../../formatters/typeless/builtin-names';
import { readSixteenBytes } from './binary';

/** 64-bit integers are bigints, and narrower ones are numbers. */
export type IntegerOf<Width extends IntegerWidth> = Width extends 'int64' | 'uint64' ? bigint : number;

/** @internal */
export type WideKind = 'Int128' | 'UInt128';

const WIDTHS: readonly string[] = ['int8', 'uint8', 'int16', 'uint16', 'int32', 'uint32', 'int64', 'uint64'];
const fixedByWidth = new Map<IntegerWidth, Descriptor>();

/** @internal */
export function isIntegerWidth(kind: string): kind is IntegerWidth {
  return WIDTHS.includes(kind);
}

/** @internal The formatter that writes the shortest form, and checks the range both ways. */
export function compactFormatter(width: IntegerWidth): Formatter {
  if (!isIntegerWidth(width)) throw wrongValue(`one of ${WIDTHS.join(', ')}`, width);
  return width === 'int64' || width === 'uint64' ? int64Formatter(width) : integerFormatter(width);
}

/** @internal */
export function fixedInteger<Width extends IntegerWidth>(width: Width): Descriptor<IntegerOf<Width>> {
  if (!fixedByWidth.has(width)) {
    const compact = compactFormatter(width);
    const formatter = scalar({
      serialize(writer, value) {
        const isOfKind = width.endsWith('64') ? typeof value === 'bigint' : typeof value === 'number';
        if (!isOfKind || Object.is(value, -0)) throw wrongValue(width, value);
        writer.writeFixedInteger(value as number | bigint, width);
      },
      deserialize: (reader, context) => compact.deserialize(reader, context),
    });
    fixedByWidth.set(width, t.custom(`fixed ${width}`, formatter));
  }
  return fixedByWidth.get(width) as Descriptor<IntegerOf<Width>>;
}

/** @internal Always a bin, where `t.bigint` writes an int if it can. */
export const binaryBigInteger = scalar(bigIntegerFormatter);

/** @internal */
export function wideFormatter(kind: WideKind): Formatter<bigint> {
  return scalar({
    serialize: (writer, value) => writer.writeBytes(wideToBytes(value, kind)),
    deserialize: (reader) => wideFromBytes(readSixteenBytes(reader, kind), kind),
  });
}

/** @internal Little-endian. */
export function wideToBytes(value: bigint, kind: WideKind): Uint8Array {
  if (typeof value !== 'bigint' || wrapped(value, kind) !== value) throw wrongValue(`${kind} as a bigint`, value);
  const bytes = new Uint8Array(16);
  viewOf(bytes).setBigUint64(0, value, true);
  viewOf(bytes).setBigUint64(8, value >> 64n, true);
  return bytes;
}

/** @internal */
export function wideFromBytes(bytes: Uint8Array, kind: WideKind): bigint {
  return wrapped(fromTwosComplement(bytes), kind);
}

function wrapped(value: bigint, kind: WideKind): bigint {
  return kind === 'Int128' ? BigInt.asIntN(128, value) : BigInt.asUintN(128, value);
}

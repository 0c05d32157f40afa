import type { Formatter } from '../../core/model/formatter';
import type { Type } from '../../core/model/types';
import { wrongValue } from '../../core/values';
import { fitsAnInt } from '../../formatters/bigints';
import { Plan } from '../../formatters/plan';
import { bigIntegerFormatter } from '../../formatters/typeless/builtin-names';

/** The bigints of each kind that are plain digits in JSON. */
export const BIG_INTEGERS: Partial<Record<Plan['kind'], (value: bigint) => boolean>> = {
  bigint: fitsAnInt,
  int64: (value) => value === BigInt.asIntN(64, value),
  uint64: (value) => value === BigInt.asUintN(64, value),
};

/** True for .NET's BigInteger, which is always a bin. In JSON it is spelled as `t.bigint` is: digits are base64 too. */
export function isBigInteger(formatter: Formatter): boolean {
  return ((Plan.is(formatter) && formatter.withoutId) || formatter).deserialize === bigIntegerFormatter.deserialize;
}

/** True for `t.bigint` and .NET's BigInteger, whatever formatter the chain gives them. */
export function holdsBigint(type: Type): boolean {
  return type.kind === 'bigint' || (type.kind === 'custom' && isBigInteger(type.formatter));
}

/** A number within 64 bits, and beyond that its digits as a string. */
export const jsonBigintFormatter: Formatter<bigint> = {
  serialize(writer, value) {
    if (typeof value !== 'bigint') throw wrongValue('bigint', value);
    if (fitsAnInt(value)) writer.writeInteger(value);
    else writer.writeString(String(value));
  },
  deserialize: (reader) => reader.readBigInt(),
};

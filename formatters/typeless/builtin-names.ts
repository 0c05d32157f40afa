// The .NET types under whose names typeless data stores JavaScript's own.
import { t } from '../../core/model/descriptors';
import type { Formatter } from '../../core/model/formatter';
import type { Descriptor } from '../../core/model/types';
import { wrongValue } from '../../core/values';
import { timeOf } from '../../core/wire/timestamp';
import { fromTwosComplement, toTwosComplement } from '../bigints';
import { scalar } from '../plan';

export interface NamedType {
  readonly name: string;
  readonly type: Descriptor;
}

const OBJECT = '[System.Object, System.Private.CoreLib]';
const TICKS_PER_MILLISECOND = 10_000n;
const YEAR_ONE = -62_135_596_800_000;
const YEAR_TEN_THOUSAND = 253_402_300_800_000;
const KIND_BITS = 62n;

/** `DateTime.ToBinary()`: ticks since the year 1, under two bits that say UTC. */
const nativeDateTime: Formatter<Date> = {
  serialize: (writer, date) =>
    writer.writeInteger((BigInt(date.getTime() - YEAR_ONE) * TICKS_PER_MILLISECOND) | (1n << KIND_BITS)),
  deserialize(reader) {
    if (reader.peekType() === 'ext') return reader.readDate();
    const at = reader.position;
    const ticks = BigInt.asUintN(Number(KIND_BITS), reader.readBigInt());
    const date = new Date(Number(ticks / TICKS_PER_MILLISECOND) + YEAR_ONE);
    if (fitsDateTime(date)) return date;
    throw reader.mismatch('DateTime', at);
  },
};

export const bigIntegerFormatter: Formatter<bigint> = {
  serialize(writer, value) {
    if (typeof value !== 'bigint') throw wrongValue('bigint', value);
    writer.writeBytes(toTwosComplement(value));
  },
  deserialize: (reader) => fromTwosComplement(reader.readBytes()),
};

export const DATE_TIME: NamedType = {
  name: 'System.DateTime, System.Private.CoreLib',
  type: t.custom('DateTime', scalar(nativeDateTime)),
};
export const BIG_INTEGER: NamedType = {
  name: 'System.Numerics.BigInteger, System.Runtime.Numerics',
  type: t.custom('BigInteger', scalar(bigIntegerFormatter)),
};
export const DICTIONARY: NamedType = {
  name: `System.Collections.Generic.Dictionary\`2[${OBJECT},${OBJECT}], System.Private.CoreLib`,
  type: t.map(t.typeless, t.typeless),
};
export const HASH_SET: NamedType = {
  name: `System.Collections.Generic.HashSet\`1[${OBJECT}], System.Private.CoreLib`,
  type: t.set(t.typeless),
};

const TEXT = t.nullable(t.string);

/** The types in the namespace System that have a plain value here. */
const SYSTEM_TYPES = new Map<string, Descriptor>([
  ['Object', t.typeless],
  ['Boolean', t.boolean],
  ['SByte', t.int8],
  ['Byte', t.uint8],
  ['Int16', t.int16],
  ['UInt16', t.uint16],
  ['Int32', t.int32],
  ['UInt32', t.uint32],
  ['Int64', t.int64],
  ['UInt64', t.uint64],
  ['Single', t.float32],
  ['Double', t.float64],
  ['String', TEXT],
  ['Guid', TEXT],
  ['Decimal', TEXT],
  ['Byte[]', t.nullable(t.bytes)],
  ['DateTime', DATE_TIME.type],
  ['Numerics.BigInteger', BIG_INTEGER.type],
]);

/** `name` has no assemblies. */
export function systemType(name: string): Descriptor | undefined {
  return name.startsWith('System.') ? SYSTEM_TYPES.get(name.slice(7)) : undefined;
}

export function fitsDateTime(date: Date): boolean {
  return timeOf(date) >= YEAR_ONE && timeOf(date) < YEAR_TEN_THOUSAND;
}

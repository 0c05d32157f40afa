// The .NET types under whose names typeless data stores JavaScript's own.
import { t } from '../../core/model/descriptors';
import type { Descriptor } from '../../core/model/types';
import { timeOf } from '../../core/wire/timestamp';
import { fromTwosComplement, toTwosComplement } from '../bigints';
import { own } from '../traits';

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
const nativeDateTime = own<Date>({
  serialize: (writer, date) =>
    writer.writeInteger((BigInt(date.getTime() - YEAR_ONE) * TICKS_PER_MILLISECOND) | (1n << KIND_BITS)),
  deserialize(reader) {
    if (reader.peekType() === 'ext') return reader.readDate();
    const ticks = BigInt.asUintN(Number(KIND_BITS), reader.readBigInt());
    return new Date(Number(ticks / TICKS_PER_MILLISECOND) + YEAR_ONE);
  },
});

const bigInteger = own<bigint>({
  serialize: (writer, value) => writer.writeBytes(toTwosComplement(value)),
  deserialize: (reader) => fromTwosComplement(reader.readBytes()),
});

export const DATE_TIME: NamedType = {
  name: 'System.DateTime, System.Private.CoreLib',
  type: t.custom('DateTime', nativeDateTime),
};
export const BIG_INTEGER: NamedType = {
  name: 'System.Numerics.BigInteger, System.Runtime.Numerics',
  type: t.custom('BigInteger', bigInteger),
};
export const DICTIONARY: NamedType = {
  name: `System.Collections.Generic.Dictionary\`2[${OBJECT},${OBJECT}], System.Private.CoreLib`,
  type: t.map(t.typeless, t.typeless),
};
export const HASH_SET: NamedType = {
  name: `System.Collections.Generic.HashSet\`1[${OBJECT}], System.Private.CoreLib`,
  type: t.set(t.typeless),
};

/** `name` has no assembly details. */
export function builtinNamed(name: string): Descriptor | undefined {
  return [DATE_TIME, BIG_INTEGER, DICTIONARY, HASH_SET].find((builtin) => builtin.name === name)?.type;
}

export function fitsDateTime(date: Date): boolean {
  return timeOf(date) >= YEAR_ONE && timeOf(date) < YEAR_TEN_THOUSAND;
}

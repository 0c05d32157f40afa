// In a .NET `object`, the width of a number is its type.
import { t } from '../../../../core/model/descriptors';
import type { Descriptor } from '../../../../core/model/types';
import type { MessagePackReader } from '../../../../core/wire/reader';
import { fixedInteger } from '../integers';

const FIRST_HEAD = 0xca;

/** In the order of their first bytes, from ca to d3. */
export const NUMBER_TYPES: ReadonlyMap<string, Descriptor> = new Map<string, Descriptor>([
  ['System.Single', t.float32],
  ['System.Double', t.float64],
  ['System.Byte', fixedInteger('uint8')],
  ['System.UInt16', fixedInteger('uint16')],
  ['System.UInt32', fixedInteger('uint32')],
  ['System.UInt64', fixedInteger('uint64')],
  ['System.SByte', fixedInteger('int8')],
  ['System.Int16', fixedInteger('int16')],
  ['System.Int32', fixedInteger('int32')],
  ['System.Int64', fixedInteger('int64')],
]);

const NAMES = [...NUMBER_TYPES.keys()];

/** The type of the next value, if that is a number that states its width. */
export function peekNumberType(reader: MessagePackReader): string | undefined {
  return NAMES[reader.bytes[reader.position]! - FIRST_HEAD];
}

/** The type that .NET sees for a number that is not Boxed. */
export function numberTypeOf(value: number | bigint): string {
  if (typeof value === 'number') return Object.is(value | 0, value) ? 'System.Int32' : 'System.Double';
  return BigInt.asIntN(64, value) === value ? 'System.Int64' : 'System.UInt64';
}

// A .NET enum: any value of its integer type. By name, one with [Flags] is a list such as "Read, Write".
import { ContractError } from '../../../core/errors';
import { t } from '../../../core/model/descriptors';
import type { Formatter, ResolverContext } from '../../../core/model/formatter';
import type { EnumObject } from '../../../core/model/types';
import { isObject, wrongValue } from '../../../core/values';
import type { IntegerWidth } from '../../../core/wire/writer';
import { noted } from '../../../formatters/notes';
import { scalar } from '../../../formatters/plan';
import { planOf } from '../../../formatters/plan-of';
import { compactFormatter } from './integers';

/** A numeric enum, or for a 64-bit one an object of bigints. */
export type FlagsObject = Readonly<Record<string, string | number | bigint>>;

/** @internal What stands for a value with no member, by name: a list of flags, its digits, or as in Nerdbank an int. */
export type Unnamed = 'list' | 'digits' | 'int';

/** @internal */
export function flagsFormatter(values: FlagsObject, width: IntegerWidth, unnamed: Unnamed, byName = false): Formatter {
  const compact = compactFormatter(width);
  const size = Number(width.replace(/\D+/, ''));
  const isWide = size === 64;
  const fits = (value: bigint): boolean =>
    value === (width.startsWith('u') ? BigInt.asUintN(size, value) : BigInt.asIntN(size, value));
  const members = membersOf(values, width, fits);
  const byValue = new Map(
    (unnamed === 'int' ? [...members].reverse() : [...members]).map(([name, value]) => [value, name]),
  );
  // .NET takes the largest members first, as unsigned numbers.
  const descending = [...byValue].sort(([a], [b]) => (BigInt.asUintN(64, a) < BigInt.asUintN(64, b) ? 1 : -1));
  const asEnum = t.enum(values as EnumObject);
  const isByName = (resolver: ResolverContext): boolean => byName || planOf(asEnum, resolver).kind === 'enumByName';

  function format(value: bigint): string {
    if (unnamed === 'digits') return String(value);
    const taken: string[] = [];
    let rest = value;
    for (const [member, name] of descending) {
      if (member === 0n || (rest & member) !== member) continue;
      taken.unshift(name);
      rest &= ~member;
    }
    return rest === 0n && value !== 0n ? taken.join(', ') : String(value);
  }

  function parse(text: string): bigint | undefined {
    if (/^-?\d{1,20}$/.test(text)) return fits(BigInt(text)) ? BigInt(text) : undefined;
    const parts = text.split(',', members.size + 1).map((name) => members.get(name.trim()));
    const isKnown = parts.length <= members.size && !parts.includes(undefined);
    return isKnown ? parts.reduce((all, part) => all! | part!, 0n) : undefined;
  }

  const formatter = scalar({
    serialize(writer, value, context) {
      if (!isByName(context)) return compact.serialize(writer, value, context);
      const isInteger = isWide ? typeof value === 'bigint' : Number.isInteger(value) && !Object.is(value, -0);
      const bits = isInteger ? BigInt(value as number) : undefined;
      if (bits === undefined || !fits(bits)) throw wrongValue(width, value);
      const text = byValue.get(bits) ?? (unnamed === 'int' ? undefined : format(bits));
      if (text === undefined) writer.writeInteger(bits);
      else writer.writeString(text);
    },
    deserialize(reader, context) {
      if (reader.peekType() !== 'str') return compact.deserialize(reader, context);
      const at = reader.position;
      const value = parse(reader.readString());
      if (value === undefined) throw reader.mismatch('names of flags, or their number', at);
      return isWide ? value : Number(value);
    },
  });
  return noted({ flags: { width, members, byName } }, formatter);
}

function membersOf(values: FlagsObject, width: IntegerWidth, fits: (value: bigint) => boolean): Map<string, bigint> {
  if (!isObject(values)) throw new ContractError('dotnet.flags needs an enum');
  const members = new Map<string, bigint>();
  for (const [name, value] of Object.entries(values)) {
    const isReverseEntry = typeof value === 'string' && String(values[value]) === name;
    if (isReverseEntry) continue;
    if ((typeof value !== 'bigint' && !Number.isSafeInteger(value)) || !fits(BigInt(value))) {
      throw new ContractError(`the flag ${name} is not an ${width}. Give dotnet.flags the enum's integer type`);
    }
    members.set(name, BigInt(value));
  }
  return members;
}

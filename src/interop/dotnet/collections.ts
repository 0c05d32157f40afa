// The descriptors that take types. Each remembers them, so that a resolver can lay it out another way.
import { ContractError } from '../../../core/errors';
import { t } from '../../../core/model/descriptors';
import type { Formatter } from '../../../core/model/formatter';
import type { Descriptor, TypeRef } from '../../../core/model/types';
import { isArray, wrongValue } from '../../../core/values';
import type { IntegerWidth } from '../../../core/wire/writer';
import { notATuple } from '../../../formatters/tuple';
import { type Conversion, storedAs, struct } from './building';
import { flagsFormatter, type FlagsObject, type Unnamed } from './flags';
import { spreadLayout } from './multi-array';

export type Parts =
  | { readonly name: 'KeyValuePair' | 'ValueTuple'; readonly items: readonly TypeRef[] }
  | { readonly name: 'MultiArray'; readonly element: TypeRef; readonly rank: number }
  | {
      readonly name: 'flags' | 'enum';
      readonly values: FlagsObject;
      readonly width: IntegerWidth;
      readonly byName: boolean;
    };

/** A tuple has this many items of its own, and then a tuple of the rest. */
const TUPLE_ITEMS = 7;

const partsByFormatter = new WeakMap<Formatter, Parts>();

export function partsOf(formatter: Formatter): Parts | undefined {
  return partsByFormatter.get(formatter);
}

export function keyValuePair<V>(key: TypeRef, value: TypeRef): Descriptor<V> {
  return described({ name: 'KeyValuePair', items: [key, value] }, storedAs(t.tuple(key, value)));
}

export function valueTuple<V>(items: readonly TypeRef[]): Descriptor<V> {
  const parts = { name: 'ValueTuple', items } as const;
  if (items.length <= TUPLE_ITEMS) return described(parts, storedAs(t.tuple(...items)));
  const type = t.tuple(...items.slice(0, TUPLE_ITEMS), valueTuple(items.slice(TUPLE_ITEMS)));
  const nesting: Conversion<unknown[], unknown[]> = {
    to(values) {
      if (!isArray(values) || values.length !== items.length) throw notATuple(values, items.length);
      return [...values.slice(0, TUPLE_ITEMS), values.slice(TUPLE_ITEMS)];
    },
    from: (stored) => [...stored.slice(0, TUPLE_ITEMS), ...(stored[TUPLE_ITEMS] as unknown[])],
  };
  return described(parts, storedAs(type, nesting));
}

export function stack<V>(element: TypeRef): Descriptor<V[]> {
  const topFirst: Conversion<V[], V[]> = {
    to(items) {
      if (!isArray(items)) throw wrongValue('array', items);
      return [...items].reverse();
    },
    from: (stored) => stored.reverse(),
  };
  return t.custom('Stack', storedAs(t.array(element), topFirst, true));
}

export function multiArray<V>(element: TypeRef, rank: number): Descriptor<V> {
  if (![2, 3, 4].includes(rank)) throw new ContractError('the rank of a multiArray must be 2, 3 or 4');
  const type = t.tuple(...Array.from({ length: rank }, () => t.safeInt), struct(t.array(element)));
  return described({ name: 'MultiArray', element, rank }, storedAs(type, spreadLayout(rank), true));
}

export function flags<V>(values: FlagsObject, width: IntegerWidth, unnamed: Unnamed, byName = false): Descriptor<V> {
  const name = unnamed === 'list' ? 'flags' : 'enum';
  return described({ name, values, width, byName }, flagsFormatter(values, width, unnamed, byName));
}

function described<V>(parts: Parts, formatter: Formatter): Descriptor<V> {
  partsByFormatter.set(formatter, parts);
  return t.custom(parts.name, formatter) as Descriptor<V>;
}

import { t } from '../../../../core/model/descriptors';
import type { Formatter, ResolverContext } from '../../../../core/model/formatter';
import { applyNamingPolicy } from '../../../../core/model/naming';
import type { TypeRef } from '../../../../core/model/types';
import { isArray } from '../../../../core/values';
import { Key } from '../../../../decorators/key';
import { MessagePackObject } from '../../../../decorators/message-pack-object';
import { notATuple } from '../../../../formatters/tuple';
import { byFields, type Conversion, storedAs, struct } from '../building';
import type { Parts } from '../collections';
import { flagsFormatter } from '../flags';
import { flatLayout, nestedLayout } from '../multi-array';

const PAIR: Conversion<unknown, unknown[]> = {
  to(pair) {
    if (!isArray(pair) || pair.length !== 2) throw notATuple(pair, 2);
    return pair;
  },
  from: (pair) => pair,
};

/** Nerdbank's layout of a descriptor that takes types. */
export function nerdbankLayout(parts: Parts, flatArrays: boolean, resolver: ResolverContext): Formatter {
  switch (parts.name) {
    case 'KeyValuePair':
      return properties(['Key', 'Value'], parts.items, PAIR, resolver);
    case 'ValueTuple':
      return storedAs(t.tuple(...parts.items));
    case 'flags':
    case 'enum':
      return flagsFormatter(parts.values, parts.width, 'int', parts.byName);
    case 'MultiArray': {
      const { element, rank } = parts;
      const row = (item: TypeRef): TypeRef => struct(t.array(item));
      return flatArrays
        ? storedAs(t.tuple(row(t.safeInt), row(element)), flatLayout(rank), true)
        : storedAs(Array.from({ length: rank }).reduce(row, element), nestedLayout(rank), true);
    }
  }
}

export function nerdbankComplex(resolver: ResolverContext): Formatter {
  const fields = byFields<{ real: number; imaginary: number }>(['real', 'imaginary']);
  return properties(['Real', 'Imaginary'], [t.float64, t.float64], fields, resolver);
}

/** Nerdbank has no converter for these structs, so it stores their properties as a map. */
function properties<V>(
  names: readonly string[],
  types: readonly TypeRef[],
  values: Conversion<V, unknown[]>,
  { options }: ResolverContext,
): Formatter {
  class Struct {}
  names.forEach((name, index) => {
    Key(applyNamingPolicy(options.namingPolicy, name), types[index] as typeof t.any)(Struct.prototype, name);
  });
  MessagePackObject()(Struct);
  return storedAs<V, Record<string, unknown>>(Struct, {
    to: (value) =>
      Object.assign(new Struct(), Object.fromEntries(values.to(value).map((item, index) => [names[index]!, item]))),
    from: (stored, refuse) =>
      values.from(
        names.map((name) => stored[name]),
        refuse,
      ),
  });
}

import type { Formatter, ResolverContext } from '../../core/model/formatter';
import type { TypeRef } from '../../core/model/types';
import { traitsOf } from '../traits';

const formatters = /* @__PURE__ */ new WeakSet<Formatter>();

/** Marks the formatter of a `t.custom` whose values take reference ids, as those of a .NET class do. */
export function numbered<V>(formatter: Formatter<V>): Formatter<V> {
  formatters.add(formatter);
  return formatter;
}

/** The type's formatter, for a value that takes no reference id itself. */
export function untracked(type: TypeRef, resolver: ResolverContext): Formatter {
  const formatter: Formatter = resolver.getFormatter(type);
  return traitsOf(formatter).untracked ?? formatter;
}

export function takesIds(formatter: Formatter): boolean {
  return formatters.has(formatter);
}

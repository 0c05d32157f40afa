// What `excludePrefixes` and `enableCircularCheck` leave out of plain objects and collections.
import type { Formatter } from '../../core/model/formatter';
import { hasExcludedPrefix, type TransformOptions } from '../../core/model/transform-options';
import { isArray, isExactly, isObject, isPlainObject } from '../../core/values';
import { Ancestors } from '../object/ancestors';
import type { Plan, PlanKind } from '../plan';

const PLAIN: readonly PlanKind[] = ['any', 'untyped', 'undeclared', 'typeless', 'record'];
const COLLECTIONS: readonly PlanKind[] = ['array', 'set', 'map'];

export function withPruning(plan: Plan, options: TransformOptions): Plan {
  const isPlain = PLAIN.includes(plan.kind);
  if (!isPlain && !options.enableCircularCheck) return plan;
  const isCopied = isPlain || COLLECTIONS.includes(plan.kind);
  if (!isCopied && plan.kind !== 'object' && plan.kind !== 'variant') return plan;
  const serialize: Formatter['serialize'] = (writer, value, context) => {
    if (!isObject(value)) return plan.serialize(writer, value, context);
    const ancestors = options.enableCircularCheck ? context.perMessage(Ancestors) : undefined;
    // A value passes several plans on its way, and the first one takes it off again.
    const isNew = ancestors?.has(value) === false;
    ancestors?.add(value);
    try {
      plan.serialize(writer, isCopied ? pruned(value, options, ancestors) : value, context);
    } finally {
      if (isNew) ancestors.delete(value);
    }
  };
  const deserialize: Formatter['deserialize'] = (reader, context) => {
    const value = plan.deserialize(reader, context);
    if (isPlainObject(value))
      for (const name of Object.keys(value)) if (hasExcludedPrefix(name, options)) Reflect.deleteProperty(value, name);
    return value;
  };
  // With no type, reading shows the data as it is. So does the `obj` of a @Transform.
  return plan.wrappedIn(isPlain && plan.kind !== 'untyped' ? { serialize, deserialize } : { serialize });
}

/** The value itself if nothing is left out of it. */
function pruned(value: object, options: TransformOptions, ancestors: Ancestors | undefined): object {
  const stays = (item: unknown): boolean => !ancestors?.has(item);
  if (isArray(value)) return value.every(stays) ? value : value.filter(stays);
  if (isExactly(value, Set)) return [...value].every(stays) ? value : new Set([...value].filter(stays));
  if (isExactly(value, Map))
    return [...value.values()].every(stays) ? value : new Map([...value].filter(([, item]) => stays(item)));
  if (!isPlainObject(value)) return value;
  const all = Object.entries(value);
  const kept = all.filter(([name, item]) => stays(item) && !hasExcludedPrefix(name, options));
  return kept.length === all.length ? value : Object.fromEntries(kept);
}

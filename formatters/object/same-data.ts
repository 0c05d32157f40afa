// Comparing and copying values by what they hold, to see what a constructor or a migration does with them.
import { hasTag, isArray, isExactly, isObject } from '../../core/values';
import { toBytes } from '../../core/wire/input';

/** Deeper than this, a copy shares the original's objects. That keeps its cost apart from the size of the graph. */
const COPIED_LEVELS = 4;

/** What an instance of a built-in class holds outside its enumerable properties. */
export function builtInContents(value: object): unknown[] {
  if (Array.isArray(value)) return value;
  if (hasTag(value, 'Map') || hasTag(value, 'Set') || value instanceof Map || value instanceof Set)
    return [...(value as Set<unknown>)];
  if (hasTag(value, 'Date')) return [Date.prototype.getTime.call(value)];
  return hasTag(value, 'Error') ? [(value as Error).message, (value as Error).cause] : [];
}

/** The value and every object that it holds, however deep. */
export function* objectsIn(root: unknown): Generator<object> {
  const found = new Set([root].filter(isObject));
  for (const value of found) {
    yield value;
    if (ArrayBuffer.isView(value)) continue;
    const items: unknown[] = Array.isArray(value)
      ? value
      : [...builtInContents(value).flat(), ...(Object.values(value) as unknown[])];
    for (const item of items) if (isObject(item)) found.add(item);
  }
}

export function isSameData(one: unknown, other: unknown, compared = new Map<object, object>()): boolean {
  if (Object.is(one, other)) return true;
  if (!isObject(one) || !isObject(other)) return false;
  if (compared.get(one) === other) return true;
  compared.set(one, other);
  const [first, second] = [contentsOf(one), contentsOf(other)];
  if (first.length !== second.length) return false;
  for (let at = 0; at < first.length; at++) if (!isSameData(first[at], second[at], compared)) return false;
  return true;
}

function contentsOf(value: object): ArrayLike<unknown> {
  if (ArrayBuffer.isView(value)) return toBytes(value);
  if (Array.isArray(value)) return value as unknown[];
  return [
    builtInContents(value),
    ...Object.keys(value)
      .sort()
      .flatMap((name): unknown[] => [name, Reflect.get(value, name)]),
  ];
}

/** A copy that the user's code may change without harm. It has no `#private` fields. */
export function scratchCopy<T>(value: T, copies = new Map<unknown, unknown>(), levels = COPIED_LEVELS): T {
  if (!isObject(value) || levels === 0 || copies.has(value)) return (copies.get(value) ?? value) as T;
  const copyOf = <Item>(item: Item): Item => scratchCopy(item, copies, levels - 1);
  if (isArray(value)) return value.map(copyOf) as T;
  if (isExactly(value, Set)) return new Set([...value].map(copyOf)) as T;
  if (isExactly(value, Map)) return new Map([...value].map(([key, item]) => [copyOf(key), copyOf(item)])) as T;
  if (!hasTag(value, 'Object')) return value;
  const copy = Object.create(Object.getPrototypeOf(value) as object | null) as object;
  copies.set(value, copy);
  for (const [name, field] of Object.entries(value)) {
    Object.defineProperty(copy, name, {
      value: copyOf<unknown>(field),
      writable: true,
      enumerable: true,
      configurable: true,
    });
  }
  return copy as T;
}

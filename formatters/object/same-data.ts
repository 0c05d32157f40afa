// Comparing and copying values by what they hold, to see what a constructor or a migration does with them.
import { hiddenMembers, type Hints } from '../../core/model/hints';
import { classOf, hasTag, isArray, isBytes, isExactly, isObject, isPlainObject } from '../../core/values';
import { toBytes } from '../../core/wire/input';
import { hasPrivateFields, observe, unseenState } from './unseen-state';

/** What an Array, a Map, a Set or a Date holds outside its properties. */
export function builtInContents(value: object): unknown[] {
  if (Array.isArray(value)) return value;
  if (hasTag(value, 'Map') || hasTag(value, 'Set') || value instanceof Map || value instanceof Set)
    return [...(value as Set<unknown>)];
  return hasTag(value, 'Date') ? [Date.prototype.getTime.call(value)] : [];
}

/** The value and every object that it holds, however deep. */
export function* objectsIn(root: unknown, fieldsOf: (value: object) => unknown[] = Object.values): Generator<object> {
  const found = new Set([root].filter(isObject));
  for (const value of found) {
    yield value;
    if (ArrayBuffer.isView(value)) continue;
    const items: unknown[] = Array.isArray(value) ? value : [...builtInContents(value).flat(), ...fieldsOf(value)];
    for (const item of items) if (isObject(item)) found.add(item);
  }
}

/** The instance that each of a `Scratch`'s copies stands for. */
const originals = new WeakMap<object, object>();

export function isSameData(left: unknown, right: unknown, compared = new Map<object, object>()): boolean {
  const [one, other] = [left, right].map((value) => (isObject(value) && originals.get(value)) || value);
  if (Object.is(one, other)) return true;
  if (!isObject(one) || !isObject(other)) return false;
  if (compared.get(one) === other) return true;
  compared.set(one, other);
  const [first, second] = [contentsOf(one), contentsOf(other)];
  if (!first || first.length !== second?.length) return false;
  for (let at = 0; at < first.length; at++) if (!isSameData(first[at], second[at], compared)) return false;
  return true;
}

/** Gives undefined for an instance whose state nothing shows. */
function contentsOf(value: object): ArrayLike<unknown> | undefined {
  if (ArrayBuffer.isView(value)) return toBytes(value);
  if (Array.isArray(value)) return value as unknown[];
  const fields = Object.keys(value)
    .sort()
    .flatMap((name): unknown[] => [name, Reflect.get(value, name)]);
  if (isPlainObject(value)) return fields;
  const contents = builtInContents(value);
  if (contents.length > 0) return [contents, ...fields];
  // A getter may make a new object on each call, so only primitives are compared.
  const shown = unseenState(value)
    .map((name) => observe(value, name))
    .filter((each) => !isObject(each));
  return fields.length + shown.length === 0 && hasPrivateFields(value) ? undefined : [...fields, ...shown];
}

/** Makes copies that the user's code may change without harm. They share nothing with the originals but functions. */
export class Scratch {
  private readonly copies = new Map<unknown, unknown>();
  /** False once an instance has been copied, which has lost its private and hidden fields on the way. */
  isExact = true;

  constructor(private readonly hints: Hints) {}

  readonly copy = <T>(value: T): T =>
    isObject(value) ? ((this.copies.get(value) ?? this.copyObject(value)) as T) : value;

  private copyObject(value: object): object {
    const remember = <T extends object>(copy: T): T => (this.copies.set(value, copy), copy);
    if (isArray(value)) return Object.assign(remember<unknown[]>([]), value.map(this.copy));
    if (isExactly(value, Set)) return remember(new Set([...value].map(this.copy)));
    if (isExactly(value, Map)) return remember(new Map([...value].map(this.copy)));
    if (isExactly(value, Date) || isExactly(value, RegExp) || isExactly(value, URL))
      return remember(Reflect.construct(classOf(value)!, [value]) as object);
    if (isBytes(value)) return remember(Uint8Array.prototype.slice.call(value));
    const copy = remember(Object.create(Object.getPrototypeOf(value) as object | null) as object);
    const hidden = isPlainObject(value) ? undefined : hiddenMembers(classOf(value) ?? Object, 'write', this.hints);
    this.isExact &&= !hidden;
    if (hidden) originals.set(copy, value);
    for (const [name, field] of ArrayBuffer.isView(value) ? [] : Object.entries(value)) {
      if (!hidden?.has(name))
        Object.defineProperty(copy, name, {
          value: this.copy<unknown>(field),
          writable: true,
          enumerable: true,
          configurable: true,
        });
    }
    return copy;
  }
}

// Telling JavaScript values apart. Test runners and `vm` hand over values from other realms,
// where `instanceof` fails, so each check has a slower second try that goes by the built-in tag.
import { TypeMismatchError } from './errors';
import { escapeControls } from './escape-controls';
import { builtInBehind, NativeDate } from './stand-ins';

const DENSE_BELOW = 32;
const WIDEST_GAP = 8;
const HUGE_INDEX = 0x3fff_ffff;

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** True for object literals and objects with no prototype. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (!isObject(value)) return false;
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === Object.prototype || prototype === null) return true;
  return Object.getPrototypeOf(prototype) === null && className(value) === 'Object';
}

/** True for an instance of the built-in class itself, or of its stand-in. A subclass would come back cut down. */
export function isExactly<T extends object>(value: unknown, builtin: { prototype: T; name: string }): value is T {
  if (!isObject(value)) return false;
  if (Object.getPrototypeOf(value) === builtin.prototype) return true;
  // A fake clock's Date has another name.
  const name = builtin === (Date as unknown) ? 'Date' : builtin.name;
  return hasTag(value, name) && className(value) === name;
}

export function isArray(value: unknown): value is unknown[] {
  return Array.isArray(value) && (value.constructor === Array || className(value) === 'Array');
}

export function isBytes(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array || (ArrayBuffer.isView(value) && hasTag(value, 'Uint8Array'));
}

export function hasTag(value: unknown, tag: string): boolean {
  return Object.prototype.toString.call(value) === `[object ${tag}]`;
}

export function collectionKind(value: unknown): 'items' | 'entries' | undefined {
  if (Array.isArray(value) || hasTag(value, 'Set')) return 'items';
  return hasTag(value, 'Map') ? 'entries' : undefined;
}

/** The value's class. Asks the prototype, since `constructor` may be a data key. */
export function classOf(value: object): (new () => object) | undefined {
  const constructor: unknown = (Object.getPrototypeOf(value) as object | null)?.constructor;
  return typeof constructor === 'function' ? (constructor as new () => object) : undefined;
}

/** The class of a value, with primitives boxed and other realms' bytes and dates taken for ours. */
export function scalarClassOf(value: unknown): unknown {
  if (value === null || value === undefined) return undefined;
  return isBytes(value) ? Uint8Array : isExactly(value, Date) ? NativeDate : storedClassOf(Object(value) as object);
}

/** The value's class, or the built-in one that this stands in for. */
export function storedClassOf(value: object): (new () => object) | undefined {
  const target = classOf(value);
  return target && (builtInBehind(target) ?? target);
}

export function className(value: object): string {
  return storedClassOf(value)?.name ?? 'Object';
}

/** Sets a data key. Assigning to `__proto__` would change the prototype instead. */
export function setOwn(target: Record<string, unknown>, key: string, value: unknown): void {
  if (key === '__proto__') {
    Object.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true });
  } else {
    if (key.length <= 4 && key.charCodeAt(0) <= 0x39) keepSparse(target, Number(key));
    target[key] = value;
  }
}

/**
 * For a key like "1000", V8 allocates room for every index below it: 12 KB for six bytes of input.
 * An object that has once had a huge index keeps its indexes in a dictionary.
 */
function keepSparse(target: Record<number, unknown>, index: number): void {
  if (!(index >= DENSE_BELOW)) return;
  for (let gap = 1; gap <= WIDEST_GAP; gap++) if (index - gap in target) return;
  if (HUGE_INDEX in target) return;
  target[HUGE_INDEX] = undefined;
  delete target[HUGE_INDEX];
}

/** What the work gives, or undefined if it throws. It is for probes, where a throw only means no. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Gives a function that does the work on its first call, and then remembers the result. */
export function once<T>(work: () => T): () => T {
  let result: [T] | undefined;
  return () => (result ??= [work()])[0];
}

/** The entry of a cache, which is made if it is missing. */
export function entryOf<K, V>(
  cache: Pick<Map<K, V>, 'get' | 'has'> & { set(key: K, value: V): unknown },
  key: K,
  create: () => NoInfer<V>,
): V {
  if (!cache.has(key)) cache.set(key, create());
  return cache.get(key)!;
}

export function shorten(text: string, length = 40): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

/** Text from the input, fit for a message: cut short, with no control character left in it. */
export function printable(text: string, length?: number): string {
  return escapeControls(shorten(text, length));
}

/** Like `printable`, in quotes. */
export function quote(text: string, length?: number): string {
  return escapeControls(JSON.stringify(shorten(text, length)));
}

export function describeValue(value: unknown): string {
  switch (typeof value) {
    case 'string':
      return `string ${quote(value)}`;
    case 'number':
      return `number ${Object.is(value, -0) ? '-0' : value}`;
    case 'bigint':
      return BigInt.asIntN(128, value) === value ? `bigint ${value}` : 'a huge bigint';
    case 'boolean':
      return `boolean ${value}`;
    case 'object':
      return value === null ? 'null' : isPlainObject(value) ? 'a plain object' : `an instance of ${className(value)}`;
    default:
      return typeof value;
  }
}

/** The error for writing a value that is not of the declared type. */
export function wrongValue(expected: string, value: unknown, cure = ''): TypeMismatchError {
  return new TypeMismatchError(expected, describeValue(value), { cure });
}

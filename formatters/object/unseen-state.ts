// State that is in no enumerable property: the contents of a built-in class, `#private` fields, symbol keys, WeakMaps.
import { hasNoSource, sourceOf } from '../../core/function-source';
import { lineageOf } from '../../core/model/declarations';
import { inheritedProperty } from '../../core/model/discovery';
import type { Class } from '../../core/model/types';
import { classOf, collectionKind, entryOf, isObject } from '../../core/values';

/** How code reaches a `#private` field or a WeakMap, as written or as compilers emit it for older targets. */
const USES_PRIVATE_STATE = /\bthis\.#[\w$]+(?![\w$(])|\.[gs]et\(this[,)]|rivate(?!Method)\w*\(this,(?![^)]*"m")/;

/** The methods that are safe to call, since they only show an instance in another form. */
const CONVERSIONS: readonly string[] = ['toJSON', 'toString', 'valueOf'];

export const THROWS = Symbol();

const readers = new WeakMap<Class, string[]>();

/** The runtime's own classes keep their state out of sight. */
export function extendsBuiltIn(target: Class): boolean {
  return lineageOf(target).some((base) => {
    const isGlobal =
      Object.getOwnPropertyDescriptor(globalThis, base.name)?.enumerable === false &&
      Reflect.get(globalThis, base.name) === base;
    return base !== Object && (isGlobal || hasNoSource(base));
  });
}

export function hasPrivateFields(instance: object): boolean {
  return Object.getOwnPropertySymbols({ ...instance }).length > 0 || usesPrivateState(classOf(instance) ?? Object);
}

export function usesPrivateState(target: Class): boolean {
  return lineageOf(target).some((base) => USES_PRIVATE_STATE.test(sourceOf(base)));
}

/** The names of the class's `#private` fields that no getter or conversion reads. */
export function unshownPrivateFields(target: Class): string[] {
  const namesIn = (code: string): string[] => code.match(/(?<=\bthis\.)#[\w$]+(?![\w$(])/g) ?? [];
  const shown = readersOf(target).flatMap(([, code]) => namesIn(code));
  return lineageOf(target)
    .flatMap((base) => namesIn(sourceOf(base)))
    .filter((name) => !shown.includes(name));
}

/** The getters and conversions whose own code reads private state. Others may do real work, as an ORM's lazy relation does. */
function privateReaders(target: Class): string[] {
  return entryOf(readers, target, () =>
    readersOf(target).flatMap(([name, code]) => (USES_PRIVATE_STATE.test(code) ? name : [])),
  );
}

/** The getters that may show an instance which is in no property. */
export function privateGetters(target: Class): string[] {
  const isGetter = (name: string): boolean => inheritedProperty(target.prototype as object, name)?.get !== undefined;
  return privateReaders(target).filter((name) => isGetter(name) && !extendsBuiltIn(target));
}

/** What such a getter shows. An instance that it makes anew on each call is not part of the result. */
export function heldBehind(instance: object, getter: string): unknown {
  const value = observe(instance, getter);
  return isObject(value) && (collectionKind(value) || value === observe(instance, getter)) ? value : undefined;
}

/** The getters and conversions through which an instance shows state that its properties lack. */
export function unseenState(instance: object): string[] {
  const target = classOf(instance) ?? Object;
  const hasSymbols = Object.getOwnPropertySymbols({ ...instance }).length > 0;
  const isBare = Object.keys(instance).length === 0;
  if (!hasSymbols && !isBare) return privateReaders(target);
  const empty = Object.create(target.prototype as object) as object;
  const showsMore = ([name, code]: [string, string]): boolean =>
    isBare ? isPrimitiveChanged(observe(instance, name), observe(empty, name)) : code.includes('this[');
  return [
    ...new Set([
      ...privateReaders(target),
      ...readersOf(target)
        .filter(showsMore)
        .map(([name]) => name),
    ]),
  ];
}

/** The value of a getter or the result of a conversion, or `THROWS`. */
export function observe(instance: object, name: string): unknown {
  try {
    const value: unknown = CONVERSIONS.includes(name)
      ? (instance as Record<string, () => unknown>)[name]!()
      : Reflect.get(instance, name);
    // Nobody else will wait for it, and an unhandled rejection ends the process.
    return value instanceof Promise ? void value.catch(() => undefined) : value;
  } catch {
    return THROWS;
  }
}

function isPrimitiveChanged(one: unknown, other: unknown): boolean {
  return !Object.is(one, other) && !(isObject(one) && isObject(other));
}

function readersOf(target: Class): [name: string, code: string][] {
  const names = new Set(
    lineageOf(target).flatMap((base) => (base === Object ? [] : Object.getOwnPropertyNames(base.prototype))),
  );
  return [...names].flatMap((name) => {
    const { get, value } = inheritedProperty(target.prototype as object, name) as { get?: unknown; value?: unknown };
    const code = CONVERSIONS.includes(name) ? value : get;
    return typeof code === 'function' ? [[name, sourceOf(code)]] : [];
  });
}

/** The way to store a class that cannot be rebuilt from its properties. */
export function surrogateAdvice({ name }: Class): string {
  return `a surrogate, with two functions of your own: MessagePackFormatter(surrogateFormatter(t.string, { to, from }))(${name})`;
}

export function surrogateFor(name: string): string {
  return `t.custom('${name}', surrogateFormatter(t.string, { to, from }))`;
}

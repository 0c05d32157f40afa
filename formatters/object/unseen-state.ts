// State that is in no enumerable property: the contents of a built-in class, `#private` fields, symbol keys, WeakMaps.
import { lineageOf } from '../../core/model/declarations';
import { inheritedProperty } from '../../core/model/discovery';
import type { Class } from '../../core/model/types';
import { attempt, classOf } from '../../core/values';
import { isSameData } from './same-data';

/** How a class reaches a `#private` field or a WeakMap, as written or as compilers emit it for older targets. */
const USES_PRIVATE_STATE = /\bthis\.#|\.[gs]et\(this[,)]|rivate\w*\(this,/;

/** The methods that are safe to call, since they only show an instance in another form. */
const CONVERSIONS: readonly PropertyKey[] = ['toJSON', 'toString', 'valueOf'];

/** The runtime's own classes keep their state out of sight. */
export function extendsBuiltIn(target: Class): boolean {
  return lineageOf(target).some((base) => {
    const isGlobal =
      Object.getOwnPropertyDescriptor(globalThis, base.name)?.enumerable === false &&
      Reflect.get(globalThis, base.name) === base;
    return base !== Object && (isGlobal || /\[native code\]\s*\}\s*$/.test(sourceOf(base)));
  });
}

export function hasPrivateFields(instance: object): boolean {
  const lineage = lineageOf(classOf(instance) ?? Object);
  return symbolKeys(instance).length > 0 || lineage.some((base) => USES_PRIVATE_STATE.test(sourceOf(base)));
}

/** The symbol keys, getters and conversions through which an instance shows state that its properties lack. */
export function unseenState(instance: object): PropertyKey[] {
  const target = classOf(instance) ?? Object;
  // A getter may do real work, as an ORM's lazy relation does, so none is called without a sign of such state.
  if (!hasPrivateFields(instance) && !extendsBuiltIn(target) && Object.keys(instance).length > 0) return [];
  const prototype = Object.getPrototypeOf(instance) as object;
  const properties = Object.create(prototype, Object.getOwnPropertyDescriptors({ ...instance })) as object;
  for (const key of symbolKeys(instance)) Reflect.deleteProperty(properties, key);
  const names = new Set(lineageOf(target).flatMap((base) => Object.getOwnPropertyNames(base.prototype)));
  const shown = [...names].filter(
    (name) =>
      (CONVERSIONS.includes(name) || inheritedProperty(prototype, name)?.get) &&
      !isSameData(observe(instance, name), observe(properties, name)),
  );
  return [...shown, ...symbolKeys(instance)];
}

/** The value of a property or the result of a conversion, in a list that is missing if the class's code throws. */
export function observe(instance: object, name: PropertyKey): unknown {
  return attempt((): unknown[] => [
    CONVERSIONS.includes(name)
      ? (instance as Record<PropertyKey, () => unknown>)[name]!()
      : Reflect.get(instance, name),
  ]);
}

/** The way to store a class that cannot be rebuilt from its properties. */
export function surrogateAdvice({ name }: Class): string {
  return `a surrogate, with two functions of your own: ${surrogateFor(name)}`;
}

export function surrogateFor(name: string): string {
  return `t.custom('${name}', surrogateFormatter(t.string, { to, from }))`;
}

function symbolKeys(instance: object): symbol[] {
  return Object.getOwnPropertySymbols({ ...instance });
}

function sourceOf(target: Class): string {
  return Function.prototype.toString.call(target);
}

// Classes that stand in for others: a fake clock's Date, MobX's collections, and the Proxy that a decorator returns.
import { hasNoSource } from './function-source';

interface Constructor {
  readonly prototype: unknown;
}

/** The runtime's own Date, even if a fake clock was installed before this file was loaded. */
export const NativeDate = /* @__PURE__ */ furthestBase(Date);

const proxies = new WeakMap<object, object>();

function furthestBase(target: DateConstructor): DateConstructor {
  const base = Object.getPrototypeOf(target) as DateConstructor;
  return Object.hasOwn(base, 'prototype') ? furthestBase(base) : target;
}

/** The built-in class whose place this one takes. A user's subclass of it may hold more, and so takes no place. */
export function builtInBehind(target: Constructor): (new () => object) | undefined {
  const prototype = target.prototype as object | undefined;
  if (!prototype) return undefined;
  if (Object.hasOwn(prototype, 'isMobXObservableMap')) return Map;
  if (Object.hasOwn(prototype, 'isMobXObservableSet')) return Set;
  // Dates outlive their clock. That of Sinon, Jest and Vitest is still known by its flag.
  const isClock = prototype === Date.prototype || (Object.hasOwn(target, 'isFake') && prototype instanceof NativeDate);
  return isClock ? NativeDate : undefined;
}

/** The class that instances name as theirs, given that class or a stand-in for it. Anything else is given back. */
export function originalOf<T>(target: T): T {
  if (typeof target !== 'function') return target;
  const builtIn = builtInBehind(target);
  if (builtIn) return builtIn as T;
  const inner = (target.prototype as object | undefined)?.constructor;
  if (!inner || inner === target || inner.prototype !== target.prototype) return target;
  // Classes may share a prototype and still differ, as those of decimal.js do. A Proxy shows no source.
  if (!hasNoSource(target)) return target;
  proxies.set(inner, target);
  return inner as T;
}

/** What to call with `new`. A Proxy may have a part in building each instance. */
export function constructorOf(target: Constructor): new (...parameters: unknown[]) => object {
  return (proxies.get(target) ?? target) as new () => object;
}

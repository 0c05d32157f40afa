// The members of a class that has no keys. TypeScript leaves no trace of an undecorated field, except on an instance.
import { lineageOf } from './declarations';
import { validatedMembers } from './rule-store';
import { exposedMembers } from './transformer';
import type { Class } from './types';

/** The fields of a new instance, or undefined if one cannot be made without arguments. */
export function freshInstance(target: Class): Record<string, unknown> | undefined {
  try {
    return new (target as new () => Record<string, unknown>)();
  } catch {
    return undefined;
  }
}

/** The accessor or read-only property that an assignment to `name` would meet. */
export function inheritedProperty(prototype: object | null, name: string): PropertyDescriptor | undefined {
  if (prototype === null) return undefined;
  return (
    Object.getOwnPropertyDescriptor(prototype, name) ??
    inheritedProperty(Object.getPrototypeOf(prototype) as object | null, name)
  );
}

/** Fields, then exposed getters, then the accessors whose state is in no field. */
export function discoverMembers(target: Class): string[] {
  const instance = freshInstance(target);
  const prototype = target.prototype as object;
  const fields = Object.keys(instance ?? {}).filter((name) => typeof instance![name] !== 'function');
  const getters = exposedMembers(target, 'write').filter(
    (name) => inheritedProperty(prototype, name)?.get !== undefined,
  );
  const accessors = lineageOf(target)
    .flatMap((owner) => Object.getOwnPropertyNames(owner.prototype))
    .filter((name) => instance && inheritedProperty(prototype, name)?.set && hasPrivateState(instance, name));
  return [...new Set([...fields, ...decoratedFields(target), ...getters, ...accessors])];
}

/** Without `useDefineForClassFields`, a decorator is all that shows a field that has no initializer. */
export function decoratedFields(target: Class): string[] {
  const names = [...exposedMembers(target, 'write'), ...exposedMembers(target, 'read'), ...validatedMembers(target)];
  return names.filter((name) => !(name in target.prototype));
}

/** A getter that reads a `#private` field works on the instance, and throws on a copy of its public fields. */
function hasPrivateState(instance: object, getter: string): boolean {
  const worksOn = (receiver: object): boolean => {
    try {
      Reflect.get(instance, getter, receiver);
      return true;
    } catch {
      return false;
    }
  };
  const copy = Object.create(
    Object.getPrototypeOf(instance) as object,
    Object.getOwnPropertyDescriptors(instance),
  ) as object;
  return worksOn(instance) && !worksOn(copy);
}

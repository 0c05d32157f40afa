// The members of a class that has no keys. TypeScript leaves no trace of an undecorated field, except on an instance.
import { constructorOf } from '../stand-ins';
import { attempt } from '../values';
import { sketchOf } from './class-source';
import type { Contract } from './contract-types';
import { lineageOf } from './declarations';
import type { Hints } from './hints';
import { validatedMembers } from './rule-store';
import type { Class } from './types';

/** The fields of a new instance, or undefined if one cannot be made without arguments. */
export function freshInstance(target: Class): Record<string, unknown> | undefined {
  return attempt(() => new (constructorOf(target))() as Record<string, unknown>);
}

/** Shows which fields instances have. Where reading does not call the constructor so, nor does this. */
export function sampleOf({ class: target, construct }: Contract): Record<string, unknown> | undefined {
  return construct === 'new' ? freshInstance(target) : sketchOf(target);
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
export function discoverMembers(contract: Contract): string[] {
  const { class: target, hints, construct } = contract;
  const instance = sampleOf(contract);
  const prototype = target.prototype as object;
  const fields = Object.keys(instance ?? {}).filter((name) => typeof instance![name] !== 'function');
  const getters = hints
    .exposed(target, 'write')
    .filter((name) => inheritedProperty(prototype, name)?.get !== undefined);
  const accessors = lineageOf(target)
    .flatMap((owner) => Object.getOwnPropertyNames(owner.prototype))
    .filter(
      (name) =>
        construct === 'new' && instance && inheritedProperty(prototype, name)?.set && hasPrivateState(instance, name),
    );
  return [...new Set([...fields, ...decoratedFields(target, hints), ...getters, ...accessors])];
}

/** Without `useDefineForClassFields`, a decorator is all that shows a field that has no initializer. */
export function decoratedFields(target: Class, hints: Hints): string[] {
  const names = [...hints.exposed(target, 'write'), ...hints.exposed(target, 'read'), ...validatedMembers(target)];
  return names.filter((name) => !(name in target.prototype));
}

/** A getter that reads a `#private` field works on the instance, and throws on a copy of its public fields. */
function hasPrivateState(instance: object, getter: string): boolean {
  const copy = Object.create(
    Object.getPrototypeOf(instance) as object,
    Object.getOwnPropertyDescriptors(instance),
  ) as object;
  const worksOn = (receiver: object): boolean =>
    attempt(() => [Reflect.get(instance, getter, receiver) as unknown]) !== undefined;
  return worksOn(instance) && !worksOn(copy);
}

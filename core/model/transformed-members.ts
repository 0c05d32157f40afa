// What the option `transform` changes in the contract of a class with keys.
import { NativeDate } from '../stand-ins';
import { ownDeclaration } from './declarations';
import { inheritedProperty } from './discovery';
import { designType, type Hints } from './hints';
import type { Class, TypeRef } from './types';

const CONVERTED: readonly unknown[] = [String, Number, Boolean, NativeDate];

/** True if a `@Transform` of the member applies, in either direction. */
export function hasTransform(target: Class, name: string, hints: Hints): boolean {
  return (hints.transform(target, name, 'write') ?? hints.transform(target, name, 'read')) !== undefined;
}

/** True for a member with no descriptor that is stored as plain data, since a `@Transform` may give anything. */
export function storesAnything(target: Class, name: string, element: TypeRef | undefined, hints: Hints): boolean {
  if (!hints.options || !hasTransform(target, name, hints)) return false;
  if (element) return CONVERTED.includes(element);
  const declared = designType(target, name);
  return !declared || ownDeclaration(declared) === undefined;
}

/** A getter that class-transformer's decorators name is only written, as it is there. */
export function isExposedGetter(target: Class, name: string, hints: Hints): boolean {
  if (!hints.options?.ignoreDecorators && !(hints.options && hints.exposed(target, 'write').includes(name)))
    return false;
  const accessor = inheritedProperty(target.prototype as object, name);
  return accessor?.get !== undefined && !accessor.set;
}

// The type of a member that has no descriptor.
import { classOf, isObject } from '../values';
import { oneOrMany, t, unionOf } from './descriptors';
import { typeMetadata } from './transformer';
import type { Class, TypeRef } from './types';

/** `design:type` is one of these when the compiler could not tell. */
const UNINFORMATIVE: readonly unknown[] = [Object, Function, Promise];

/** The class that `emitDecoratorMetadata` recorded for a member. */
export function designType(target: Class, member: string): Class | undefined {
  const hint: unknown = Reflect.getMetadata('design:type', target.prototype as object, member);
  return typeof hint === 'function' && !UNINFORMATIVE.includes(hint) ? (hint as Class) : undefined;
}

/** The type that class-transformer's `@Type` gives each item of a member. A discriminator's names become tags. */
export function transformerElement(target: Class, member: string): TypeRef | undefined {
  const metadata = typeMetadata(target, member);
  if (!metadata) return undefined;
  const subTypes = metadata.options.discriminator?.subTypes;
  if (subTypes) return unionOf(subTypes.map(({ name, value }) => [name, value]));
  const typeFunction = metadata.typeFunction as typeof metadata.typeFunction | undefined;
  return (typeFunction ? typeFunction({ newObject: {}, object: {}, property: member }) : designType(target, member)) as
    TypeRef | undefined;
}

/** `@Type` names the items only. Whether they are in a collection shows in `design:type`, or in the initializer. */
export function inDeclaredCollection(element: TypeRef, target: Class, member: string, initial: unknown): TypeRef {
  const collection: unknown = designType(target, member) ?? (isObject(initial) ? classOf(initial) : undefined);
  if (collection === element) return element;
  if (collection === Array) return t.array(oneOrMany(element));
  if (collection === Set) return t.set(element);
  return collection === Map ? t.map(t.any, element) : oneOrMany(element);
}

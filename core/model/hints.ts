// The type of a member that has no descriptor.
import type { TypeHelpOptions } from 'class-transformer';
import { ContractError } from '../errors';
import { classOf, isObject } from '../values';
import { oneOrMany, t, unionOf } from './descriptors';
import { typeMetadata } from './transformer';
import type { Class, TypeRef } from './types';

/** `design:type` is one of these when the compiler could not tell. */
const UNINFORMATIVE: readonly unknown[] = [Object, Function, Promise];

/** The class that `emitDecoratorMetadata` recorded for a member. */
export function designType(target: Class, member: string): Class | undefined {
  const hint: unknown = Reflect.getMetadata('design:type', target.prototype as object, member);
  return typeof hint === 'function' && !UNINFORMATIVE.includes(hint) ? hint : undefined;
}

/** The type that class-transformer's `@Type` gives each item of a member. A discriminator's names become tags. */
export function transformerElement(target: Class, member: string, data = withoutData(member)): TypeRef | undefined {
  const metadata = typeMetadata(target, member);
  if (!metadata) return undefined;
  const subTypes = metadata.options.discriminator?.subTypes;
  if (subTypes) return unionOf(subTypes.map(({ name, value }) => [name, value]));
  const typeFunction = metadata.typeFunction as typeof metadata.typeFunction | undefined;
  return typeFunction ? typeFunction(data) : designType(target, member);
}

/** True when the function of a member's `@Type` picks the class by looking at the object that holds it. */
export function isTypedByData(target: Class, member: string): boolean {
  try {
    transformerElement(target, member);
    return false;
  } catch (error) {
    if (error instanceof ContractError) return true;
    throw error;
  }
}

function withoutData(property: string): TypeHelpOptions {
  const refuse = (): never => {
    throw new ContractError('its @Type picks a class by the data. Give @Key a union as its type');
  };
  return {
    property,
    get object() {
      return refuse();
    },
    get newObject() {
      return refuse();
    },
  };
}

/** `@Type` names the items only. Whether they are in a collection shows in `design:type`, or in the initializer. */
export function inDeclaredCollection(element: TypeRef, target: Class, member: string, initial: unknown): TypeRef {
  const collection: unknown = designType(target, member) ?? (isObject(initial) ? classOf(initial) : undefined);
  if (collection === element || (collection === undefined && element === Set)) return element;
  if (collection === Array) return t.array(oneOrMany(element));
  if (collection === Set) return t.set(element);
  return collection === Map ? t.map(t.any, element) : oneOrMany(element);
}

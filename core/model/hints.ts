// What other libraries and the compiler say about a class. The resolver of a class supplies the first.
import type { DiscriminatorDescriptor } from 'class-transformer';
import { originalOf } from '../stand-ins';
import { isObject, storedClassOf } from '../values';
import { ignoredBySources } from './carried';
import { ignoredMembers } from './declarations';
import { oneOrMany, t } from './descriptors';
import { adoptMappedBase } from './mapped-types';
import type { ResolvedOptions } from './options';
import { hasExcludedPrefix, type TransformOptions } from './transform-options';
import type { Class, TypeRef } from './types';

export type Direction = 'write' | 'read';
/** `source` gives the object that holds the value, which is made only if asked for. */
export type Transform = (value: unknown, source: () => object) => unknown;

/** The objects that a member's type may depend on. */
export interface Holder {
  readonly object: object;
  readonly newObject: object;
}

/** What class-transformer's decorators declare, under one serializer's options. */
export interface Hints {
  /** The serializer's settings for all its classes. */
  readonly defaults: Pick<ResolvedOptions, 'construct' | 'partial'>;
  /** The option `transform`. Once it is given, all the decorators hold on classes with keys too. */
  readonly options: TransformOptions | undefined;
  excluded(target: Class, direction: Direction): string[];
  exposed(target: Class, direction: Direction): string[];
  /** The members that only other groups or versions see. */
  grouped(target: Class): string[];
  /** True when only exposed members count. */
  excludesAll(target: Class): boolean;
  exposedName(target: Class, member: string): string | undefined;
  hasType(target: Class, member: string): boolean;
  /** The members with a `@Type`. */
  typed(target: Class): string[];
  /** The type of each item of a member. @throws ContractError if that depends on a holder, and none is given. */
  elementType(target: Class, member: string, holder?: Holder): TypeRef | undefined;
  /** The same object for each call. */
  discrimination(target: Class, member: string): Discrimination | undefined;
  transform(target: Class, member: string, direction: Direction): Transform | undefined;
}

export interface Discrimination {
  readonly discriminator?: DiscriminatorDescriptor;
  readonly keepDiscriminatorProperty?: boolean;
}

/** Members that are never written, or never read: `@IgnoreMember`, `@Exclude`, and `@Expose` for groups. */
export function hiddenMembers(target: Class, direction: Direction, hints: Hints): Set<string> {
  adoptMappedBase(target);
  return new Set([
    ...ignoredMembers(target),
    ...ignoredBySources(target),
    ...hints.excluded(target, direction),
    ...hints.grouped(target),
  ]);
}

/** True if `excludePrefixes` hides the member. As in class-transformer, reading also goes by its name in the data. */
export function isPrefixed(target: Class, name: string, direction: Direction, hints: Hints): boolean {
  if (!hints.options?.excludePrefixes) return false;
  const stored = direction === 'read' ? hints.exposedName(target, name) : undefined;
  return [name, stored ?? name].some((each) => hasExcludedPrefix(each, hints.options));
}

/** Gives the test of whether a decorator, a strategy or a prefix hides a member. */
export function leftOutTest(target: Class, direction: Direction, hints: Hints): (name: string) => boolean {
  const hidden = hiddenMembers(target, direction, hints);
  const only = hints.excludesAll(target) ? hints.exposed(target, direction) : undefined;
  return (name) => hidden.has(name) || only?.includes(name) === false || isPrefixed(target, name, direction, hints);
}

/** `design:type` is one of these when the compiler could not tell. */
const UNINFORMATIVE: readonly unknown[] = [Object, Function, Promise];

/** The class that `emitDecoratorMetadata` recorded for a member. */
export function designType(target: Class, member: string): Class | undefined {
  const hint: unknown = Reflect.getMetadata('design:type', target.prototype as object, member);
  return typeof hint === 'function' && !UNINFORMATIVE.includes(hint) ? originalOf(hint) : undefined;
}

/** `@Type` names the items only. Whether they are in a collection shows in `design:type`, or in the initializer. */
export function inDeclaredCollection(element: TypeRef, target: Class, member: string, initial: unknown): TypeRef {
  const collection: unknown = designType(target, member) ?? (isObject(initial) ? storedClassOf(initial) : undefined);
  if (collection === element || (collection === undefined && element === Set)) return element;
  if (collection === Array) return t.array(oneOrMany(element));
  if (collection === Set) return t.set(element);
  return collection === Map ? t.map(t.any, element) : oneOrMany(element);
}

// How one property of an undecorated class is stored, by its decorators and its initializer.
import { ContractError } from '../../core/errors';
import type { Contract } from '../../core/model/contract-types';
import { memberFormatterOf } from '../../core/model/declarations';
import { t, UNDECLARED } from '../../core/model/descriptors';
import type { ResolverContext } from '../../core/model/formatter';
import { designType, type Holder, inDeclaredCollection, type Transform } from '../../core/model/hints';
import { hasTransform } from '../../core/model/transformed-members';
import type { Class, TypeRef } from '../../core/model/types';
import { NativeDate } from '../../core/stand-ins';
import { className, classOf, isArray, isBytes, isObject, isPlainObject, scalarClassOf } from '../../core/values';
import { refinedByInitializer } from '../object/by-initializer';
import { overrideOf } from '../plain-data/any';
import { isStandard, type Plan } from '../plan';
import { planOf, toPlan } from '../plan-of';
import { convertedClass, convertingPlan, readLosslessly } from './lossless-conversions';
import { convertingTransform, transformedPlan } from './transformed';

export interface PropertyType {
  readonly plan: Plan;
  readonly write?: Transform | undefined;
  readonly read?: Transform | undefined;
}

/** `holder` is given where the type depends on the data. `discriminate` gives the type that a discriminator makes. */
export function propertyType(
  contract: Contract,
  name: string,
  initial: unknown,
  resolver: ResolverContext,
  discriminate: (name: string) => TypeRef | undefined,
  holder: Holder | undefined,
): PropertyType {
  const { class: target, hints } = contract;
  const declared = memberFormatterOf(target, name);
  if (declared) {
    const plan = toPlan(declared, name);
    if (hints.options)
      return { plan, write: hints.transform(target, name, 'write'), read: hints.transform(target, name, 'read') };
    return { plan };
  }
  if (!holder && isTypedByData(contract, name)) return { plan: untypedProperty(resolver) };
  const element = discriminate(name) ?? hints.elementType(target, name, holder);
  const inCollection = (item: TypeRef | undefined): TypeRef | undefined =>
    item && inDeclaredCollection(item, target, name, initial);
  if (hasTransform(target, name, hints)) {
    const [write, read] = (['write', 'read'] as const).map((direction) =>
      convertingTransform(
        hints.transform(target, name, direction),
        direction === 'read' ? convertedClass(contract, name, element) : element,
        direction,
      ),
    );
    return { plan: transformedPlan(element, inCollection(element), resolver), write, read };
  }
  const type =
    inCollection(readLosslessly(element, resolver) ?? element) ??
    designType(target, name) ??
    typeByInitializer(initial, resolver);
  if (type) return { plan: convertingPlan(planOf(type, resolver), element, hints.options) };
  const untyped = untypedProperty(resolver);
  return {
    plan: resolver.options.strict
      ? refinedByInitializer(
          untyped,
          () => undefined,
          () => initial,
          resolver,
        )
      : untyped,
  };
}

/** True when the function of a member's `@Type` picks the class by looking at the object that holds it. */
export function isTypedByData({ class: target, hints }: Contract, name: string): boolean {
  try {
    if (!memberFormatterOf(target, name)) hints.elementType(target, name);
    return false;
  } catch (error) {
    if (error instanceof ContractError) return true;
    throw error;
  }
}

/** An initializer tells the type of a property whose values could not be stored without one. */
function typeByInitializer(initial: unknown, resolver: ResolverContext): TypeRef | undefined {
  const builtin = scalarClassOf(initial) as Class | undefined;
  if (!builtin || isArray(initial) || isPlainObject(initial) || typeof initial === 'function') return undefined;
  // A Buffer would come back as a bare Uint8Array.
  if (isBytes(initial) && className(initial) === 'Buffer') return classOf(initial);
  const isPlain = typeof initial !== 'bigint' && (!isObject(initial) || isBytes(initial) || builtin === NativeDate);
  if (isPlain) return overrideOf(builtin, resolver) ? builtin : undefined;
  return planOf(t.any, resolver).kind === 'typeless' ? undefined : builtin;
}

/** Plain data, or under the typeless resolver anything. */
function untypedProperty(resolver: ResolverContext): Plan {
  const any = planOf(t.any, resolver);
  if (any.kind !== 'typeless') return isStandard(any) ? planOf(UNDECLARED, resolver) : any;
  return any.wrappedIn({
    serialize(writer, value, context) {
      // As in .NET, where such a member is an int and not a boxed one.
      if (typeof value === 'number' && Object.is(value | 0, value)) writer.writeInteger(value);
      else any.serialize(writer, value, context);
    },
  });
}

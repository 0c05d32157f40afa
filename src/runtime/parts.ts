// The standard chain and stages in pieces, of which a generated module imports those that its classes use.
import { extendsMappedContract } from '../../core/model/carried';
import { contractOf, hasContract } from '../../core/model/contract';
import { ignoredMembers } from '../../core/model/declarations';
import type { Resolver } from '../../core/model/formatter';
import type { ResolvedOptions } from '../../core/model/options';
import { isUnionBase } from '../../core/model/resolve-type';
import { classOf } from '../../core/values';
import { lengthLimited } from '../../formatters/length-limit';
import { entriesReader } from '../../formatters/object/entries-reader';
import { withHooks } from '../../formatters/object/hooks';
import { layoutOf } from '../../formatters/object/layout';
import type { Features } from '../../formatters/object/layout-types';
import { memberPlan } from '../../formatters/object/member-plan';
import { objectPlan } from '../../formatters/object/object';
import { objectsIn } from '../../formatters/object/same-data';
import { heldBehind, privateGetters } from '../../formatters/object/unseen-state';
import { anyPlan } from '../../formatters/plain-data/any';
import { toPlan } from '../../formatters/plan-of';
import { refuseSkipping } from '../../formatters/unchecked';
import { ObjectResolver } from '../../resolvers/object-resolver';
import { StandardResolver } from '../../resolvers/standard-resolver';
import { hintsFor } from '../../resolvers/transformer-hints';
import type { Validator } from '../engine/engine';
import { stagesFor } from '../serializer/stages';
import { RuleValidator } from '../validation/validator';
import { signatureOf, simpleResolver } from './simple-classes';

export { EnumResolver as enums } from '../../resolvers/enum-resolver';
export { classUnions, typeUnions, variants } from '../../resolvers/union-resolver';

export function simpleClasses(signatures: readonly string[], more: Partial<Features> = {}): Resolver {
  return simpleResolver((contract) => signatures.includes(signatureOf(contract)), more);
}

// What only some simple classes need.
export const stringKeys: Partial<Features> = { entriesReader };
export const initializers: Partial<Features> = { memberPlan };
export const hooks: Partial<Features> = { withHooks };
// In Node that function loads on first use, which naming it here would undo.
export const limits: Partial<Features> = { lengthLimited: (plan, maxLength) => lengthLimited(plan, maxLength) };

/** The checks on formatters that are not ours. */
export const formatters = { toPlan, refuseSkipping };

/** The classes with `@MessagePackObject` that have no versions, and the mapped types of those. */
export const classes: Resolver = {
  getFormatter(type, context) {
    if (type.kind !== 'class' || isUnionBase(type)) return undefined;
    if (!hasContract(type.class) && !extendsMappedContract(type.class)) return undefined;
    const contract = contractOf(type.class, hintsFor(context.options));
    const isVersioned = contract.versionKey !== undefined || contract.migrations.length > 0;
    return isVersioned ? undefined : objectPlan(layoutOf(contract, context), context);
  },
};

export const versionedClasses: Resolver = {
  getFormatter: (type, context) => (isUnionBase(type) ? undefined : ObjectResolver.getFormatter(type, context)),
};

export const plainData: Resolver = {
  getFormatter: (type, context) =>
    type.kind === 'any' || type.kind === 'untyped' || type.kind === 'undeclared' ? anyPlan(type, context) : undefined,
};

/** For a module with a serializer of its own, or with types that only the whole standard chain handles. */
export const wholeLibrary = { resolver: StandardResolver, stagesFor };

export function rules(options: ResolvedOptions): Validator {
  return new RuleValidator(options, hintsFor(options));
}

/** For a module with no `rules`, in which the user's code gives values: a closer search for instances that have some. */
export function instancesIn(value: unknown): Iterable<object> {
  return objectsIn(value, (instance) => {
    const target = classOf(instance) ?? Object;
    const ignored = ignoredMembers(target);
    const isData = (name: string): boolean => !ignored.includes(name);
    return [
      ...Object.keys(instance)
        .filter(isData)
        .map((name): unknown => Reflect.get(instance, name)),
      ...privateGetters(target)
        .filter(isData)
        .map((name) => heldBehind(instance, name)),
    ];
  });
}

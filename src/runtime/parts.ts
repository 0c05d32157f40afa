// The standard chain and stages in pieces, of which a generated module imports those that its classes use.
import { contractOf, hasContract, shapeContract } from '../../core/model/contract';
import type { Resolver } from '../../core/model/formatter';
import type { ResolvedOptions } from '../../core/model/options';
import { isUnionBase } from '../../core/model/resolve-type';
import { entriesReader } from '../../formatters/object/entries-reader';
import { layoutOf } from '../../formatters/object/layout';
import type { Features } from '../../formatters/object/layout-types';
import { memberPlan } from '../../formatters/object/member-plan';
import { objectPlan } from '../../formatters/object/object';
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

/** For simple classes that have string keys. */
export const stringKeys: Partial<Features> = { entriesReader };

/** For simple classes with a member whose initializer adds to its type. */
export const initializers: Partial<Features> = { memberPlan };

/** The checks on formatters that are not ours. */
export const formatters = { toPlan, refuseSkipping };

/** `t.object`, and the classes with `@MessagePackObject` that have no versions. */
export const classes: Resolver = {
  getFormatter(type, context) {
    const hints = hintsFor(context.options);
    if (type.kind === 'object') return objectPlan(layoutOf(shapeContract(type, hints), context), context);
    if (type.kind !== 'class' || !hasContract(type.class) || isUnionBase(type)) return undefined;
    const contract = contractOf(type.class, hints);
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

// The standard chain and stages in pieces, of which a generated module imports those that its classes use.
import { contractOf, hasContract, shapeContract } from '../../core/model/contract';
import { ownDeclaration } from '../../core/model/declarations';
import type { Resolver } from '../../core/model/formatter';
import type { ResolvedOptions } from '../../core/model/options';
import type { Type } from '../../core/model/types';
import { layoutOf } from '../../formatters/object/layout';
import { objectPlan } from '../../formatters/object/object';
import { anyPlan } from '../../formatters/plain-data/any';
import { ObjectResolver } from '../../resolvers/object-resolver';
import { StandardResolver } from '../../resolvers/standard-resolver';
import { hintsFor } from '../../resolvers/transformer-hints';
import type { Validator } from '../engine/engine';
import { stagesFor } from '../serializer/stages';
import { RuleValidator } from '../validation/validator';

export { EnumResolver as enums } from '../../resolvers/enum-resolver';
export { UnionResolver as unions } from '../../resolvers/union-resolver';

/** `t.object`, and the classes with `@MessagePackObject` that have no versions. */
export const classes: Resolver = {
  getFormatter(type, context) {
    const hints = hintsFor(context.options);
    if (type.kind === 'object') return objectPlan(layoutOf(shapeContract(type, hints), context), context);
    if (type.kind !== 'class' || !hasContract(type.class) || isUnion(type)) return undefined;
    const contract = contractOf(type.class, hints);
    const isVersioned = contract.versionKey !== undefined || contract.migrations.length > 0;
    return isVersioned ? undefined : objectPlan(layoutOf(contract, context), context);
  },
};

export const versionedClasses: Resolver = {
  getFormatter: (type, context) => (isUnion(type) ? undefined : ObjectResolver.getFormatter(type, context)),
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

/** In a module without `unions`, such a base must not pass for a class of its own. */
function isUnion(type: Type): boolean {
  return type.kind === 'class' && !type.exact && Boolean(ownDeclaration(type.class)?.unionCases.length);
}

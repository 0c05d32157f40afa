import { casesOf } from '../core/model/descriptors';
import type { Resolver } from '../core/model/formatter';
import { isUnionBase } from '../core/model/resolve-type';
import type { Class, UnionTag } from '../core/model/types';
import { originalOf } from '../core/stand-ins';
import { classUnion } from '../formatters/union/class-union';
import { eitherPlan } from '../formatters/union/either';
import { typeUnion } from '../formatters/union/type-union';
import { unionPlan } from '../formatters/union/union';
import { variantPlan } from '../formatters/union/variant';

// A generated module imports only those of these three that its types need.

/** @internal */
export const classUnions: Resolver = {
  getFormatter: (type, context) =>
    type.kind === 'class' && isUnionBase(type) ? unionPlan(classUnion(type.class, [], context), context) : undefined,
};

/** @internal */
export const typeUnions: Resolver = {
  getFormatter(type, context) {
    if (type.kind === 'either') return eitherPlan(type, context);
    return type.kind === 'union' ? unionPlan(typeUnion(type, context), context) : undefined;
  },
};

/** @internal */
export const variants: Resolver = {
  getFormatter: (type, context) => (type.kind === 'variant' ? variantPlan(type, context) : undefined),
};

/** Handles `t.union`, `t.variant`, `t.either`, and base classes that have `@Union` or `@UnionCase`. */
export const UnionResolver: Resolver & {
  /** A resolver that adds cases to a base class that you cannot edit. Put it before the standard chain. */
  create<Base extends object>(
    base: Class<Base>,
    cases: Readonly<Record<UnionTag, Class<Base> | (() => unknown)>>,
  ): Resolver;
} = {
  getFormatter: (type, context) =>
    classUnions.getFormatter(type, context) ??
    typeUnions.getFormatter(type, context) ??
    variants.getFormatter(type, context),

  create: (base, cases) => ({
    getFormatter: (type, context) =>
      type.kind === 'class' && type.class === originalOf(base) && !type.exact
        ? unionPlan(classUnion(type.class, casesOf(cases), context), context)
        : undefined,
  }),
};

import { ownDeclaration } from '../core/model/declarations';
import { casesOf } from '../core/model/descriptors';
import type { Resolver } from '../core/model/formatter';
import type { Class, UnionTag } from '../core/model/types';
import { originalOf } from '../core/stand-ins';
import { classUnion } from '../formatters/union/class-union';
import { eitherPlan } from '../formatters/union/either';
import { typeUnion } from '../formatters/union/type-union';
import { unionPlan } from '../formatters/union/union';
import { variantPlan } from '../formatters/union/variant';

/** Handles `t.union`, `t.variant`, `t.either`, and base classes that have `@Union` or `@UnionCase`. */
export const UnionResolver: Resolver & {
  /** A resolver that adds cases to a base class that you cannot edit. Put it before the standard chain. */
  create<Base extends object>(
    base: Class<Base>,
    cases: Readonly<Record<UnionTag, Class<Base> | (() => unknown)>>,
  ): Resolver;
} = {
  getFormatter(type, context) {
    if (type.kind === 'union') return unionPlan(typeUnion(type, context), context);
    if (type.kind === 'variant') return variantPlan(type, context);
    if (type.kind === 'either') return eitherPlan(type, context);
    const isBase = type.kind === 'class' && !type.exact && ownDeclaration(type.class)?.unionCases.length;
    return isBase ? unionPlan(classUnion(type.class, [], context), context) : undefined;
  },

  create: (base, cases) => ({
    getFormatter: (type, context) =>
      type.kind === 'class' && type.class === originalOf(base) && !type.exact
        ? unionPlan(classUnion(type.class, casesOf(cases), context), context)
        : undefined,
  }),
};

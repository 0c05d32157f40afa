import type { Resolver } from '../core/model/formatter';
import { innerTypes } from '../core/model/resolve-type';
import type { Type } from '../core/model/types';
import type { KindNamed } from '../formatters/kind';
import { kindNamed } from '../formatters/kinds';
import type { Plan } from '../formatters/plan';
import { planOf } from '../formatters/plan-of';

/** Handles collections, `t.nullable` and `t.optional`. */
export const GenericResolver: Resolver = /* @__PURE__ */ genericResolver(kindNamed);

/** @internal */
export function genericResolver(rowOf: KindNamed): Resolver {
  return {
    getFormatter(type, context) {
      const planInside = (inner: Type): Plan => planOf(inner, context);
      return rowOf(type.kind)?.container?.(innerTypes(type).map(planInside), context, type);
    },
  };
}

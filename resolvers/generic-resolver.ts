import type { Resolver } from '../core/model/formatter';
import { innerTypes } from '../core/model/resolve-type';
import type { Type } from '../core/model/types';
import { kindNamed } from '../formatters/kinds';
import type { Plan } from '../formatters/plan';
import { planOf } from '../formatters/plan-of';

/** Handles collections, `t.nullable` and `t.optional`. */
export const GenericResolver: Resolver = {
  getFormatter(type, context) {
    const { container } = kindNamed(type.kind);
    const planInside = (inner: Type): Plan => planOf(inner, context);
    return container?.(innerTypes(type).map(planInside), context, type);
  },
};

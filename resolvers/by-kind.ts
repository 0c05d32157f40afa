// The two resolvers that go by the table of kinds. A generated module gives them a table with only its own rows.
import type { Resolver } from '../core/model/formatter';
import { innerTypes } from '../core/model/resolve-type';
import type { Type } from '../core/model/types';
import type { KindNamed } from '../formatters/kind';
import { Plan, type PlanKind } from '../formatters/plan';
import type { planOf } from '../formatters/plan-of';

export function builtinResolver(rowOf: KindNamed): Resolver {
  return {
    getFormatter(type) {
      if (type.kind === 'custom') return type.formatter;
      const { leaf, inline, round } = rowOf(type.kind) ?? {};
      const formatter = leaf?.(type);
      if (!formatter || Plan.is(formatter)) return formatter;
      return new Plan(formatter, { kind: type.kind as PlanKind, inline, round });
    },
  };
}

export function genericResolver(rowOf: KindNamed, ask: typeof planOf): Resolver {
  return {
    getFormatter(type, context) {
      const planInside = (inner: Type): Plan => ask(inner, context);
      return rowOf(type.kind)?.container?.(innerTypes(type).map(planInside), context, type);
    },
  };
}

import type { Resolver } from '../core/model/formatter';
import type { KindNamed } from '../formatters/kind';
import { kindNamed } from '../formatters/kinds';
import { Plan, type PlanKind } from '../formatters/plan';

/** Handles the types that hold no other type, and `t.custom`. */
export const BuiltinResolver: Resolver = /* @__PURE__ */ builtinResolver(kindNamed);

/** @internal */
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

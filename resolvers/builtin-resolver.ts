import type { Resolver } from '../core/model/formatter';
import { kindNamed } from '../formatters/kinds';
import { Plan, type PlanKind } from '../formatters/plan';

/** Handles the types that hold no other type, and `t.custom`. */
export const BuiltinResolver: Resolver = {
  getFormatter(type) {
    if (type.kind === 'custom') return type.formatter;
    const { leaf, inline, round } = kindNamed(type.kind);
    const formatter = leaf?.(type);
    if (!formatter || Plan.is(formatter)) return formatter;
    return new Plan(formatter, { kind: type.kind as PlanKind, inline, round });
  },
};

import { t } from '../core/model/descriptors';
import type { Resolver } from '../core/model/formatter';
import { typelessPlan } from '../formatters/typeless/typeless';

/** Stores `t.any`, and a value that is given with no type, with its type name. */
export const TypelessResolver: Resolver = {
  getFormatter: (type, context) => (type === t.any || type.kind === 'untyped' ? typelessPlan(context) : undefined),
};

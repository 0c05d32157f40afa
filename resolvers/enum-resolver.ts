import type { Resolver } from '../core/model/formatter';
import { enumPlan } from '../formatters/enum';

/** Writes enums by value. */
export const EnumResolver: Resolver = {
  getFormatter: (type) => (type.kind === 'enum' ? enumPlan(type.values, 'value') : undefined),
};

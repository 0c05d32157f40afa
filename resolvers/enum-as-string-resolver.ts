import type { Resolver } from '../core/model/formatter';
import { enumPlan } from '../formatters/enum';

/** Writes enums by the names of their members, so that they can be renumbered. */
export const EnumAsStringResolver: Resolver = {
  getFormatter: (type) => (type.kind === 'enum' ? enumPlan(type.values, 'name') : undefined),
};

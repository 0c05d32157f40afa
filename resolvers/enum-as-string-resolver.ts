import type { Resolver } from '../core/model/formatter';
import { enumFormatter } from '../formatters/enum';

/** Writes enums by the names of their members, so that they can be renumbered. */
export const EnumAsStringResolver: Resolver = {
  getFormatter: (type) => (type.kind === 'enum' ? enumFormatter(type.values, 'name') : undefined),
};

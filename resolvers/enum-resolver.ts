import type { Resolver } from '../core/model/formatter';
import { enumFormatter } from '../formatters/enum';

/** Writes enums by value. */
export const EnumResolver: Resolver = {
  getFormatter: (type) => (type.kind === 'enum' ? enumFormatter(type.values, 'value') : undefined),
};

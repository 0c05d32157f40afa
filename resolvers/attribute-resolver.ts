import { ownDeclaration } from '../core/model/declarations';
import type { Resolver } from '../core/model/formatter';

/** Handles classes that have `@MessagePackFormatter`. */
export const AttributeResolver: Resolver = {
  getFormatter: (type) => (type.kind === 'class' ? ownDeclaration(type.class)?.formatter : undefined),
};

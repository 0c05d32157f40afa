import { t } from '../core/model/descriptors';
import type { Formatter, Resolver } from '../core/model/formatter';
import type { TypeRef } from '../core/model/types';
import { generateArray, generateKeyed, generateTuple } from '../formatters/codegen/collections';
import { MAP, RECORD, SET } from '../formatters/keyed-collections';
import { nullableFormatter } from '../formatters/nullable';
import { oneOrManyFormatter } from '../formatters/one-or-many';

/** Handles collections, `t.nullable` and `t.optional`. */
export const GenericResolver: Resolver = {
  getFormatter(type, context) {
    const of = (inner: TypeRef): Formatter => context.getFormatter(inner);
    switch (type.kind) {
      case 'array':
        return generateArray(of(type.element), context);
      case 'tuple':
        return generateTuple(type.elements.map(of), context);
      case 'set':
        return generateKeyed(SET, of(type.element), undefined, context);
      case 'map':
        return generateKeyed(MAP, of(type.key), of(type.value), context);
      case 'record':
        return generateKeyed(RECORD, of(t.string), of(type.value), context);
      case 'nullable':
        return nullableFormatter(of(type.inner), null);
      case 'optional':
        return nullableFormatter(of(type.inner), undefined);
      case 'oneOrMany':
        return oneOrManyFormatter(of(type.element), of(t.array(type)));
      default:
        return undefined;
    }
  },
};

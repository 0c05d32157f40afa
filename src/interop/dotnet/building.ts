// What the .NET descriptors are made of.
import { t } from '../../../core/model/descriptors';
import type { Formatter } from '../../../core/model/formatter';
import { resolveType } from '../../../core/model/resolve-type';
import type { Descriptor, TypeRef } from '../../../core/model/types';
import { isPlainObject, wrongValue } from '../../../core/values';
import { Plan } from '../../../formatters/plan';
import { planWithoutId } from '../../../formatters/plan-of';

/** Turns a value into the type that it is stored as, and back. */
export interface Conversion<V, Stored> {
  to(value: V): Stored;
  /** `refuse` throws the error for data that is not what was expected. */
  from(stored: Stored, refuse: (expected: string) => never): V;
}

const UNCHANGED: Conversion<unknown, unknown> = { to: (value) => value, from: (stored) => stored };

/** Stores a value as another type. The stand-in has no identity, so it takes no reference id. */
export function storedAs<V, Stored>(
  type: TypeRef,
  conversion = UNCHANGED as Conversion<V, Stored>,
  takesId = false,
): Plan<V> {
  const formatter: Formatter<V> = {
    serialize: (writer, value, context) =>
      planWithoutId(type, context).serialize(writer, conversion.to(value), context),
    deserialize(reader, context) {
      const at = reader.position;
      return conversion.from(planWithoutId(type, context).deserialize(reader, context) as Stored, (expected) => {
        throw reader.mismatch(expected, at);
      });
    },
  };
  return new Plan(formatter, { kind: 'surrogate', storedAs: () => resolveType(type), takesId, mayGiveAnything: true });
}

/** The type as a .NET value type: the same bytes, without an identity. */
export function struct<V>(type: TypeRef): Descriptor<V> {
  return t.custom('struct', storedAs(type));
}

/** A plain object with fixed fields, as an array of their values. */
export function positional<V>(name: string, fields: readonly (keyof V & string)[], type: TypeRef): Descriptor<V> {
  return t.custom(name, storedAs(t.tuple(...fields.map(() => type)), byFields<V>(fields)));
}

/** Between a plain object and the values of its fields, in order. */
export function byFields<V>(fields: readonly (keyof V & string)[]): Conversion<V, unknown[]> {
  return {
    to(value) {
      // Any other field would be lost.
      if (!isPlainObject(value) || Object.keys(value).sort().join() !== [...fields].sort().join()) {
        throw wrongValue(`a plain object with just ${fields.join(', ')}`, value);
      }
      return fields.map((field) => value[field]);
    },
    from: (values) => Object.fromEntries(fields.map((field, index) => [field, values[index]])) as V,
  };
}

import type { Formatter } from '../core/model/formatter';
import { resolveType } from '../core/model/resolve-type';
import type { Accepted, Infer, TypeRef } from '../core/model/types';
import { Plan } from './plan';

/** The two functions that turn a value into its stand-in and back. */
export interface Surrogate<V, Stored> {
  to(value: V): Accepted<Stored>;
  from(stored: Stored): V;
}

/** A formatter that stores a value as another type: for classes that you cannot edit. */
export function surrogateFormatter<V, R extends TypeRef>(type: R, surrogate: Surrogate<V, Infer<R>>): Formatter<V> {
  const formatter: Formatter<V> = {
    serialize(writer, value, context) {
      writer.enter();
      context.serialize(writer, surrogate.to(value), type);
      writer.depth--;
    },
    deserialize(reader, context) {
      reader.enter();
      const value = surrogate.from(context.deserialize(reader, type));
      reader.depth--;
      return value;
    },
  };
  return new Plan(formatter, { kind: 'surrogate', storedAs: () => resolveType(type), mayGiveAnything: true });
}

import type { Formatter } from '../core/model/formatter';
import { resolveType } from '../core/model/resolve-type';
import type { Accepted, Infer, TypeRef } from '../core/model/types';
import { own } from './traits';

/** The two functions that turn a value into its stand-in and back. */
export interface Surrogate<V, Stored> {
  to(value: V): Accepted<Stored>;
  from(stored: Stored): V;
}

/** A formatter that stores a value as another type: for classes that you cannot edit. */
export function surrogateFormatter<V, R extends TypeRef>(type: R, surrogate: Surrogate<V, Infer<R>>): Formatter<V> {
  return own<V>(
    {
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
    },
    {
      shape: {
        kind: 'surrogate',
        // A getter, since `() => Class` may not be called before first use.
        get type() {
          return resolveType(type);
        },
      },
    },
  ) as Formatter<V>;
}

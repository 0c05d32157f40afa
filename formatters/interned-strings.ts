import type { Formatter } from '../core/model/formatter';
import type { Type } from '../core/model/types';
import { holdsAnything } from './references/compatibility';
import { own, shapeOf } from './traits';
import { LONGEST_HASHED } from './v8-hash';

class StringTable extends Map<string, string> {}

/** Wraps the formatter of a type that can give strings, so that equal ones in a message are one string. */
export function withInternedStrings(type: Type, inner: Formatter): Formatter {
  if (type.kind !== 'string' && !holdsAnything(type)) return inner;
  return own(
    {
      serialize: (writer, value, context) => inner.serialize(writer, value, context),
      deserialize(reader, context) {
        const value = inner.deserialize(reader, context);
        if (typeof value !== 'string' || value.length > LONGEST_HASHED) return value;
        const table = context.perMessage(StringTable);
        if (!table.has(value)) table.set(value, value);
        return table.get(value);
      },
    },
    { shape: shapeOf(inner) },
  );
}

import type { Type } from '../core/model/types';
import type { Plan } from './plan';
import { holdsAnything } from './references/compatibility';
import { LONGEST_HASHED } from './v8-hash';

class StringTable extends Map<string, string> {}

/** Wraps the plan of a type that can give strings, so that equal ones in a message are one string. */
export function withInternedStrings(inner: Plan, type: Type): Plan {
  if (type.kind !== 'string' && !holdsAnything(type)) return inner;
  return inner.wrappedIn({
    deserialize(reader, context) {
      const value = inner.deserialize(reader, context);
      if (typeof value !== 'string' || value.length > LONGEST_HASHED) return value;
      const table = context.perMessage(StringTable);
      if (!table.has(value)) table.set(value, value);
      return table.get(value);
    },
  });
}

import type { Formatter } from '../core/model/formatter';
import { Plan } from './plan';

/** Writes null and undefined as nil, and reads nil as `nil`. */
export function nullablePlan(inner: Plan, nil: null | undefined): Plan {
  const formatter: Formatter = {
    serialize(writer, value, context) {
      if (value === null || value === undefined) writer.writeNil();
      else inner.serialize(writer, value, context);
    },
    deserialize: (reader, context) => (reader.tryReadNil() ? nil : inner.deserialize(reader, context)),
  };
  return new Plan(formatter, { kind: nil === null ? 'nullable' : 'optional', children: [inner] });
}

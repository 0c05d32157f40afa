import type { Formatter } from '../core/model/formatter';
import { own } from './traits';

/** Writes null and undefined as nil, and reads nil as `nil`. */
export function nullableFormatter(inner: Formatter, nil: null | undefined): Formatter {
  return own(
    {
      serialize(writer, value, context) {
        if (value === null || value === undefined) writer.writeNil();
        else inner.serialize(writer, value, context);
      },
      deserialize: (reader, context) => (reader.tryReadNil() ? nil : inner.deserialize(reader, context)),
    },
    { nil: { value: nil, inner } },
  );
}

import { LimitError } from '../core/errors';
import type { Formatter } from '../core/model/formatter';
import { declaredLength, headerSize } from '../core/wire/tokens';
import { own, shapeOf } from './traits';

/** Refuses a value whose header declares more than `maxLength` items, entries or bytes. */
export function lengthLimited(inner: Formatter, maxLength: number): Formatter {
  const check = (length: number, offset?: number): void => {
    if (length > maxLength)
      throw new LimitError(`has a length of ${length}, and maxLength is ${maxLength}`, { offset });
  };
  // A reference has no header to go by, so the value that it stands for is measured.
  const checkValue = (value: unknown, offset?: number): void => {
    const sized = value as { length?: unknown; size?: unknown } | null | undefined;
    const length = sized?.length ?? sized?.size;
    if (typeof length === 'number' && Symbol.iterator in Object(value)) check(length, offset);
  };
  return own(
    {
      serialize(writer, value, context) {
        const from = writer.length;
        inner.serialize(writer, value, context);
        check(declaredLength(writer.bytes, writer.start + from));
        if (context.options.preserveReferences) checkValue(value);
      },
      deserialize(reader, context) {
        const { bytes, position: at } = reader;
        if (at < reader.end && headerSize(bytes[at]!) <= reader.remaining) check(declaredLength(bytes, at), at);
        const value = inner.deserialize(reader, context);
        if (context.options.preserveReferences) checkValue(value, at);
        return value;
      },
    },
    { shape: shapeOf(inner) },
  );
}

import { TypeMismatchError } from '../core/errors';
import type { Formatter, FormatterContext } from '../core/model/formatter';
import type { Class } from '../core/model/types';
import type { MessagePackReader } from '../core/wire/reader';

/** Gives a function that takes the read back to where it is now, and forgets the reference ids given out since. */
export function checkpoint(reader: MessagePackReader, context: FormatterContext): () => void {
  const { position, depth, itemsLeft } = reader;
  const { isInsideGuard } = context;
  const forgetIds = reader.watcher?.checkpoint();
  return () => {
    Object.assign(reader, { position, depth, itemsLeft });
    context.isInsideGuard = isInsideGuard;
    forgetIds?.();
  };
}

/** Reads the next value, or leaves it unread if the formatter throws a `Refusal`. */
export function tryRead(
  formatter: Formatter,
  reader: MessagePackReader,
  context: FormatterContext,
  Refusal: Class = TypeMismatchError,
): { value: unknown } | undefined {
  const rewind = checkpoint(reader, context);
  try {
    return { value: formatter.deserialize(reader, context) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    rewind();
    return undefined;
  }
}

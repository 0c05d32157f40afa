import { LimitError } from '../core/errors';
import { t } from '../core/model/descriptors';
import type { Formatter, FormatterContext } from '../core/model/formatter';
import { isArray, isExactly, isPlainObject } from '../core/values';
import { MessagePackReader } from '../core/wire/reader';
import { declaredLength, wireTypeOf } from '../core/wire/tokens';
import { trialWriter } from './object/trial-write';
import { nonNilPlan, Plan } from './plan';
import { planOf } from './plan-of';

/** Refuses a value that has more than `maxLength` items, entries or bytes. */
export function lengthLimited(inner: Plan, maxLength: number): Plan {
  const check = (length: number, offset?: number): void => {
    if (length > maxLength)
      throw new LimitError(`has a length of ${length}, and maxLength is ${maxLength}`, { offset });
  };
  const limited: Formatter = {
    serialize(writer, value, context) {
      const from = writer.length;
      inner.serialize(writer, value, context);
      const at = writer.start + from;
      const length = isEnveloped(inner, writer.bytes[at]!)
        ? lengthAhead(inner, new MessagePackReader(writer.bytes.subarray(at, writer.position)), context)
        : declaredLength(writer.bytes, at);
      check(length ?? sizeOf(value));
    },
    deserialize(reader, context) {
      const at = reader.position;
      const length = lengthAhead(inner, reader, context);
      reader.position = at;
      // JSON spells bytes and typeless values in other forms, so only writing them shows their length.
      const isSpelled = reader.isFromJson && (nonNilPlan(inner).kind === 'typeless' || length! > maxLength);
      if (!isSpelled) check(length ?? 0, at);
      const value = inner.deserialize(reader, context);
      if (isSpelled) trialWriter(context)(limited, value);
      else if (length === undefined) check(sizeOf(value), at);
      return value;
    },
  };
  return new Plan(limited, { kind: 'opaque' });
}

/** True where the length may be that of a value further in, behind a tag, a type name or a reference. */
function isEnveloped(plan: Plan, head: number): boolean {
  const { union, storedAs } = nonNilPlan(plan);
  return union !== undefined || storedAs !== undefined || wireTypeOf(head) === 'ext';
}

/** The length in the header of the next value. A reference has none. Leaves the reader anywhere. */
function lengthAhead(declared: Plan, reader: MessagePackReader, context: FormatterContext): number | undefined {
  const { extensionCodes, preserveReferences } = context.options;
  const { union, storedAs, kind } = nonNilPlan(declared);
  const code = reader.peekExtensionType();
  if (preserveReferences && code === extensionCodes.reference) return undefined;
  if (kind === 'typeless' && code === extensionCodes.typeless) {
    const end = reader.readExtensionHeader().length + reader.position;
    reader.skip();
    return reader.position < end ? lengthAhead(planOf(t.raw, context), reader, context) : 0;
  }
  if (!union && !storedAs) return reader.readHeader(reader.peekType(), kind);
  const inner = union ? union.enterCase(reader) : planOf(storedAs!(), context);
  reader.enter();
  // A case that is a class or a date has no items, entries or bytes to limit.
  const hasLength =
    inner && !(union && (nonNilPlan(inner).layout || ['date', 'timestamp', 'regexp'].includes(nonNilPlan(inner).kind)));
  const length = hasLength ? lengthAhead(inner, reader, context) : 0;
  reader.depth--;
  return length;
}

/** The length that a value's header would have, had it not been written as a reference. */
function sizeOf(value: unknown): number {
  if (typeof value === 'string' || isExactly(value, URL)) return new TextEncoder().encode(String(value)).length;
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (isExactly(value, Map) || isExactly(value, Set)) return value.size;
  return isArray(value) ? value.length : isPlainObject(value) ? Object.keys(value).length : 0;
}

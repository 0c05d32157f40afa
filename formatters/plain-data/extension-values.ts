// Ext values in data that has no declared type.
import { ContractError } from '../../core/errors';
import type { FormatterContext } from '../../core/model/formatter';
import { originalOf } from '../../core/stand-ins';
import { scalarClassOf } from '../../core/values';
import type { Extension } from '../../core/wire/extension';
import type { MessagePackReader } from '../../core/wire/reader';
import { Timestamp, TIMESTAMP_CODE } from '../../core/wire/timestamp';
import type { MessagePackWriter } from '../../core/wire/writer';

/** A registered class, a Date, a Timestamp where a Date cannot hold the instant, or else an Extension. */
export function readExtensionValue(reader: MessagePackReader, context: FormatterContext): unknown {
  const code = reader.peekExtensionType();
  const registered = context.options.extensions.find((extension) => extension.code === code);
  if (registered) return context.deserialize(reader, registered.class);
  if (code !== TIMESTAMP_CODE) return reader.readExtension();
  return dateIfItFits(reader.readTimestamp());
}

export function dateIfItFits(timestamp: Timestamp): Date | Timestamp {
  const date = timestamp.toDate();
  return Number.isNaN(date.getTime()) ? timestamp : date;
}

/** True for a Timestamp that untyped reading gives back as one. */
export function isBeyondDate(value: unknown): value is Timestamp {
  return value instanceof Timestamp && Number.isNaN(value.toDate().getTime());
}

/** Writes the value if its class is among the `extensions`, and says whether it did. */
export function tryWriteRegistered(writer: MessagePackWriter, value: unknown, context: FormatterContext): boolean {
  const { extensions } = context.options;
  const target = extensions.length > 0 && scalarClassOf(value);
  const registered = extensions.find((extension) => originalOf(extension.class) === target);
  if (registered) context.serialize(writer, value, registered.class);
  return registered !== undefined;
}

/** @throws ContractError if a reader would take the ext for something else. */
export function writeExtensionValue(
  writer: MessagePackWriter,
  { type, data }: Extension,
  context: FormatterContext,
): void {
  const { extensions, extensionCodes, preserveReferences } = context.options;
  const isTaken =
    type === TIMESTAMP_CODE ||
    (preserveReferences && type === extensionCodes.reference) ||
    extensions.some(({ code }) => code === type);
  if (isTaken) throw codeInUse(type);
  writer.writeExtension(type, data);
}

export function codeInUse(code: number): ContractError {
  return new ContractError(
    `ext code ${code} has a meaning here, so this ext would not come back. Use another, or set extensionCodes`,
  );
}

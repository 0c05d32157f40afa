// A timestamp with no type name, as in data that the standard resolver wrote. It is a Date here, and a DateTime to .NET.
import type { MessagePackReader } from '../../../../core/wire/reader';
import type { Timestamp } from '../../../../core/wire/timestamp';
import type { MessagePackWriter } from '../../../../core/wire/writer';
import { dateIfItFits } from '../../../../formatters/plain-data/extension-values';

/** A Date ends at milliseconds, so the ticks that it was read from are kept here, to be written back. */
const sources = new WeakMap<object, Timestamp>();

export function readBareDate(reader: MessagePackReader): Date | Timestamp {
  const timestamp = reader.readTimestamp();
  const date = dateIfItFits(timestamp);
  if (timestamp.nanoseconds % 1_000_000 !== 0) sources.set(date, timestamp);
  return date;
}

export function writeBareDate(writer: MessagePackWriter, date: Date): void {
  const source = sources.get(date);
  if (source?.toDate().getTime() === date.getTime()) writer.writeTimestamp(source);
  else writer.writeDate(date);
}

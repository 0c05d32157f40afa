import type { Formatter } from '../../../core/model/formatter';
import { isExactly, wrongValue } from '../../../core/values';
import type { MessagePackReader } from '../../../core/wire/reader';
import { scalar } from '../../../formatters/plan';
import { readTupleHeader } from '../../../formatters/tuple';
import { DateTime, DateTimeOffset, KINDS } from './date-time';
import {
  formatTicks,
  MAX_OFFSET_MINUTES,
  MAX_TICKS,
  TICKS_PER_DAY,
  TICKS_PER_MINUTE,
  ticksOfDate,
  ticksOfTimestamp,
  timestampOfTicks,
} from './ticks';

const KIND_SHIFT = 62n;
const LAST_DAY = Number(MAX_TICKS / TICKS_PER_DAY);

export const dateTimeFormatter = scalar<DateTime>({
  serialize(writer, value) {
    const { ticks, kind } = checkedDateTime(value);
    if (kind !== 'utc') throw wrongValue("the kind 'utc'", kind, 'To keep the kind, use dotnet.nativeDateTime');
    writer.writeTimestamp(timestampOfTicks(ticks));
  },
  deserialize: (reader) => new DateTime(readTicks(reader)),
});

/** `DateTime.ToBinary()`: the ticks, under two bits for the kind. */
export const nativeDateTimeFormatter = scalar<DateTime>({
  serialize(writer, value) {
    const { ticks, kind } = checkedDateTime(value);
    const bits = (BigInt(KINDS.indexOf(kind)) << KIND_SHIFT) | BigInt.asUintN(Number(KIND_SHIFT), ticks);
    writer.writeInteger(BigInt.asIntN(64, bits));
  },
  deserialize(reader) {
    const at = reader.position;
    const expected = 'a native DateTime';
    const bits = readBigIntIn(reader, -(1n << 63n), (1n << 63n) - 1n, expected);
    const kind = KINDS[Number(BigInt.asUintN(2, bits >> KIND_SHIFT))];
    const ticks = BigInt.asUintN(Number(KIND_SHIFT), bits);
    if (!kind) throw reader.mismatch(expected, at);
    // A local time early in the year 1 can be before it in UTC, and then wraps around.
    const isWrapped = kind === 'local' && ticks > (1n << KIND_SHIFT) - TICKS_PER_DAY;
    return built(reader, at, expected, () => new DateTime(isWrapped ? ticks - (1n << KIND_SHIFT) : ticks, kind));
  },
});

/** `[timestamp, minutes]`. MessagePack-CSharp stores what the clock showed as if it were UTC; Nerdbank stores the instant. */
export function dateTimeOffsetFormatter(stored: 'clock' | 'instant'): Formatter<DateTimeOffset> {
  return scalar({
    serialize(writer, value) {
      if (!isExactly(value, DateTimeOffset)) throw wrongValue('DateTimeOffset', value);
      writer.enter();
      writer.writeArrayHeader(2);
      writer.writeTimestamp(timestampOfTicks(stored === 'clock' ? value.ticks : value.utcTicks));
      writer.writeInteger(value.offsetMinutes);
      writer.depth--;
    },
    deserialize(reader) {
      const at = reader.position;
      reader.enter();
      readTupleHeader(reader, 2);
      const ticks = readTicks(reader);
      const minutes = reader.readIntegerIn(-MAX_OFFSET_MINUTES, MAX_OFFSET_MINUTES, 'an offset within 14 hours');
      reader.depth--;
      const utcTicks = stored === 'clock' ? ticks - BigInt(minutes) * TICKS_PER_MINUTE : ticks;
      return built(reader, at, 'a time within the years 1 to 9999', () => new DateTimeOffset(utcTicks, minutes));
    },
  });
}

export const timeSpanFormatter = tickCount('TimeSpan', -(1n << 63n), (1n << 63n) - 1n);
export const timeOnlyFormatter = tickCount('TimeOnly', 0n, TICKS_PER_DAY - 1n);

export const dateOnlyFormatter = scalar<string>({
  serialize(writer, value) {
    const date = typeof value === 'string' && /^(?!0000)\d{4}-\d\d-\d\d$/.test(value) ? new Date(value) : undefined;
    // A Date takes February 30 for a day in March.
    if (!date || (date.toJSON() as string | null)?.slice(0, 10) !== value) {
      throw wrongValue('a date such as "2024-02-29"', value);
    }
    writer.writeInteger(ticksOfDate(date) / TICKS_PER_DAY);
  },
  deserialize: (reader) =>
    formatTicks(BigInt(reader.readIntegerIn(0, LAST_DAY, 'DateOnly')) * TICKS_PER_DAY).slice(0, 10),
});

function checkedDateTime(value: unknown): DateTime {
  if (isExactly(value, DateTime)) return value;
  throw wrongValue('DateTime', value, isExactly(value, Date) ? 'Use DateTime.fromDate' : '');
}

export function readBigIntIn(reader: MessagePackReader, min: bigint, max: bigint, expected: string): bigint {
  const at = reader.position;
  const value = reader.peekType() === 'int' ? reader.readBigInt() : undefined;
  if (value === undefined || value < min || value > max) throw reader.mismatch(expected, at);
  return value;
}

function tickCount(name: string, min: bigint, max: bigint): Formatter<bigint> {
  return scalar({
    serialize(writer, value) {
      if (typeof value !== 'bigint' || value < min || value > max) {
        throw wrongValue(`the ticks of a ${name}, as a bigint`, value);
      }
      writer.writeInteger(value);
    },
    deserialize: (reader) => readBigIntIn(reader, min, max, name),
  });
}

function readTicks(reader: MessagePackReader): bigint {
  const at = reader.position;
  const ticks = ticksOfTimestamp(reader.readTimestamp());
  if (ticks !== undefined) return ticks;
  throw reader.mismatch('a timestamp of whole ticks within the years 1 to 9999', at, 'Use t.timestamp');
}

/** A constructor's range check, as an error about the data. */
function built<T>(reader: MessagePackReader, at: number, expected: string, construct: () => T): T {
  try {
    return construct();
  } catch {
    throw reader.mismatch(expected, at);
  }
}

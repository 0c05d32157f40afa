import { wrongValue } from '../../../core/values';
import { checkTicks, formatTicks, MAX_OFFSET_MINUTES, TICKS_PER_MINUTE, ticksOfDate, timestampOfTicks } from './ticks';

/** .NET's `DateTimeKind`. */
export type DateTimeKind = 'unspecified' | 'utc' | 'local';

/** @internal In the order of .NET's values. */
export const KINDS: readonly DateTimeKind[] = ['unspecified', 'utc', 'local'];

/** .NET's `DateTime`, to the tick. */
export class DateTime {
  /** @throws TypeMismatchError outside the years 1 to 9999. */
  constructor(
    /** Units of 100 ns since 0001-01-01. A local time is counted in UTC, since the wire does not say which zone it had. */
    readonly ticks: bigint,
    /** Only `dotnet.nativeDateTime` can store a kind other than `'utc'`. */
    readonly kind: DateTimeKind = 'utc',
  ) {
    if (!KINDS.includes(kind)) throw wrongValue(`one of ${KINDS.join(', ')}`, kind);
    checkTicks(ticks, kind === 'local' ? BigInt(MAX_OFFSET_MINUTES) * TICKS_PER_MINUTE : 0n);
    Object.freeze(this);
  }

  /** The same instant as the date. */
  static fromDate(date: Date, kind?: DateTimeKind): DateTime {
    return new DateTime(ticksOfDate(date), kind);
  }

  /** The instant cut to milliseconds. An unspecified time is taken as UTC. */
  toDate(): Date {
    return timestampOfTicks(this.ticks).toDate();
  }

  /** ISO 8601 with every tick: `2024-02-29T10:00:00.1234567Z`. An unspecified time has no `Z`. */
  toString(): string {
    return formatTicks(this.ticks) + (this.kind === 'unspecified' ? '' : 'Z');
  }

  /** The same text as {@link toString}. */
  toJSON(): string {
    return this.toString();
  }
}

/** .NET's `DateTimeOffset`: an instant, and the offset of the clock that showed it. */
export class DateTimeOffset {
  /** @throws TypeMismatchError if the offset passes 14 hours, or the instant or the clock the years 1 to 9999. */
  constructor(
    /** The instant, in units of 100 ns since 0001-01-01T00:00:00Z. */
    readonly utcTicks: bigint,
    /** How far the clock is ahead of UTC: 120 for +02:00. */
    readonly offsetMinutes = 0,
  ) {
    if (!Number.isInteger(offsetMinutes) || Math.abs(offsetMinutes) > MAX_OFFSET_MINUTES) {
      throw wrongValue('an offset of whole minutes within 14 hours', offsetMinutes);
    }
    // `-date.getTimezoneOffset()` is -0 in UTC.
    this.offsetMinutes = offsetMinutes + 0;
    checkTicks(utcTicks);
    checkTicks(this.ticks);
    Object.freeze(this);
  }

  /** The same instant as the date, seen at the given offset. */
  static fromDate(date: Date, offsetMinutes?: number): DateTimeOffset {
    return new DateTimeOffset(ticksOfDate(date), offsetMinutes);
  }

  /** What the clock showed, in ticks. */
  get ticks(): bigint {
    return this.utcTicks + BigInt(this.offsetMinutes) * TICKS_PER_MINUTE;
  }

  /** The instant cut to milliseconds. */
  toDate(): Date {
    return timestampOfTicks(this.utcTicks).toDate();
  }

  /** ISO 8601 with every tick: `2024-02-29T10:00:00.0000000+02:00`. */
  toString(): string {
    const offset = new Date(Math.abs(this.offsetMinutes) * 60_000).toISOString().slice(11, 16);
    return `${formatTicks(this.ticks)}${this.offsetMinutes < 0 ? '-' : '+'}${offset}`;
  }

  /** The same text as {@link toString}. */
  toJSON(): string {
    return this.toString();
  }
}

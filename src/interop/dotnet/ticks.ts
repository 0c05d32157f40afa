// .NET counts time in ticks of 100 ns from 0001-01-01T00:00:00, on the proleptic Gregorian calendar.
import { wrongValue } from '../../../core/values';
import { timeOf, Timestamp } from '../../../core/wire/timestamp';

const TICKS_PER_MILLISECOND = 10_000n;
const TICKS_PER_SECOND = 10_000_000n;
export const TICKS_PER_MINUTE = 600_000_000n;
export const TICKS_PER_DAY = 864_000_000_000n;
/** The last tick of the year 9999. */
export const MAX_TICKS = 3_155_378_975_999_999_999n;
/** No time zone lies further from UTC. */
export const MAX_OFFSET_MINUTES = 840;

const EPOCH_TICKS = 621_355_968_000_000_000n;
const NANOSECONDS_PER_TICK = 100;

/** `slack` allows an instant that is in range only on some zone's clock. */
export function checkTicks(ticks: bigint, slack = 0n): void {
  if (typeof ticks !== 'bigint' || ticks < -slack || ticks > MAX_TICKS + slack) {
    throw wrongValue('ticks within the years 1 to 9999, as a bigint', ticks);
  }
}

export function ticksOfDate(date: Date): bigint {
  return BigInt(timeOf(date)) * TICKS_PER_MILLISECOND + EPOCH_TICKS;
}

/** Undefined for an instant between two ticks, or outside the years 1 to 9999. */
export function ticksOfTimestamp({ seconds, nanoseconds }: Timestamp): bigint | undefined {
  if (nanoseconds % NANOSECONDS_PER_TICK !== 0) return undefined;
  const ticks = seconds * TICKS_PER_SECOND + BigInt(nanoseconds / NANOSECONDS_PER_TICK) + EPOCH_TICKS;
  return ticks >= 0n && ticks <= MAX_TICKS ? ticks : undefined;
}

export function timestampOfTicks(ticks: bigint): Timestamp {
  const fraction = ((ticks % TICKS_PER_SECOND) + TICKS_PER_SECOND) % TICKS_PER_SECOND;
  return new Timestamp((ticks - fraction - EPOCH_TICKS) / TICKS_PER_SECOND, Number(fraction) * NANOSECONDS_PER_TICK);
}

/** ISO 8601 with seven fraction digits and no zone. */
export function formatTicks(ticks: bigint): string {
  const timestamp = timestampOfTicks(ticks);
  const fraction = String(timestamp.nanoseconds / NANOSECONDS_PER_TICK).padStart(7, '0');
  return timestamp.toDate().toISOString().slice(0, -4) + fraction;
}

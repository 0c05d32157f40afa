// https://github.com/msgpack/msgpack/blob/master/spec.md#timestamp-extension-type
import { isExactly, wrongValue } from '../values';

/** @internal */
export const TIMESTAMP_CODE = -1;
/** @internal */
export const MAX_NANOSECONDS = 999_999_999;
/** @internal The furthest that a Date can lie from 1970. */
export const MAX_DATE_MILLISECONDS = 8.64e15;

/** An instant with all the range and precision of MessagePack's timestamp. */
export class Timestamp {
  /** Whole seconds since 1970-01-01T00:00:00Z, a signed 64-bit integer. */
  readonly seconds: bigint;
  /** Nanoseconds after `seconds`, from 0 to 999,999,999. */
  readonly nanoseconds: number;

  /** @throws TypeMismatchError if either part is out of range. */
  constructor(seconds: bigint | number, nanoseconds = 0) {
    const whole = Number.isSafeInteger(seconds) ? BigInt(seconds) : seconds;
    if (typeof whole !== 'bigint' || BigInt.asIntN(64, whole) !== whole) throw wrongValue('int64 seconds', seconds);
    if (!Number.isInteger(nanoseconds) || nanoseconds < 0 || nanoseconds > MAX_NANOSECONDS) {
      throw wrongValue('nanoseconds from 0 to 999999999', nanoseconds);
    }
    this.seconds = whole;
    this.nanoseconds = nanoseconds;
  }

  /** The same instant as the date. */
  static fromDate(date: Date): Timestamp {
    const milliseconds = timeOf(date);
    const seconds = Math.floor(milliseconds / 1000);
    return new Timestamp(seconds, (milliseconds - seconds * 1000) * 1e6);
  }

  /** The instant cut to milliseconds. The Date is invalid beyond the year 275,760. */
  toDate(): Date {
    return new Date(toMilliseconds(Number(this.seconds), this.nanoseconds));
  }
}

/** @internal */
export function toMilliseconds(seconds: number, nanoseconds: number): number {
  return seconds * 1000 + Math.floor(nanoseconds / 1e6);
}

/** @internal The milliseconds in a fixext 4 or 8 that is all there. Gives -1 unless it is a valid timestamp. */
export function timeAt(view: DataView, at: number): number {
  const header = view.getUint16(at);
  const first = view.getUint32(at + 2);
  if (header === 0xd6ff) return first * 1000;
  if (header !== 0xd7ff || first >>> 2 > MAX_NANOSECONDS) return -1;
  return toMilliseconds((first & 3) * 0x1_0000_0000 + view.getUint32(at + 6), first >>> 2);
}

/** @internal */
export function timeOf(date: unknown): number {
  const milliseconds = isExactly(date, Date) ? date.getTime() : NaN;
  if (Number.isNaN(milliseconds)) throw wrongValue('a valid Date', date);
  return milliseconds;
}

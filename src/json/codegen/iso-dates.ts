// ISO 8601 in bytes, which costs a tenth of what `toISOString` and `Date.parse` do. Years are counted from March, so
// that the leap day comes last: https://howardhinnant.github.io/date_algorithms.html
import { COLON, DOT, isDigit, MINUS, PLUS, QUOTE, ZERO } from './characters';

const LETTER_T = 0x54;
const LETTER_Z = 0x5a;
const DAY = 86_400_000;
const DAYS_IN_400_YEARS = 146_097;
/** From 1 March of the year 0 to 1970. */
const EPOCH_DAY = 719_468;
/** The years 1 to 9999. */
const [EARLIEST, LATEST] = [-62_135_596_800_000, 253_402_300_799_999];

/** The size of a date with its quotes. */
export const ISO_DATE_ROOM = 26;

/** Writes `"2026-03-01T09:30:00.000Z"`. Says whether it did, which it does for the years of four digits. */
export function putIsoDate(time: number, bytes: Uint8Array, at: number): boolean {
  if (!(time >= EARLIEST && time <= LATEST)) return false;
  const sinceEpoch = Math.floor(time / DAY);
  const clock = (time - sinceEpoch * DAY) | 0;
  const days = (sinceEpoch + EPOCH_DAY) | 0;
  const dayOfEra = days % DAYS_IN_400_YEARS;
  const leapDays = ((dayOfEra / 1460) | 0) - ((dayOfEra / 36_524) | 0) + ((dayOfEra / 146_096) | 0);
  const yearOfEra = ((dayOfEra - leapDays) / 365) | 0;
  const dayOfYear = dayOfEra - daysBeforeYear(yearOfEra);
  const month = ((5 * dayOfYear + 2) / 153) | 0;
  const year = yearOfEra + ((days / DAYS_IN_400_YEARS) | 0) * 400 + (month < 10 ? 0 : 1);
  putPair(bytes, at, QUOTE, (year / 100) | 0);
  putPair(bytes, at + 2, bytes[at + 2]!, year % 100);
  putPair(bytes, at + 5, MINUS, month < 10 ? month + 3 : month - 9);
  putPair(bytes, at + 8, MINUS, dayOfYear - daysBeforeMonth(month) + 1);
  putPair(bytes, at + 11, LETTER_T, (clock / 3_600_000) | 0);
  putPair(bytes, at + 14, COLON, ((clock / 60_000) | 0) % 60);
  putPair(bytes, at + 17, COLON, ((clock / 1000) | 0) % 60);
  putPair(bytes, at + 20, DOT, ((clock / 10) | 0) % 100);
  bytes[at + 23] = ZERO + (clock % 10);
  bytes[at + 24] = LETTER_Z;
  bytes[at + 25] = QUOTE;
  return true;
}

/** The time that the bytes from `start` to a closing quote at `end` spell, with seconds and an offset. Otherwise NaN. */
export function isoTimeAt(bytes: Uint8Array, start: number, end: number): number {
  if (end - start < 20 || bytes[start + 4] !== MINUS || bytes[start + 7] !== MINUS) return NaN;
  if (bytes[start + 10] !== LETTER_T || bytes[start + 13] !== COLON || bytes[start + 16] !== COLON) return NaN;
  const year = pairAt(bytes, start, 99) * 100 + pairAt(bytes, start + 2, 99);
  const days = daysAt(year, pairAt(bytes, start + 5, 12), pairAt(bytes, start + 8, 31));
  const minutes = pairAt(bytes, start + 11, 23) * 60 + pairAt(bytes, start + 14, 59);
  let time = days * DAY + minutes * 60_000 + pairAt(bytes, start + 17, 59) * 1000;
  let at = start + 19;
  if (bytes[at] === DOT && isDigit(bytes[at + 1]!)) {
    for (let unit = 100; isDigit(bytes[++at]!); unit = (unit / 10) | 0) time += (bytes[at]! - ZERO) * unit;
    if (at > start + 29) return NaN;
  }
  const sign = bytes[at];
  if (sign === LETTER_Z && at + 1 === end) return time;
  if ((sign !== PLUS && sign !== MINUS) || at + 6 !== end || bytes[at + 3] !== COLON) return NaN;
  return time + (pairAt(bytes, at + 1, 23) * 60 + pairAt(bytes, at + 4, 59)) * (sign === PLUS ? -60_000 : 60_000);
}

/** The days since 1970, or NaN for a day that the calendar lacks. */
function daysAt(year: number, month: number, day: number): number {
  if (!(year >= 1 && month >= 1 && day >= 1)) return NaN;
  const marchYear = (month > 2 ? year : year - 1) | 0;
  const marchMonth = (month > 2 ? month - 3 : month + 9) | 0;
  const days = daysBeforeYear(marchYear) + daysBeforeMonth(marchMonth) + day - 1;
  const nextMonth =
    month === 2 ? daysBeforeYear(marchYear + 1) : daysBeforeYear(marchYear) + daysBeforeMonth(marchMonth + 1);
  return days < nextMonth ? days - EPOCH_DAY : NaN;
}

function daysBeforeYear(year: number): number {
  return year * 365 + (year >> 2) - ((year / 100) | 0) + ((year / 400) | 0);
}

function daysBeforeMonth(month: number): number {
  return ((153 * month + 2) / 5) | 0;
}

/** Two digits, or NaN if they are none or spell more than `most`. */
function pairAt(bytes: Uint8Array, at: number, most: number): number {
  const tens = bytes[at]!;
  const ones = bytes[at + 1]!;
  const value = (tens - ZERO) * 10 + ones - ZERO;
  return isDigit(tens) && isDigit(ones) && value <= most ? value : NaN;
}

function putPair(bytes: Uint8Array, at: number, before: number, value: number): void {
  const tens = (value / 10) | 0;
  bytes[at] = before;
  bytes[at + 1] = ZERO + tens;
  bytes[at + 2] = ZERO + value - tens * 10;
}

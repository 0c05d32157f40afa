// How the values that JSON has no form for are spelled, both ways.
import { MAX_DATE_MILLISECONDS, Timestamp } from '../../core/wire/timestamp';

export const NOT_FINITE: readonly string[] = ['NaN', 'Infinity', '-Infinity'];
export const LONE_SURROGATE = /\p{Cs}/u;
export const BASE64 = /^[A-Za-z0-9+/]*={0,2}$/;
/** A time of day needs its offset: without one it is another instant on each machine. */
export const ISO_8601 =
  /^((?:\d{4}|[+-]\d{6})-\d\d-\d\d)(?:T(\d\d:\d\d)(?::(\d\d)(?:\.(\d{1,9}))?)?(Z|[+-]\d\d:\d\d))?$/;

/** A whole float keeps a fraction or an exponent, or it would be read back as an integer, and past 2^53 as another. */
export function floatJson(value: number): string {
  if (!Number.isFinite(value)) return `"${value}"`;
  if (!Number.isInteger(value)) return String(value);
  return Object.is(value, -0) ? '-0' : Number.isSafeInteger(value) ? `${value}.0` : value.toExponential();
}

export function base64Json(bytes: Uint8Array): string {
  let binary = '';
  for (let at = 0; at < bytes.length; at += 4096) binary += String.fromCharCode(...bytes.subarray(at, at + 4096));
  return `"${btoa(binary)}"`;
}

/** `atob` alone would take most plain words for base64. */
export function parseBase64(text: string): Uint8Array | undefined {
  if (text.length % 4 !== 0 || !BASE64.test(text)) return undefined;
  const binary = atob(text);
  return new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at));
}

/** ISO 8601, with nine digits of fraction where three are too few. Beyond a Date's range, the two numbers. */
export function timestampJson({ seconds, nanoseconds }: Timestamp): string {
  const milliseconds = Number(seconds) * 1000;
  if (Math.abs(milliseconds) > MAX_DATE_MILLISECONDS) return `{"seconds":${seconds},"nanoseconds":${nanoseconds}}`;
  const fraction = String(nanoseconds).padStart(9, '0').replace(/0{6}$/, '');
  return `"${new Date(milliseconds).toISOString().slice(0, -4)}${fraction}Z"`;
}

export function parseTimestamp(text: string): Timestamp | undefined {
  const [, day, minute = '00:00', second = '00', fraction = '', offset = 'Z'] = ISO_8601.exec(text) ?? [];
  const clock = `${day}T${minute}:${second}`;
  const milliseconds = Date.parse(clock + offset);
  // `Date.parse` rolls 30 February over into March.
  if (Number.isNaN(milliseconds) || new Date(`${clock}Z`).toJSON() !== `${clock}.000Z`) return undefined;
  return new Timestamp(milliseconds / 1000, Number(fraction.padEnd(9, '0')));
}

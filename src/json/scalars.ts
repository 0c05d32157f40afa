// How the values that JSON has no form for are spelled.
import { MAX_DATE_MILLISECONDS, type Timestamp } from '../../core/wire/timestamp';

export function floatJson(value: number): string {
  if (!Number.isFinite(value)) return `"${value}"`;
  return Object.is(value, -0) ? '-0' : String(value);
}

export function base64Json(bytes: Uint8Array): string {
  let binary = '';
  for (let at = 0; at < bytes.length; at += 4096) binary += String.fromCharCode(...bytes.subarray(at, at + 4096));
  return `"${btoa(binary)}"`;
}

/** ISO 8601, with nine digits of fraction where three are too few. Beyond a Date's range, the two numbers. */
export function timestampJson({ seconds, nanoseconds }: Timestamp): string {
  const milliseconds = Number(seconds) * 1000;
  if (Math.abs(milliseconds) > MAX_DATE_MILLISECONDS) return `{"seconds":${seconds},"nanoseconds":${nanoseconds}}`;
  const fraction = String(nanoseconds).padStart(9, '0').replace(/0{6}$/, '');
  return `"${new Date(milliseconds).toISOString().slice(0, -4)}${fraction}Z"`;
}

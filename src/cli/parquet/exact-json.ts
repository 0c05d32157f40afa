// The text of a JSON column. No schema goes with it, so what JSON has no form for says what it is.
import { isBytes } from '../../../core/values';
import { Timestamp } from '../../../core/wire/timestamp';
import { base64Json, floatJson, timestampJson } from '../../json/scalars';
import { Typed } from './scalars';

const MARKS: readonly string[] = ['$float', '$bytes', '$timestamp', '$map', '$object'];

export function exactJson(value: unknown): string {
  if (typeof value === 'bigint' || (Number.isSafeInteger(value) && !Object.is(value, -0))) return String(value);
  if (typeof value === 'number') return Number.isFinite(value) ? floatJson(value) : `{"$float":"${value}"}`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value ?? null);
  if (value instanceof Typed) return exactJson(value.value);
  if (value instanceof Date) return `{"$timestamp":"${value.toISOString()}"}`;
  if (value instanceof Timestamp) return `{"$timestamp":${timestampJson(value)}}`;
  if (isBytes(value)) return `{"$bytes":${base64Json(value)}}`;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return `[${Array.from(value as unknown[], exactJson).join()}]`;
  const entries: [unknown, unknown][] =
    value instanceof Map ? [...(value as Map<unknown, unknown>)] : Object.entries(value);
  if (entries.some(([key]) => typeof key !== 'string')) return `{"$map":${exactJson(entries)}}`;
  const object = `{${entries.map(([key, held]) => `${JSON.stringify(key)}:${exactJson(held)}`).join()}}`;
  return entries.length === 1 && MARKS.includes(entries[0]![0] as string) ? `{"$object":${object}}` : object;
}

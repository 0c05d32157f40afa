// Which types with no parts can read every value of another, exactly.
import type { Type } from '../../core/model/types';
import { kindNamed } from '../../formatters/kinds';

export function widensTo(stored: string, current: string): boolean {
  const { wire, integers, widensTo: wider } = kindNamed(stored) ?? {};
  if (stored === current || wider?.includes(current as Type['kind'])) return true;
  return wire !== 'float' && (integers?.every((limit) => holdsValue(current, limit)) ?? false);
}

export function holdsValue(type: string, value: number | string | boolean): boolean {
  if (typeof value !== 'number') return type === typeof value;
  if (Number.isFinite(value) && !Number.isInteger(value)) return type === 'number' || type === 'float64';
  const range = kindNamed(type)?.integers;
  return range !== undefined && value >= range[0] && value <= range[1];
}

/** True if reading with no type gives the values of this one back. */
export function isPlainScalar(type: string): boolean {
  return widensTo(type, 'any') || widensTo(type, 'number');
}

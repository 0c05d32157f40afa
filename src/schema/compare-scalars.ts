// Which types with no parts can read every value of another, exactly.
import { INTEGER_RANGES } from '../../formatters/numbers';

const SAFE = Number.MAX_SAFE_INTEGER;

type Range = readonly [min: number, max: number];

/** The integers that each type is limited to. */
const INTEGERS: Readonly<Record<string, Range>> = {
  ...INTEGER_RANGES,
  int64: [-(2 ** 63), 2 ** 63],
  uint64: [0, 2 ** 64],
  bigint: [-Infinity, Infinity],
};

/** The integers that each of the other numeric types holds exactly. */
const FLOATS: Readonly<Record<string, Range>> = {
  float32: [-(2 ** 24), 2 ** 24],
  float64: [-SAFE, SAFE],
  number: [-SAFE, SAFE],
};

const OTHER_WIDENINGS = [
  'float32 float64',
  'float32 number',
  'float64 number',
  'number float64',
  'date timestamp',
  'url string',
  'symbol string',
];

export function widensTo(stored: string, current: string): boolean {
  if (stored === current || OTHER_WIDENINGS.includes(`${stored} ${current}`)) return true;
  return Object.hasOwn(INTEGERS, stored) && INTEGERS[stored]!.every((limit) => holdsValue(current, limit));
}

export function holdsValue(type: string, value: number | string): boolean {
  if (typeof value === 'string') return type === 'string';
  if (Number.isFinite(value) && !Number.isInteger(value)) return type === 'number' || type === 'float64';
  const range = INTEGERS[type] ?? FLOATS[type];
  return range !== undefined && value >= range[0] && value <= range[1];
}

/** True if reading with no type gives the values of this one back. */
export function isPlainScalar(type: string): boolean {
  return ['boolean', 'string', 'bytes', 'date', 'any', 'undeclared'].includes(type) || widensTo(type, 'number');
}

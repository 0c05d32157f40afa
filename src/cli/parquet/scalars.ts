// The Parquet types of single values. Each first sees all the values of its column, and then picks a type that fits them.
import type { Timestamp } from '../../../core/wire/timestamp';

/** One node of a Parquet schema, as hyparquet-writer takes it. */
export interface Element {
  readonly name: string;
  readonly [setting: string]: unknown;
}

/** How the values of a column are written. */
export interface Layout {
  /** The node and all below it, depth first. */
  elements(name: string): Element[];
  convert(value: never): unknown;
}

/** The values of one kind in a column. */
export interface Variant {
  admit(value: never): void;
  layout(): Layout;
}

/** A value that is text or a number in JavaScript, and has a type of its own in Parquet. */
export class Typed {
  constructor(
    readonly kind: 'decimal' | 'uuid' | 'date' | 'time',
    readonly value: string | bigint,
  ) {}
}

export function leaf(settings: object, convert: Layout['convert'] = (value) => value): Layout {
  return { elements: (name) => [{ name, repetition_type: 'OPTIONAL', ...settings }], convert };
}

export const TEXT = { type: 'BYTE_ARRAY', converted_type: 'UTF8' };
const MOST_DIGITS = 38;
const DAY_MS = 86_400_000;

function decimalType(scale: number): object {
  return { type: 'FIXED_LEN_BYTE_ARRAY', type_length: 16, converted_type: 'DECIMAL', precision: MOST_DIGITS, scale };
}

const fixed = (layout: Layout) => (): Variant => ({ admit() {}, layout: () => layout });

export class Integers implements Variant {
  /** The bounds of the declared types. */
  private declared: [min: number, max: number] | undefined;
  private min: number | bigint = 0;
  private max: number | bigint = 0;

  /** Whether a double holds each of them. */
  get areSafe(): boolean {
    return this.min >= Number.MIN_SAFE_INTEGER && this.max <= Number.MAX_SAFE_INTEGER;
  }

  get fitFloat32(): boolean {
    return this.min >= -(2 ** 24) && this.max <= 2 ** 24;
  }

  declare(min: number, max: number): void {
    this.declared = [Math.min(min, this.declared?.[0] ?? 0), Math.max(max, this.declared?.[1] ?? 0)];
  }

  admit(value: number | bigint): void {
    if (value < this.min) this.min = value;
    if (value > this.max) this.max = value;
  }

  layout(): Layout {
    // The upper bounds of the 64-bit types are declared as the next double up.
    const [low, high] = this.declared ?? [0, 2 ** 32];
    const fits = (min: number, end: number): boolean => low >= min && high <= end && this.min >= min && this.max < end;
    if (fits(-(2 ** 31), 2 ** 31)) return leaf({ type: 'INT32' }, Number);
    if (fits(-(2 ** 63), 2 ** 63)) return leaf({ type: 'INT64' }, BigInt);
    if (fits(0, 2 ** 64)) return leaf({ type: 'INT64', converted_type: 'UINT_64' }, BigInt);
    const end = 10n ** BigInt(MOST_DIGITS);
    return this.min > -end && this.max < end ? leaf(decimalType(0), BigInt) : leaf(TEXT, String);
  }
}

export class Floats implements Variant {
  private declaredBits = 0;
  private needsDouble = false;

  declare(bits: 32 | 64): void {
    this.declaredBits = Math.max(this.declaredBits, bits);
  }

  admit(value: number): void {
    this.needsDouble ||= !Object.is(Math.fround(value), value);
  }

  layout(): Layout {
    return leaf({ type: this.declaredBits === 32 && !this.needsDouble ? 'FLOAT' : 'DOUBLE' }, Number);
  }
}

type Instant = Date | Timestamp;

export class Instants implements Variant {
  /** Digits of a second. */
  digits: 3 | 6 | 9 = 3;
  private mostSeconds = 0;

  admit(value: Instant): void {
    const [seconds, nanoseconds] = partsOf(value);
    this.mostSeconds = Math.max(this.mostSeconds, Math.abs(Number(seconds)) + 1);
    if (nanoseconds % 1000 !== 0) this.digits = 9;
    else if (nanoseconds % 1e6 !== 0 && this.digits === 3) this.digits = 6;
  }

  layout(): Layout {
    const { digits } = this;
    // Readers hold milliseconds as microseconds.
    if (this.mostSeconds * 10 ** Math.max(digits, 6) > 9.2e18) return SECONDS_AND_NANOSECONDS;
    const [perSecond, step] = [10n ** BigInt(digits), 10 ** (9 - digits)];
    // DuckDB cuts an instant that is marked as UTC to microseconds.
    const isAdjustedToUTC = digits < 9;
    const unit = { 3: 'MILLIS', 6: 'MICROS', 9: 'NANOS' }[digits];
    return leaf({ type: 'INT64', logical_type: { type: 'TIMESTAMP', isAdjustedToUTC, unit } }, (value: Instant) => {
      const [seconds, nanoseconds] = partsOf(value);
      return BigInt(seconds) * perSecond + BigInt(nanoseconds / step);
    });
  }
}

const SECONDS_AND_NANOSECONDS: Layout = {
  elements: (name) => [
    { name, repetition_type: 'OPTIONAL', num_children: 2 },
    ...leaf({ type: 'INT64' }).elements('seconds'),
    ...leaf({ type: 'INT32' }).elements('nanoseconds'),
  ],
  convert(value: Instant) {
    const [seconds, nanoseconds] = partsOf(value);
    return { seconds: BigInt(seconds), nanoseconds };
  },
};

function partsOf(value: Instant): [seconds: number | bigint, nanoseconds: number] {
  if (!(value instanceof Date)) return [value.seconds, value.nanoseconds];
  const milliseconds = ((value.getTime() % 1000) + 1000) % 1000;
  return [(value.getTime() - milliseconds) / 1000, milliseconds * 1e6];
}

class Decimals implements Variant {
  private wholeDigits = 0;
  private scale = 0;

  admit({ value }: Typed): void {
    const [whole = '', fraction = ''] = (value as string).replace('-', '').split('.');
    this.wholeDigits = Math.max(this.wholeDigits, whole.length);
    this.scale = Math.max(this.scale, fraction.length);
  }

  layout(): Layout {
    const { scale } = this;
    if (this.wholeDigits + scale > MOST_DIGITS) return leaf(TEXT, ({ value }: Typed) => value);
    return leaf(decimalType(scale), ({ value }: Typed) => {
      const [whole = '', fraction = ''] = (value as string).split('.');
      return BigInt(whole + fraction.padEnd(scale, '0'));
    });
  }
}

/** Times of day, in ticks of 100 ns. */
class Times implements Variant {
  private needsNanoseconds = false;

  admit({ value }: Typed): void {
    this.needsNanoseconds ||= (value as bigint) % 10n !== 0n;
  }

  layout(): Layout {
    const unit = this.needsNanoseconds ? 'NANOS' : 'MICROS';
    return leaf({ type: 'INT64', logical_type: { type: 'TIME', isAdjustedToUTC: false, unit } }, ({ value }: Typed) =>
      this.needsNanoseconds ? (value as bigint) * 100n : (value as bigint) / 10n,
    );
  }
}

const UUID = { type: 'FIXED_LEN_BYTE_ARRAY', type_length: 16, logical_type: { type: 'UUID' } };

export const SCALARS = {
  boolean: fixed(leaf({ type: 'BOOLEAN' })),
  integer: (): Integers => new Integers(),
  float: (): Floats => new Floats(),
  decimal: (): Variant => new Decimals(),
  string: fixed(leaf(TEXT)),
  bytes: fixed(leaf({ type: 'BYTE_ARRAY' })),
  uuid: fixed(leaf(UUID, ({ value }: Typed) => value)),
  timestamp: (): Instants => new Instants(),
  date: fixed(
    leaf({ type: 'INT32', converted_type: 'DATE' }, ({ value }: Typed) => Date.parse(value as string) / DAY_MS),
  ),
  time: (): Variant => new Times(),
};

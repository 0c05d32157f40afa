import { wrongValue } from '../../../core/values';

/** A complex number. On its own it stands for Python's `complex`. */
export class Complex {
  /** @throws TypeMismatchError unless both parts are numbers. */
  constructor(
    /** The real part. */
    readonly real: number,
    /** The imaginary part. */
    readonly imaginary: number,
  ) {
    for (const part of [real, imaginary]) if (typeof part !== 'number') throw wrongValue('number', part);
    Object.freeze(this);
  }
}

const MAGNITUDE = String.raw`(?:inf|nan|\d{1,17}(?:\.\d{1,21})?(?:e[+-]\d{1,3})?)`;
const COMPLEX = new RegExp(String.raw`^(?:\((-?${MAGNITUDE})([+-]${MAGNITUDE})j\)|(-?${MAGNITUDE})j)$`);

/** @internal Reads what Python's `repr` gives: `(1+2j)` or `2j`. */
export function parseComplex(text: unknown): Complex {
  const parts = typeof text === 'string' && COMPLEX.exec(text);
  if (!parts) throw wrongValue('the text of a complex number', text);
  const parse = (part = '0'): number => Number(part.replace('inf', 'Infinity'));
  return new Complex(parse(parts[1]), parse(parts[2] ?? parts[3]));
}

/** @internal The text that Python's `repr` gives. */
export function formatComplex({ real, imaginary }: Complex): string {
  const last = `${formatPart(imaginary)}j`;
  return Object.is(real, 0) ? last : `(${formatPart(real)}${last.startsWith('-') ? '' : '+'}${last})`;
}

/** Python prints the same digits as JavaScript, but turns to an exponent sooner. */
function formatPart(value: number): string {
  if (Number.isNaN(value)) return 'nan';
  if (value < 0 || Object.is(value, -0)) return `-${formatPart(-value)}`;
  if (value === Infinity) return 'inf';
  if (value === 0 || (value >= 1e-4 && value < 1e16)) return String(value);
  return value.toExponential().replace(/([+-])(\d)$/, '$10$2');
}

// What classpack makes of each fixture.
import type { ErrorCode, SerializerOptions, TypeRef } from 'classpack';

interface Typed {
  readonly type: TypeRef | undefined;
  readonly options: SerializerOptions | undefined;
}

export interface ValueCase extends Typed {
  readonly kind: 'value';
  readonly value: any;
  /** Why classpack writes other bytes, if it does. */
  readonly difference?: string;
  /** Whether the other library reads our bytes, and then writes the fixture again. */
  readonly isReadBack: boolean;
}

export interface RefusedCase extends Typed {
  readonly kind: 'refused';
  readonly code: ErrorCode;
  /** For a fixture that the other library refused to write. */
  readonly value?: any;
}

/** The fixture is what the other library made of the input in its name. */
export interface ReadingCase extends Typed {
  readonly kind: 'reading';
  /** Where classpack differs on purpose: the bytes that it writes again, or its error. */
  readonly outcome?: ErrorCode | { readonly hex: string };
}

export type Cases = Record<string, ValueCase | RefusedCase | ReadingCase>;

/** Reads as the value, and writes the same bytes. */
export function exact(value: unknown, type?: TypeRef, options?: SerializerOptions): ValueCase {
  return { kind: 'value', value, type, options, isReadBack: true };
}

/** Writes other bytes, which the other library reads as the same value. */
export const equivalent = (difference: string, base: ValueCase): ValueCase => ({ ...base, difference });

/** Reads as the value, and no more. */
export const readOnly = (difference: string, base: ValueCase): ValueCase => ({
  ...base,
  difference,
  isReadBack: false,
});

/** The other library does not give back its own bytes. */
export const oneWay = (base: ValueCase): ValueCase => ({ ...base, isReadBack: false });

export function refused(code: ErrorCode, type?: TypeRef, options?: SerializerOptions, value?: unknown): RefusedCase {
  return { kind: 'refused', code, type, options, value };
}

export function agrees(type?: TypeRef, options?: SerializerOptions): ReadingCase {
  return { kind: 'reading', type, options };
}

export function differs(
  outcome: NonNullable<ReadingCase['outcome']>,
  type?: TypeRef,
  options?: SerializerOptions,
): ReadingCase {
  return { kind: 'reading', type, options, outcome };
}

/** One case for each value, named by its index. */
export function each(name: string, values: readonly unknown[], type: TypeRef, options?: SerializerOptions): Cases {
  return Object.fromEntries(values.map((value, index) => [`${name} ${index}`, exact(value, type, options)]));
}

/** One case for each size, named by it. */
export function sized(name: string, sizes: readonly number[], build: (size: number) => ValueCase): Cases {
  return Object.fromEntries(sizes.map((size) => [`${name} of ${size}`, build(size)]));
}

export const range = (length: number) => Array.from({ length }, (_, index) => index);

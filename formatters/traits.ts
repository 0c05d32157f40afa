// What classpack knows about its own formatters. It is kept beside them and not on them, so that
// a user's copy of one, with a method replaced, is never taken for the original.
import type { Formatter } from '../core/model/formatter';
import type { IntegerKind, Type, UnionTag } from '../core/model/types';
import type { Layout } from './object/layout-types';

/** How the formatter that the chain chose lays out a type. */
export type WireShape =
  /** As the table of descriptors says. The types inside it have shapes of their own. */
  | { readonly kind: 'standard' }
  /** A formatter that is not ours. */
  | { readonly kind: 'opaque' }
  | { readonly kind: 'enumByName' | 'typeless' | 'contractless' | 'ignored' }
  | { readonly kind: 'object'; readonly layout: Layout }
  /** The tag of a concrete base is null. */
  | { readonly kind: 'union'; cases(): readonly (readonly [UnionTag | null, Type])[] }
  | { readonly kind: 'surrogate'; readonly type: Type }
  | { readonly kind: 'extension'; readonly code: number };

export interface Traits {
  readonly shape: WireShape;
  /** Generated code may handle the common values of this kind itself. */
  readonly inline?: 'boolean' | 'string' | 'number' | 'float64' | 'plain' | IntegerKind;
  /** The formatter writes nil for null and undefined, reads nil as `value`, and leaves the rest to `inner`. */
  readonly nil?: { readonly value: null | undefined; readonly inner: Formatter };
  /** The formatter without the wrapper that tracks references. */
  readonly untracked?: Formatter;
}

const STANDARD: Traits = { shape: { kind: 'standard' } };
const OPAQUE: Traits = { shape: { kind: 'opaque' } };

const known = new WeakMap<Formatter, Traits>();

/** Marks a formatter as ours: it does not use `this`, counts its own depth, and handles exactly one value. */
export function own<V>(formatter: Formatter<V>, traits?: Partial<Traits>): Formatter {
  known.set(formatter, { ...STANDARD, ...traits });
  return formatter;
}

export function isOwn(formatter: Formatter): boolean {
  return known.has(formatter);
}

export function traitsOf(formatter: Formatter): Traits {
  return known.get(formatter) ?? OPAQUE;
}

export function shapeOf(formatter: Formatter): WireShape {
  return traitsOf(formatter).shape;
}

import type { Formatter, ResolverContext } from '../core/model/formatter';
import type { Type } from '../core/model/types';
import type { Inline, Plan } from './plan';

export type Range = readonly [min: number, max: number];

/** How a scalar is stored. A list stands for an array of those. */
export type Wire = 'bool' | 'int' | 'float' | 'bigint' | 'str' | 'bin' | 'date' | 'timestamp' | 'any' | readonly Wire[];

export interface Kind<T extends Type = Type> {
  /** What its values are, as a `t.union` tells them apart: a `typeof`, the name of a built-in class, or a class. */
  readonly holds: string | ((type: T, heldBy: (inner: Type) => unknown[]) => unknown[]);
  /** Its values have an identity, which `preserveReferences` keeps. */
  readonly takesId?: boolean;
  /** The formatter of a type that holds no other. */
  readonly leaf?: (type: T) => Formatter;
  /** The formatter of a collection or a nullable, given the plans of the types in it. */
  readonly container?: (children: Plan[], resolver: ResolverContext, type: T) => Plan;
  readonly inline?: Inline;
  readonly round?: Plan['round'];
  readonly wire?: Wire;
  /** The integers that it holds exactly. */
  readonly integers?: Range;
  /** The kinds that read each of its values exactly, besides those with more `integers`. */
  readonly widensTo?: readonly Type['kind'][];
}

/** The values of these kinds could be anything, so such a case of a union takes what no other case does. */
export const ANYTHING = 'any';

/** Gives the row of a kind, if there is one. */
export type KindNamed = (name: Type['kind']) => Kind | undefined;

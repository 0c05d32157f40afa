// All that is known about each kind of type. The compiler refuses a table that lacks a kind.
import { t } from '../core/model/descriptors';
import { enumMembers } from '../core/model/enum-members';
import type { Formatter, ResolverContext } from '../core/model/formatter';
import { innerTypes } from '../core/model/resolve-type';
import type { IntegerKind, Type, TypeOfKind } from '../core/model/types';
import { arrayPlan, tuplePlan } from './array';
import { bigintFormatter, int64Formatter } from './bigints';
import { literalPlan } from './enum';
import { keyedPlan } from './keyed';
import { MAP, RECORD, SET } from './keyed-collections';
import { nullablePlan } from './nullable';
import {
  float32Formatter,
  float64Formatter,
  INTEGER_RANGES,
  integerFormatter,
  numberFormatter,
  toFloat32,
} from './numbers';
import { oneOrManyPlan } from './one-or-many';
import type { Inline, Plan } from './plan';
import { planOf } from './plan-of';
import {
  booleanFormatter,
  bytesFormatter,
  dateFormatter,
  rawFormatter,
  stringFormatter,
  timestampFormatter,
} from './primitives';
import { schemaPlan } from './standard-schema';
import { regexpFormatter, symbolFormatter, urlFormatter } from './text-forms';
import { typedArrayFormatter } from './typed-array';

type Range = readonly [min: number, max: number];

/** How a scalar is stored. A list stands for an array of those. */
export type Wire = 'bool' | 'int' | 'float' | 'bigint' | 'str' | 'bin' | 'date' | 'timestamp' | 'any' | readonly Wire[];

export interface Kind<T extends Type = Type> {
  /** What its values are, as a `t.union` tells them apart: a `typeof`, the name of a built-in class, or a class. */
  readonly holds: string | ((type: T) => unknown[]);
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

const SAFE = INTEGER_RANGES.safeInt;

function leaf(formatter: Formatter, holds: string, wire: Wire, facts?: Partial<Kind>): Kind {
  return { leaf: () => formatter, holds, wire, ...facts };
}

function integer(kind: IntegerKind): Kind {
  const integers = INTEGER_RANGES[kind];
  return leaf(integerFormatter(kind), 'number', 'int', { integers, inline: { min: integers[0], max: integers[1] } });
}

function float(formatter: Formatter, integers: Range, facts: Partial<Kind>): Kind {
  return leaf(formatter, 'number', 'float', { integers, widensTo: ['float64', 'number'], ...facts });
}

function collection(holds: string, container: Required<Kind>['container']): Kind {
  return { holds, takesId: true, container };
}

function orNil(nil: null | undefined): Kind {
  return {
    holds: (type) => ['undefined', ...innerTypes(type).flatMap(valuesHeldBy)],
    container: ([inner]) => nullablePlan(inner!, nil),
  };
}

const KINDS: { readonly [K in Type['kind']]: Kind<TypeOfKind<K>> } = {
  boolean: leaf(booleanFormatter, 'boolean', 'bool', { inline: 'boolean', widensTo: ['any'] }),
  string: leaf(stringFormatter, 'string', 'str', { inline: 'string', takesId: true, widensTo: ['any'] }),
  bytes: leaf(bytesFormatter, 'Uint8Array', 'bin', { takesId: true, widensTo: ['any'] }),
  int8: integer('int8'),
  uint8: integer('uint8'),
  int16: integer('int16'),
  uint16: integer('uint16'),
  int32: integer('int32'),
  uint32: integer('uint32'),
  safeInt: integer('safeInt'),
  number: float(numberFormatter, SAFE, { inline: 'number' }),
  float32: float(float32Formatter, [-(2 ** 24), 2 ** 24], { round: toFloat32, inline: 'float32' }),
  float64: float(float64Formatter, SAFE, { inline: 'float64' }),
  // The upper bounds are the nearest doubles to the true ones.
  int64: leaf(int64Formatter('int64'), 'bigint', 'int', { integers: [-(2 ** 63), 2 ** 63] }),
  uint64: leaf(int64Formatter('uint64'), 'bigint', 'int', { integers: [0, 2 ** 64] }),
  bigint: leaf(bigintFormatter, 'bigint', 'bigint', { integers: [-Infinity, Infinity] }),
  date: leaf(dateFormatter, 'Date', 'date', { inline: 'date', widensTo: ['timestamp', 'any'] }),
  timestamp: leaf(timestampFormatter, 'Timestamp', 'timestamp'),
  url: leaf(urlFormatter, 'URL', 'str', { takesId: true, widensTo: ['string'] }),
  regexp: leaf(regexpFormatter, 'RegExp', ['str', 'str'], { takesId: true }),
  symbol: leaf(symbolFormatter, 'symbol', 'str', { widensTo: ['string'] }),
  raw: leaf(rawFormatter, 'Uint8Array', 'any'),
  typedArray: {
    holds: (type) => [type.class, type.class.name],
    leaf: (type) => typedArrayFormatter(type.class),
    wire: 'bin',
    takesId: true,
  },

  array: collection('Array', ([element], resolver) => arrayPlan(element!, resolver)),
  tuple: collection('Array', tuplePlan),
  set: collection('Set', ([element], resolver) => keyedPlan(SET, element!, undefined, resolver)),
  map: collection('Map', ([key, value], resolver) => keyedPlan(MAP, key!, value, resolver)),
  record: collection('Object', ([value], resolver) => keyedPlan(RECORD, planOf(t.string, resolver), value, resolver)),
  nullable: orNil(null),
  optional: orNil(undefined),
  oneOrMany: {
    holds: ANYTHING,
    container: ([element], resolver, type) => oneOrManyPlan(element!, planOf(t.array(type), resolver)),
  },

  literal: { holds: (type) => type.values.map((value) => typeof value), leaf: (type) => literalPlan(type.values) },
  schema: { holds: (type) => valuesHeldBy(type.stored), container: ([stored], _, type) => schemaPlan(type, stored!) },

  // Each of these has a resolver of its own.
  enum: { holds: (type) => enumMembers(type.values).map(([, value]) => typeof value) },
  union: { holds: (type) => innerTypes(type).flatMap(valuesHeldBy), takesId: true },
  variant: { holds: (type) => innerTypes(type).flatMap(valuesHeldBy), takesId: true },
  either: { holds: (type) => innerTypes(type).flatMap(valuesHeldBy), takesId: true },
  object: { holds: 'Object', takesId: true },
  class: { holds: (type) => [type.class], takesId: true },
  custom: { holds: ANYTHING },
  any: { holds: ANYTHING },
  untyped: { holds: ANYTHING },
  undeclared: { holds: ANYTHING, widensTo: ['any'] },
  typeless: { holds: ANYTHING },
};

/** The row of a kind. A name from a stored schema, or the kind of a plan, may have none. */
export function kindNamed(name: Type['kind']): Kind;
export function kindNamed(name: string): Kind | undefined;
export function kindNamed(name: string): Kind | undefined {
  return Object.hasOwn(KINDS, name) ? (KINDS[name as Type['kind']] as Kind) : undefined;
}

export function valuesHeldBy(type: Type): unknown[] {
  const { holds } = kindNamed(type.kind);
  return typeof holds === 'string' ? [holds] : holds(type);
}

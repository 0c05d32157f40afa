import { NativeDate } from '../stand-ins';
import { Timestamp } from '../wire/timestamp';
import type { Formatter } from './formatter';
import type {
  Descriptor,
  EnumObject,
  Infer,
  Literal,
  Shape,
  StandardSchema,
  Type,
  TypedArrayClass,
  TypeRef,
  UnionTag,
  Variant,
} from './types';

// Descriptors are plain data. The types inside them stay as given until first use, when classes
// that refer to each other have all been defined.
function describe<V>(kind: Type['kind'], parts?: object): Descriptor<V> {
  return { kind, ...parts };
}

/** @internal Object keys are strings, so those that spell an int become int tags. */
export function casesOf(cases: Readonly<Record<UnionTag, TypeRef>>): [UnionTag, TypeRef][] {
  return Object.entries(cases).map(([tag, type]) => [/^(0|-?[1-9]\d{0,14})$/.test(tag) ? Number(tag) : tag, type]);
}

/** The type descriptors. */
export const t = Object.freeze({
  /** A bool. */
  boolean: describe<boolean>('boolean'),
  /** A str. */
  string: describe<string>('string'),
  /** A bin. */
  bytes: describe<Uint8Array>('bytes'),
  /** Any number: the shortest int for a safe integer, else a float64. */
  number: describe<number>('number'),
  /** An integer from -128 to 127. */
  int8: describe<number>('int8'),
  /** An integer from 0 to 255. */
  uint8: describe<number>('uint8'),
  /** An integer from -32,768 to 32,767. */
  int16: describe<number>('int16'),
  /** An integer from 0 to 65,535. */
  uint16: describe<number>('uint16'),
  /** A signed 32-bit integer. */
  int32: describe<number>('int32'),
  /** An unsigned 32-bit integer. */
  uint32: describe<number>('uint32'),
  /** An integer that a number holds exactly. */
  safeInt: describe<number>('safeInt'),
  /** A number rounded to a float32. */
  float32: describe<number>('float32'),
  /** A number that is always written as a float64. */
  float64: describe<number>('float64'),
  /** A signed 64-bit integer, always a bigint. */
  int64: describe<bigint>('int64'),
  /** An unsigned 64-bit integer, always a bigint. */
  uint64: describe<bigint>('uint64'),
  /** A bigint of any size: an int up to 64 bits, beyond that a bin in little-endian two's complement. */
  bigint: describe<bigint>('bigint'),
  /** A timestamp, cut to a Date's milliseconds. */
  date: describe<Date>('date'),
  /** A timestamp with its nanoseconds. */
  timestamp: describe<Timestamp>('timestamp'),
  /** A URL, as a str. */
  url: describe<URL>('url'),
  /** A regular expression, as `[source, flags]`. */
  regexp: describe<RegExp>('regexp'),
  /** A symbol made by `Symbol.for`, as a str. */
  symbol: describe<symbol>('symbol'),
  /** One MessagePack value, kept as its undecoded bytes. */
  raw: describe<Uint8Array>('raw'),
  /** Plain data. Writing throws for a value that would come back as something else. */
  any: describe<unknown>('any'),
  /** Any value, stored with the name of its type where it needs one. */
  typeless: describe<unknown>('typeless'),

  /** An array. */
  array: <E extends TypeRef>(element: E): Descriptor<Infer<E>[]> => describe('array', { element }),
  /** An array of fixed length, with a type for each place. */
  tuple: <const E extends readonly TypeRef[]>(...elements: E): Descriptor<{ -readonly [I in keyof E]: Infer<E[I]> }> =>
    describe('tuple', { elements }),
  /** A Set, as an array. */
  set: <E extends TypeRef>(element: E): Descriptor<Set<Infer<E>>> => describe('set', { element }),
  /** A Map with keys of any type. */
  map: <K extends TypeRef, V extends TypeRef>(key: K, value: V): Descriptor<Map<Infer<K>, Infer<V>>> =>
    describe('map', { key, value }),
  /** A plain object used as a dictionary. */
  record: <V extends TypeRef>(value: V): Descriptor<Record<string, Infer<V>>> => describe('record', { value }),
  /** The type, or null for nil. */
  nullable: <T extends TypeRef>(inner: T): Descriptor<Infer<T> | null> => describe('nullable', { inner }),
  /** The type, or undefined for nil. */
  optional: <T extends TypeRef>(inner: T): Descriptor<Infer<T> | undefined> => describe('optional', { inner }),
  /** A member of a numeric or string enum. Reads values and names. */
  enum: <const E extends EnumObject>(values: E): Descriptor<E[Exclude<keyof E, number>]> =>
    describe('enum', { values }),
  /** One of several types with no common base, as `[tag, value]`. */
  union: <C extends Readonly<Record<UnionTag, TypeRef>>>(cases: C): Descriptor<Infer<C[keyof C]>> =>
    describe('union', { cases: casesOf(cases) }),
  /** One of these strings, numbers or booleans. */
  literal: <const L extends readonly Literal[]>(...values: L): Descriptor<L[number]> => describe('literal', { values }),
  /** A plain object with these fields, as a map by name. Absent stays absent, and null stays null. */
  object: <F extends Readonly<Record<string, TypeRef>>>(fields: F): Descriptor<Shape<F>> =>
    describe('object', { fields: Object.entries(fields) }),
  /** One of several shapes, or classes with names for keys, as its map with the tag inside. */
  variant: <const TagKey extends string, C extends Readonly<Record<UnionTag, TypeRef>>>(
    tagKey: TagKey,
    cases: C,
  ): Descriptor<Variant<TagKey, C>> => describe('variant', { tagKey, cases: casesOf(cases) }),
  /** One of several types that the data tells apart by itself, with no tag. */
  either: <const E extends readonly TypeRef[]>(...elements: E): Descriptor<Infer<E[number]>> =>
    describe('either', { elements }),
  /** What a Standard Schema gives for the value that is read: one of the type `stored`, or else plain data. */
  schema: <Output>(schema: StandardSchema<Output>, stored?: TypeRef): Descriptor<Output> =>
    describe('schema', { schema, stored: stored ?? Object }),
  /** A typed array, as a bin of little-endian elements. */
  typedArray: <A extends ArrayBufferView>(arrayClass: TypedArrayClass<A>): Descriptor<A> =>
    describe('typedArray', { class: arrayClass }),
  /** A type of your own. `name` appears in errors and in stored schemas. */
  custom: <V>(name: string, formatter: Formatter<V>): Descriptor<V> => describe('custom', { name, formatter }),
});

/** @internal The classes that stand for a descriptor. */
export const BUILT_IN_CLASSES = new Map<unknown, Descriptor>([
  [String, t.string],
  [Number, t.number],
  [Boolean, t.boolean],
  [BigInt, t.bigint],
  [Symbol, t.symbol],
  [NativeDate, t.date],
  [Timestamp, t.timestamp],
  [Uint8Array, t.bytes],
  [RegExp, t.regexp],
  [URL, t.url],
  [Object, t.any],
  [Array, t.array(t.any)],
  [Set, t.set(t.any)],
  [Map, t.map(t.any, t.any)],
]);

/** @internal */
export const UNTYPED = describe('untyped');
/** @internal */
export const UNDECLARED = describe('undeclared');

/** @internal */
export function oneOrMany(element: TypeRef): Descriptor {
  return describe('oneOrMany', { element });
}

/** @internal */
export function exactly(target: unknown): Descriptor {
  return describe('class', { class: target, exact: true });
}

/** @internal */
export function unionOf(cases: readonly (readonly [UnionTag, unknown])[]): Descriptor {
  return describe('union', { cases });
}

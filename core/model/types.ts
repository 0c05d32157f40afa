import type { Formatter } from './formatter';

/** A class, whatever its constructor takes, and even if that is abstract or private. */
export type Class<T = object> = (abstract new (...args: never) => T) | (NewableFunction & { readonly prototype: T });

/** Describes a type whose values are `V`. Make one with {@link t}. */
export interface Descriptor<V = unknown> {
  readonly kind: Type['kind'];
  /** Only carries `V` for the compiler; never set. */
  readonly infer?: { readonly value: V };
}

/** What is accepted wherever a type is wanted: a descriptor, a class, or an arrow function that returns one. */
export type TypeRef = Descriptor | Class<unknown> | BigIntConstructor | (() => unknown);

/** The TypeScript type of the values of a {@link TypeRef}. */
export type Infer<R> = R extends ObjectConstructor
  ? unknown
  : R extends StringConstructor | NumberConstructor | BooleanConstructor | BigIntConstructor | SymbolConstructor
    ? ReturnType<R>
    : R extends abstract new (...args: never) => infer Instance
      ? Instance
      : R extends () => infer Target
        ? Infer<Target>
        : R extends NewableFunction & { readonly prototype: infer Instance }
          ? Instance
          : R extends Descriptor<infer V>
            ? V
            : unknown;

/** What {@link Infer} gives, with read-only collections allowed too. */
export type Accepted<V> = V | AsReadonly<V>;

/** `V` with each of its collections read-only. */
export type AsReadonly<V> = unknown extends V
  ? unknown
  : V extends readonly (infer E)[]
    ? E[] extends V
      ? readonly Accepted<E>[]
      : { readonly [I in keyof V]: Accepted<V[I]> }
    : V extends Map<infer K, infer E>
      ? ReadonlyMap<Accepted<K>, Accepted<E>>
      : V extends Set<infer E>
        ? ReadonlySet<Accepted<E>>
        : string extends keyof V
          ? { readonly [K in keyof V]: Accepted<V[K]> }
          : V;

/** Picks a case of a union. */
export type UnionTag = number | string;

/** What `t.literal` takes. */
export type Literal = string | number | boolean;

/** The values of a `t.object`. A field whose type allows undefined is optional. */
export type Shape<F> = Flat<
  { -readonly [K in keyof F as undefined extends Infer<F[K]> ? never : K]: Infer<F[K]> } & {
    -readonly [K in keyof F as undefined extends Infer<F[K]> ? K : never]?: Infer<F[K]>;
  }
>;

/** The values of a `t.variant`: instances of its classes, and its shapes with their tags. */
export type Variant<TagKey extends string, C> = {
  [Tag in keyof C]: C[Tag] extends Descriptor<infer V> ? Flat<Record<TagKey, Tag> & V> : Infer<C[Tag]>;
}[keyof C];

/** An intersection as one object type. */
export type Flat<T> = { [K in keyof T]: T[K] } & {};

/** The part of a Standard Schema (https://standardschema.dev) that classpack uses. Zod, Valibot and ArkType make them. */
export interface StandardSchema<Output = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => unknown;
    readonly types?: { readonly output: Output } | undefined;
  };
}

/** A TypeScript enum, or an object of constants. */
export type EnumObject = Readonly<Record<string, string | number>>;

/** The constructor of a typed array. */
export interface TypedArrayClass<A extends ArrayBufferView = ArrayBufferView> {
  new (buffer: ArrayBuffer): ArrayBufferView;
  readonly prototype: A;
  readonly name: string;
  readonly BYTES_PER_ELEMENT: number;
}

/** The kinds of integer whose values are numbers. */
export type IntegerKind = 'int8' | 'uint8' | 'int16' | 'uint16' | 'int32' | 'uint32' | 'safeInt';

/** The kinds of type that hold no other type. */
export type ScalarKind =
  | 'boolean'
  | 'string'
  | 'bytes'
  | 'number'
  | IntegerKind
  | 'float32'
  | 'float64'
  | 'int64'
  | 'uint64'
  | 'bigint'
  | 'date'
  | 'timestamp'
  | 'url'
  | 'regexp'
  | 'symbol'
  | 'raw';

/**
 * A type as resolvers see it. Arrow functions have been called, and equal types are the same
 * object, so `type === t.date` and `type.element === t.string` both work.
 */
export type Type =
  | { readonly kind: ScalarKind }
  /** `untyped` is a value given with no type; `undeclared` is a member with no descriptor and no hint. */
  | { readonly kind: 'any' | 'untyped' | 'undeclared' }
  | { readonly kind: 'typeless' }
  | { readonly kind: 'array'; readonly element: Type }
  | { readonly kind: 'set'; readonly element: Type }
  /** What class-transformer's `@Type` says on its own: one value, or an array of them. */
  | { readonly kind: 'oneOrMany'; readonly element: Type }
  | { readonly kind: 'tuple'; readonly elements: readonly Type[] }
  | { readonly kind: 'map'; readonly key: Type; readonly value: Type }
  | { readonly kind: 'record'; readonly value: Type }
  | { readonly kind: 'nullable'; readonly inner: Type }
  | { readonly kind: 'optional'; readonly inner: Type }
  | { readonly kind: 'enum'; readonly values: EnumObject }
  | { readonly kind: 'union'; readonly cases: readonly (readonly [UnionTag, Type])[] }
  /** `exact` asks for the class's own members, even if it is the base of a union. */
  | { readonly kind: 'class'; readonly class: Class; readonly exact: boolean }
  | { readonly kind: 'literal'; readonly values: readonly Literal[] }
  | { readonly kind: 'object'; readonly fields: readonly (readonly [name: string, type: Type])[] }
  /** `tagKey` is the key of the tag, inside the map of each case. */
  | { readonly kind: 'variant'; readonly tagKey: string; readonly cases: readonly (readonly [UnionTag, Type])[] }
  | { readonly kind: 'either'; readonly elements: readonly Type[] }
  | { readonly kind: 'schema'; readonly schema: StandardSchema; readonly stored: Type }
  | { readonly kind: 'typedArray'; readonly class: TypedArrayClass }
  | { readonly kind: 'custom'; readonly name: string; readonly formatter: Formatter };

/** @internal */
export type TypeOfKind<K extends Type['kind']> = Type & { readonly kind: K };

// Makes a descriptor that contradicts its field a compile error. Nothing here exists at run time.
import type { Accepted, Class } from '../core/model/types';

/** What a standard decorator is told of a member of type `F`. */
export interface MemberContext<F> {
  readonly access: { get(instance: never): F } | { set(instance: never, value: F): void };
}

/** The type of the decorated member. Legacy decorators cannot see that of a private one. */
export type MemberType<Target, Site> =
  Site extends MemberContext<infer F> ? F : Site extends keyof Target ? Target[Site] : unknown;

/** The items of a collection, or the values of a dictionary. */
export type Contents<T> = T extends Iterable<infer Item> ? Item : Required<T>[keyof T];

/**
 * Holds `false` if a case of `F` has nothing to do with `V`. A case may be narrower (a literal, a subclass)
 * or wider (an interface): which of its values can be written is then checked at run time.
 */
export type Fits<F, V> =
  F extends Accepted<V>
    ? true
    : [Extract<V, F>] extends [never]
      ? F extends Iterable<unknown> | number | bigint | boolean | symbol | null | undefined
        ? false
        : string extends keyof NonNullable<V>
          ? Fits<Contents<F>, Contents<NonNullable<V>>>
          : false
      : F extends readonly unknown[] | ReadonlySet<unknown> | ReadonlyMap<unknown, unknown>
        ? Fits<Contents<F>, Contents<Extract<V, F>>>
        : true;

/** `unknown` if a field of type `F` fits the values `V`; otherwise a type that names the mismatch. */
export type FieldCheck<F, V> = unknown extends F
  ? unknown
  : false extends Fits<NonNullable<F>, V>
    ? { 'the field does not match the descriptor, which gives': V }
    : NullCheck<F, V>;

/** `unknown` unless `V` has null and `F` is neither nullable nor optional. Without `strict`, all is nullable. */
export type NullCheck<F, V> = null extends string
  ? unknown
  : null extends (unknown extends V ? never : V)
    ? F extends null | undefined
      ? unknown
      : unknown extends F
        ? unknown
        : { 'the descriptor allows null, but the field does not': F }
    : unknown;

/** A member decorator that compiles only on a member that can hold the values `V`. */
export interface KeyDecorator<V> {
  // A parameter property. The compiler does not say which parameter, so its type is checked only at run time.
  (target: Class, name: undefined, position: number): void;
  // These two are for generic classes, where a conditional type stays undecided but a constraint is still seen.
  <Name extends string, Target extends { readonly [N in Name]?: Accepted<V> | null | undefined }>(
    target: Target,
    name: Name & NullCheck<Target[Name], V>,
    descriptor?: PropertyDescriptor,
  ): void;
  <F extends Accepted<V> | null | undefined>(
    value: unknown,
    context: { readonly access: { get(instance: never): F } } & NullCheck<F, V>,
  ): void;
  // This one serves both kinds of decorator, because the compiler prints the error of the last signature only.
  <Target, const Site extends string | symbol | MemberContext<unknown>>(
    target: Target,
    site: Site & FieldCheck<MemberType<Target, Site>, V>,
    descriptor?: PropertyDescriptor,
  ): void;
}

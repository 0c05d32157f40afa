import type { Infer, TypeRef } from 'classpack';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

interface Expectation<Actual> {
  is<Expected>(...mismatch: Same<Actual, Expected> extends true ? [] : [actual: Actual, expected: Expected]): void;
}

/** `typeOf(value).is<T>()` compiles only if the value's type is exactly `T`. */
export declare function typeOf<Actual>(value: Actual): Expectation<Actual>;

/** `valuesOf(type).is<T>()` compiles only if the type describes exactly `T`. */
export declare function valuesOf<R extends TypeRef>(type: R): Expectation<Infer<R>>;

typeOf([1]).is<string[]>(); // error: Expected 2 arguments
typeOf(JSON.parse('1')).is<unknown>(); // error: Expected 2 arguments

import { stepTo } from '../../core/error-path';
import { hasTag, isObject, isPlainObject } from '../../core/values';

/** One step of a path: the name of a member, an index, or the key of a map or record. */
export type PathStep = string | number | bigint | boolean;

/** Values that a path cannot enter. */
type Leaf = Date | RegExp | URL | ArrayBufferView | ReadonlySet<unknown>;

/** The names of an object's properties, without its methods. */
type DataKeys<V> = { [K in keyof V]-?: V[K] extends (...args: never) => unknown ? never : K }[keyof V];

/** The indexes of a tuple, as numbers. */
type Indexes<V> = { [K in keyof V]: K extends `${infer Index extends number}` ? Index : never }[keyof V & `${number}`];

/** The steps that lead into a `V`, or into any case of it. */
type StepsInto<V> = unknown extends V
  ? PathStep
  : V extends readonly unknown[]
    ? number extends V['length']
      ? number
      : Indexes<V>
    : V extends ReadonlyMap<infer K, unknown>
      ? unknown extends K
        ? PathStep
        : Extract<K, PathStep>
      : V extends Leaf
        ? never
        : V extends object
          ? string extends keyof V
            ? string
            : Extract<DataKeys<V>, string>
          : never;

/** What `value?.[step]` gives. */
type Child<V, Step> = unknown extends V
  ? unknown
  : V extends ReadonlyMap<unknown, infer E>
    ? E | undefined
    : V extends object
      ? Step extends StepsInto<V> & keyof V
        ? number extends Step
          ? V[Step] | undefined
          : V extends readonly unknown[]
            ? V[Step] | (number extends V['length'] ? undefined : never)
            : V[Step] | (string extends keyof V ? undefined : never)
        : undefined
      : undefined;

/** The path with its first wrong step replaced by those that would be right. */
type Corrected<V, P> = P extends readonly [infer Step, ...infer Rest]
  ? [Step] extends [StepsInto<V>]
    ? readonly [Step, ...Corrected<Child<V, Step>, Rest>]
    : readonly [StepsInto<V>, ...PathStep[]]
  : P extends readonly []
    ? readonly []
    : readonly PathStep[];

/** Accepts the path `P` only if each of its steps exists in a `V`. */
export type PathInto<V, P> = [P] extends [Corrected<V, P>] ? P : Corrected<V, P>;

/** The type at the path `P` in a `V`, with undefined where something on the way may be missing. */
export type ValueAt<V, P> = P extends readonly [infer Step, ...infer Rest]
  ? ValueAt<Child<V, Step>, Rest>
  : P extends readonly []
    ? V
    : unknown;

/** @internal Takes one step into a value that was read. Only data counts: no method, prototype or length. */
export function childOf(value: unknown, step: PathStep): unknown {
  if (!isObject(value) || ArrayBuffer.isView(value) || hasTag(value, 'Set')) return undefined;
  if (Array.isArray(value)) return typeof step === 'number' ? value[step] : undefined;
  if (hasTag(value, 'Map')) return (value as Map<unknown, unknown>).get(step);
  if (typeof step !== 'string') return undefined;
  if (Object.hasOwn(value, step)) return Reflect.get(value, step);
  const inherited: unknown = isPlainObject(value) || step in Object.prototype ? undefined : Reflect.get(value, step);
  return typeof inherited === 'function' ? undefined : inherited;
}

/** @internal The path as errors show it. */
export function pathText(root: string, path: readonly PathStep[]): string {
  return root + path.map(stepTo).join('');
}

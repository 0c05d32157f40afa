// Ways to learn what another library keeps to itself.
import { attempt } from '../values';

/**
 * Shows `see` each call of a built-in method that `work` makes, and then puts the method back. `work` is synchronous, so
 * no other code meets the change. If the method is frozen, or `work` throws, `see` is just shown less.
 */
export function spyOn<Receiver, Result>(
  owner: object,
  name: string,
  see: (receiver: Receiver, argument: unknown, result: Result) => void,
  work: () => unknown,
): void {
  const method = Reflect.get(owner, name) as (this: Receiver, argument: unknown) => Result;
  function spy(this: Receiver, argument: unknown): Result {
    const result = method.call(this, argument);
    see(this, argument, result);
    return result;
  }
  if (!Reflect.set(owner, name, spy)) return;
  attempt(work);
  Reflect.set(owner, name, method);
}

/** Gives one object a property that no loop over it meets. */
export function hide(owner: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(owner, key, { value, configurable: true, writable: true });
}

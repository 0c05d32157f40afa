import { ContractError } from '../core/errors';
import { retire } from '../core/model/declarations';
import type { Class } from '../core/model/types';
import { describeValue } from '../core/values';

/**
 * Takes back a class's `typeName`, `aliases` and `@UnionCase` tags, in every serializer, so that another class may
 * have them. Call it for the old class when a module is reloaded.
 */
export function unregister(target: Class<unknown>): void {
  if (typeof target !== 'function' || !Object.hasOwn(target, 'prototype'))
    throw new ContractError(`unregister takes a class, and found ${describeValue(target)}`);
  retire(target);
}

// What must hold before an instance is written.
import { within } from '../../core/error-path';
import { ContractError } from '../../core/errors';
import type { Contract } from '../../core/model/contract-types';
import { excludesAll } from '../../core/model/transformer';
import type { Class } from '../../core/model/types';
import { className, isObject, isPlainObject, wrongValue } from '../../core/values';

/** What `admit` returns when the next instance needs its work too. */
export const ASK_AGAIN = Symbol();

/**
 * Checks an instance and runs its hooks. Returns the class if later instances of it need neither,
 * so that a formatter can skip the call while `value.constructor` is what it last returned.
 */
export type Admit = (value: unknown) => Class | typeof ASK_AGAIN;

export function admission(contract: Contract): Admit {
  const { class: target, members, hidden, usesNames, beforeSerialize } = contract;
  const known = new Set([...hidden, ...members.map(({ name }) => name)]);
  const hasAccessors = members.some(({ name }) => name in target.prototype);
  // Beside keys, accessors and factories may keep fields of their own, which cannot be told from forgotten ones.
  let isChecked = excludesAll(target) || (!usesNames && (hasAccessors || contract.factory !== undefined));
  const skipsPrivateNames = !usesNames || hasAccessors;
  return (value) => {
    checkInstance(value, target);
    for (const hook of beforeSerialize) hook(value);
    if (!isChecked) checkFields(value as Record<string, unknown>, known, usesNames, skipsPrivateNames);
    // Without keys, a field that one instance has and another lacks is as likely data as any other.
    isChecked ||= !usesNames;
    return isChecked && beforeSerialize.length === 0 ? target : ASK_AGAIN;
  };
}

/** @throws TypeMismatchError unless the value is an instance of the class itself. */
export function checkInstance(value: unknown, target: Class): asserts value is object {
  if (isObject(value) && Object.getPrototypeOf(value) === target.prototype) return;
  let cure = '';
  if (value === null || value === undefined) cure = 'To allow that, use t.nullable or t.optional';
  else if (isPlainObject(value)) cure = `Make an instance: Object.assign(new ${target.name}(), …)`;
  else if (value instanceof target) cure = `Add @Union(tag, () => ${className(value)}) to ${target.name}`;
  throw wrongValue(target.name, value, cure);
}

function checkFields(
  instance: Record<string, unknown>,
  known: ReadonlySet<string>,
  usesNames: boolean,
  skipsPrivateNames: boolean,
): void {
  for (const name in instance) {
    if (known.has(name) || typeof instance[name] === 'function' || !Object.hasOwn(instance, name)) continue;
    if ((usesNames && instance[name] === undefined) || (skipsPrivateNames && /^[_$]/.test(name))) continue;
    const why = usesNames ? 'is not a field of a new instance' : 'has no key';
    throw within(new ContractError(`${why}, so it would be lost. Add @Key, or @IgnoreMember()`), `.${name}`);
  }
}

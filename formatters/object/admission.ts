// What must hold before an instance is written.
import { stepTo, within } from '../../core/error-path';
import { ContractError } from '../../core/errors';
import type { FormatterContext } from '../../core/model/formatter';
import { hasExcludedPrefix, type TransformOptions } from '../../core/model/transform-options';
import type { Class } from '../../core/model/types';
import { className, classOf, isObject, isPlainObject, wrongValue } from '../../core/values';
import type { Layout } from './layout-types';

const TWO_CLASSES = 'These are two classes of one name. Import the same one in both places, and load its module once';

/** One instance may pass by luck, as zero passes a constructor that multiplies. */
const FACTORY_REHEARSALS = 16;

/** What `admit` returns when the next instance needs its work too. */
export const ASK_AGAIN = Symbol();

/**
 * Checks an instance. Returns the class if later instances of it need no check, so that a formatter can skip the
 * call while `value.constructor` is what it last returned.
 */
export type Admit = (value: unknown, context: FormatterContext) => Class | typeof ASK_AGAIN;

export function admission(layout: Layout): Admit {
  const { class: target, members, hidden, usesNames, factory, hints } = layout.contract;
  const { strict } = layout.options;
  const { checkCanBeBuilt, unseenStateCheck } = layout.features;
  const known = new Set([...hidden, ...members.map(({ name }) => name)]);
  if (layout.contract.isShape) return (value) => checkShape(value, known);
  const hasAccessors = members.some(({ name }) => name in target.prototype);
  // Beside keys, accessors and factories may keep fields of their own, which cannot be told from forgotten ones.
  let checksFields =
    !layout.open &&
    !hints.excludesAll(target) &&
    (strict || usesNames || (!hasAccessors && !factory?.isDecorated) || members.length === 0);
  const skipsPrivateNames = !strict && (!usesNames || hasAccessors);
  let usualFields: string[] = [];
  let rehearsalsLeft = factory ? FACTORY_REHEARSALS : 1;
  /** Null until the first instance has shown whether there is any. */
  let checkUnseenState: ((instance: object) => void) | undefined | null = null;

  return (value, { purpose }) => {
    checkInstance(value, target);
    if (checksFields && !hasOnly(value, usualFields)) {
      checkFields(value as Record<string, unknown>, known, usesNames, skipsPrivateNames, hints.options);
      usualFields = Object.keys(value).filter((name) => known.has(name));
    }
    // Without keys, a field that one instance has and another lacks is as likely data as any other.
    checksFields &&= usesNames || strict;
    if (strict) checkSymbols(value, known);
    if (checkUnseenState === null && purpose !== 'trial') checkUnseenState = unseenStateCheck?.(layout, value);
    if (purpose && purpose !== 'archive') return ASK_AGAIN;
    if (rehearsalsLeft > 0) {
      checkCanBeBuilt(layout, value);
      rehearsalsLeft--;
    }
    checkUnseenState?.(value);
    return strict || checksFields || checkUnseenState || rehearsalsLeft > 0 ? ASK_AGAIN : target;
  };
}

/** True if the object's fields are the first of these, in their order. That takes a third of the time of a Set. */
function hasOnly(value: object, fields: readonly string[]): boolean {
  let index = 0;
  for (const name in value) if (name !== fields[index++]) return false;
  return true;
}

function checkShape(value: unknown, known: ReadonlySet<string>): typeof ASK_AGAIN {
  if (!isPlainObject(value)) throw wrongValue('a plain object', value);
  for (const name in value) {
    if (!known.has(name) && value[name] !== undefined)
      throw within(new ContractError('is not in the t.object, so it would be lost. Add it there'), stepTo(name));
  }
  return ASK_AGAIN;
}

function checkSymbols(instance: object, known: ReadonlySet<string>): void {
  for (const key of Object.getOwnPropertySymbols(instance)) {
    if (Object.prototype.propertyIsEnumerable.call(instance, key) && !known.has(key.toString()))
      throw new ContractError(`has a field under ${key.toString()}, which would be lost. Add @IgnoreMember() to it`);
  }
}

/** @throws TypeMismatchError unless the value is an instance of the class itself. */
export function checkInstance(value: unknown, target: Class): asserts value is object {
  if (isObject(value) && Object.getPrototypeOf(value) === target.prototype) return;
  let cure = '';
  if (value === null || value === undefined) cure = 'To allow that, use t.nullable or t.optional';
  else if (isPlainObject(value)) cure = `Make an instance: Object.assign(new ${target.name}(), …)`;
  else if (isObject(value) && classOf(value) !== target && className(value) === target.name) cure = TWO_CLASSES;
  else if (value instanceof target) cure = `Add @Union(tag, () => ${className(value)}) to ${target.name}`;
  throw wrongValue(target.name, value, cure);
}

function checkFields(
  instance: Record<string, unknown>,
  known: ReadonlySet<string>,
  usesNames: boolean,
  skipsPrivateNames: boolean,
  transform: TransformOptions | undefined,
): void {
  for (const name in instance) {
    if (known.has(name) || typeof instance[name] === 'function' || !Object.hasOwn(instance, name)) continue;
    if ((usesNames && instance[name] === undefined) || (skipsPrivateNames && /^[_$]/.test(name))) continue;
    if (hasExcludedPrefix(name, transform)) continue;
    const why = usesNames ? 'is not a field of a new instance' : 'has no key';
    throw within(new ContractError(`${why}, so it would be lost. Add @Key, or @IgnoreMember()`), `.${name}`);
  }
}

import type { ResolvedOptions } from '../../core/model/options';
import { classOf, isArray, isExactly, isObject, isPlainObject } from '../../core/values';
import { traitsOf } from '../traits';
import { VERSION_NAME } from './layout';
import type { Layout, Slot } from './layout-types';
import { getMember, initialInstance, mayGiveNilAMeaning } from './member-values';

/** The default of a member that is always written. */
const NONE = Symbol();

/** Tells whether reading would give a member its present value if the data left it out. */
export function defaultTest(layout: Layout): (slot: Slot, instance: object) => boolean {
  let defaults: unknown[] | undefined;
  return (slot, instance) =>
    equalsDefault(getMember(slot.member, instance), (defaults ??= defaultsOf(layout))[slot.index]);
}

/** `fallback` is what `steadyDefault` gave. */
export function equalsDefault(value: unknown, fallback: unknown): boolean {
  return isObject(fallback) ? isEmpty(value) && classOf(value) === classOf(fallback) : Object.is(value, fallback);
}

/**
 * The default of a member, from its value in two new instances. An initializer counts only if it surely gives the
 * same next time: a counter, a random id or the time would not.
 */
export function steadyDefault(value: unknown, again: unknown, options: ResolvedOptions): unknown {
  // An empty collection may be shared, and would come back as two.
  if (isObject(value)) return isEmpty(value) && isEmpty(again) && !options.preserveReferences ? value : NONE;
  return value === again && !mayBeTheTime(value) ? value : NONE;
}

function defaultsOf({ contract, slots, options }: Layout): unknown[] {
  // A factory's defaults may depend on its other arguments.
  const [first, second] = contract.factory ? [] : [initialInstance(contract), initialInstance(contract)];
  return slots.map(({ member, formatter }) => {
    if (!first || !second || member.name === VERSION_NAME) return NONE;
    const [value, again] = [getMember(member, first), getMember(member, second)];
    if (value === undefined) return member.isOptional ? undefined : member.isNullable ? null : NONE;
    // In an array a default becomes nil, to which a user's formatter may give a meaning.
    if (!contract.isMap && mayGiveNilAMeaning(traitsOf(formatter).nil?.inner ?? formatter)) return NONE;
    return steadyDefault(value, again, options);
  });
}

function isEmpty(value: unknown): value is object {
  if (isArray(value)) return value.length === 0;
  if (isExactly(value, Set) || isExactly(value, Map)) return value.size === 0;
  return isPlainObject(value) && Object.keys(value).length === 0;
}

function mayBeTheTime(value: unknown): boolean {
  return typeof value === 'string'
    ? /\d[-/:.]\d\d|\d{4}/.test(value)
    : typeof value !== 'symbol' && Number(value) > 1e9;
}

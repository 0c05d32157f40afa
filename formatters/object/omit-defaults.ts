import type { Member } from '../../core/model/contract-types';
import { classOf, entryOf, isArray, isExactly, isObject, isPlainObject } from '../../core/values';
import { isCustom, nonNilPlan } from '../plan';
import type { Layout, OmitDefaults, Slot } from './layout-types';
import { getMember, initialInstance } from './member-values';

/** The default of a member that is always written. */
const NONE = Symbol();

/** Gives the function that leaves out the members which reading would give their present value anyway. */
export function defaultOmitter(layout: Layout): OmitDefaults | undefined {
  const { isMap, allowsIntKeyMap, keepUnknown, versionKey } = layout.contract;
  // In Nerdbank's forms, kept members and versions are found by their place in a whole array.
  if (layout.contract.isPartial || (allowsIntKeyMap && (keepUnknown || versionKey !== undefined))) return undefined;
  const isDefault = defaultTest(layout);
  return (slots, instance, keepsLength) => {
    const isOmitted = slots.map((slot) => !slot || isDefault(slot, instance));
    const remaining = slots.filter((_, index) => !isOmitted[index]);
    const length = keepsLength ? slots.length : isOmitted.lastIndexOf(false) + 1;
    if (isMap || (allowsIntKeyMap && isMapSmaller(remaining.length, length))) return { slots: remaining, isMap: true };
    // An array has nil for a default where that reads as the initializer. Nerdbank refuses nil for a number.
    const isNil = (slot: Slot | undefined, index: number): boolean =>
      isOmitted[index]! && !slot?.member.isNullable && !allowsIntKeyMap;
    return { slots: slots.slice(0, length).map((slot, index) => (isNil(slot, index) ? undefined : slot)), isMap };
  };
}

/** Nerdbank's estimate: a map has a key for each member, and an array a byte for each gap. */
function isMapSmaller(count: number, length: number): boolean {
  const keyBytes = length <= 0x80 ? 1 : length <= 0x100 ? 2 : 3;
  return keyBytes * count < length - count;
}

function defaultTest({ contract, options }: Layout): (slot: Slot, instance: object) => boolean {
  const defaults = new Map<Member, unknown>();
  let samples: (object | undefined)[] | undefined;

  /** An initializer counts only if it surely gives the same next time. A counter, a random id or the time would not. */
  function defaultOf({ member, plan }: Slot): unknown {
    // A factory's defaults may depend on its other arguments.
    const [first, second] = (samples ??= contract.factory
      ? []
      : [initialInstance(contract), initialInstance(contract)]);
    if (!first || !second) return NONE;
    const [value, again] = [getMember(member, first), getMember(member, second)];
    if (value === undefined) return member.isOptional ? undefined : member.isNullable ? null : NONE;
    // In an array a default becomes nil, to which a user's formatter may give a meaning.
    if (!contract.isMap && isCustom(nonNilPlan(plan))) return NONE;
    // An empty collection may be shared, and would come back as two.
    if (isObject(value)) return isEmpty(value) && isEmpty(again) && !options.preserveReferences ? value : NONE;
    return value === again && !looksLikeClockReading(value) ? value : NONE;
  }

  return (slot, instance) => {
    if (!slot.mayBeOmitted) return false;
    const [value, initial] = [getMember(slot.member, instance), entryOf(defaults, slot.member, () => defaultOf(slot))];
    // A contractless property that is undefined in spite of its initializer is stored as null.
    if (slot.toStored && value === undefined && initial === null) return true;
    return isObject(initial) ? isEmpty(value) && classOf(value) === classOf(initial) : Object.is(value, initial);
  };
}

function isEmpty(value: unknown): value is object {
  if (isArray(value)) return value.length === 0;
  if (isExactly(value, Set) || isExactly(value, Map)) return value.size === 0;
  return isPlainObject(value) && Object.keys(value).length === 0;
}

/** Two instances that are made in one instant agree on `Date.now()`. A wrong yes here only costs a few bytes. */
function looksLikeClockReading(value: unknown): boolean {
  return typeof value === 'string'
    ? /\d[-/:.]\d\d|\d{4}/.test(value)
    : typeof value !== 'symbol' && Number(value) > 1e9;
}

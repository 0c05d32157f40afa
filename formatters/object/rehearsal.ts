// Reading builds an instance from its members. Where that may fail or lose something, writing rehearses it on copies.
import { within } from '../../core/error-path';
import { ContractError } from '../../core/errors';
import { parametersOf } from '../../core/model/contract';
import { hasExcludedPrefix } from '../../core/model/transform-options';
import { attempt, entryOf, hasTag, isObject } from '../../core/values';
import { constructionOf, notTaken } from './construction';
import { checkConstructor } from './constructor';
import type { Layout, Slot } from './layout-types';
import { getMember, initialInstance, mayGetDefault, refuseDefault, store } from './member-values';
import { builtInContents, isSameData, Scratch } from './same-data';
import {
  extendsBuiltIn,
  hasPrivateFields,
  observe,
  surrogateAdvice,
  THROWS,
  unseenState,
  unshownPrivateFields,
  usesPrivateState,
} from './unseen-state';

/** The number of sets of arguments that are remembered for one member. */
const MOST_PATTERNS = 256;

const initialNils = new WeakMap<Slot, unknown>();
const nilPatterns = new WeakMap<Slot, Set<number>>();

/** What reading would build. Gives undefined if the user's code throws, and the copies may be the cause. */
function rebuild(
  layout: Layout,
  original: object,
  runsHooks = false,
): { instance: object; isExact: boolean } | undefined {
  const { create, finish } = constructionOf({ ...layout, isDraft: !runsHooks }, original);
  const scratch = new Scratch(layout.contract.hints);
  try {
    const target = create();
    if (target === original) return undefined;
    for (const slot of layout.open?.slotsToWrite(Object.keys(original)) ?? layout.slots) {
      const { isWritten, isRead, isNullable } = slot.member;
      const value = isWritten && isRead ? getMember(slot.member, original) : undefined;
      if (value !== undefined && (value !== null || isNullable)) store(layout, slot, target, scratch.copy(value));
    }
    return { instance: finish?.(target) ?? target, isExact: scratch.isExact };
  } catch (cause) {
    if (cause instanceof ContractError) throw cause;
    if (!scratch.isExact || !layout.contract.factory) return undefined;
    throw notTaken(
      `could not be read, since its serialization constructor throws for these members (${String(cause)})`,
    );
  }
}

export function checkCanBeBuilt(layout: Layout, instance: object): void {
  const { class: target, factory } = layout.contract;
  const again = factory && rebuild(layout, instance);
  for (const { member, step } of again ? layout.byKey.values() : []) {
    const value = member.isWritten ? getMember(member, instance) : undefined;
    if (value === undefined || (value === null && !member.isNullable)) continue;
    const held = attempt(() => [getMember(member, again!.instance)]);
    if (held && !isSameData(value, held[0]))
      throw within(notTaken('would be changed on reading, by the serialization constructor'), step);
  }
  if (layout.contract.construct === 'skip') {
    if (!extendsBuiltIn(target) && !usesPrivateState(target)) return;
    throw new ContractError(
      "has #private fields, a WeakMap or a built-in base, which only its constructor can set up. Use construct: 'new' or 'props', or @SerializationConstructor",
    );
  }
  if (!factory) checkConstructor(layout, instance);
}

export function unseenStateCheck(layout: Layout, sample: object): ((instance: object) => void) | undefined {
  const { class: target, name, hidden, usesNames, members, hints } = layout.contract;
  const isBuiltIn = extendsBuiltIn(target);
  // Keys say what is stored, but not what a built-in base holds.
  if (layout.contract.isShape || (!usesNames && !isBuiltIn && !layout.options.strict)) return undefined;
  const stored = layout.open?.slotsToWrite(Object.keys(sample)).map(({ member }) => member) ?? members;
  const shown = [...(hasTag(sample, 'Error') ? ['message', 'cause', 'errors'] : []), ...unseenState(sample)].filter(
    (key) =>
      !hidden.has(key) &&
      !hasExcludedPrefix(key, hints.options) &&
      !hints.excludesAll(target) &&
      !stored.some((member) => member.name === key),
  );
  const refusal = (what: string, otherwise = ''): ContractError =>
    new ContractError(
      `${what} would be lost, since it is in no stored property. Store it in a member, ${otherwise}or give ${name} ${surrogateAdvice(target)}`,
    );
  const unshown = layout.options.strict
    ? unshownPrivateFields(target).find(
        (field) => !hidden.has(field) && !stored.some((member) => member.name === field),
      )
    : undefined;
  if (unshown) throw refusal(`${name}.${unshown}`, `call IgnoreMember()(${name}.prototype, '${unshown}'), `);
  if (!isBuiltIn && stored.length === 0 && hidden.size === 0 && (shown.length > 0 || hasPrivateFields(sample))) {
    throw refusal(`the state of ${name}`);
  }
  if (!isBuiltIn && shown.length === 0) return undefined;

  function lossIn(instance: object, runsHooks: boolean): ContractError | undefined {
    const again = rebuild(layout, instance, runsHooks);
    if (!again) return undefined;
    if (!isSameData(builtInContents(instance), builtInContents(again.instance))) return refusal(`what ${name} holds`);
    // A getter may use a hidden member too, which is no loss.
    for (const key of Object.keys(instance))
      if (hidden.has(key) || hasExcludedPrefix(key, hints.options))
        Reflect.set(again.instance, key, Reflect.get(instance, key));
    const lost = shown.find((key) => {
      const rebuilt = observe(again.instance, key);
      return (rebuilt !== THROWS || again.isExact) && !isSameData(observe(instance, key), rebuilt);
    });
    return lost === undefined ? undefined : refusal(`${name}.${lost}`, 'add @IgnoreMember() to it, ');
  }

  /** The last state that was found to come back, if it was all primitives. Most instances then need no rehearsal. */
  let kept: unknown[] | undefined;
  return (instance) => {
    const state = [...builtInContents(instance), ...shown.map((key) => observe(instance, key))];
    if (kept && isSameData(state, kept)) return;
    // A hook may restore the state, so hooks run only if the members alone do not. A second try also outlasts a tick of the clock.
    const loss = lossIn(instance, false) && lossIn(instance, true);
    if (loss) throw loss;
    kept = state.some(isObject) ? undefined : state;
  };
}

/** Nil could come back as the member's initializer, or as its parameter's default. */
export function checkNilIsSafe(layout: Layout, slot: Slot, instance: object): void {
  const { contract } = layout;
  const { member } = slot;
  const pattern = mayGetDefault(slot) ? argumentPattern(layout, slot, instance) : undefined;
  const patterns = nilPatterns.get(slot) ?? new Set();
  if (mayGetDefault(slot) && !patterns.has(pattern!)) {
    const again = (contract.factory && rebuild(layout, instance)?.instance) ?? initialInstance(contract);
    refuseDefault(layout, slot, again);
  }
  // Where the member holds a value, its @Transform has given null.
  if (layout.options.strict) checkSameNil(layout, slot, getMember(member, instance) === undefined ? undefined : null);
  else if (pattern === undefined) slot.takesNil = true;
  if (patterns.size < MOST_PATTERNS) nilPatterns.set(slot, patterns.add(pattern!));
}

/** Null and undefined share nil, which reads as null in a nullable member, and else as the initializer. */
function checkSameNil({ contract }: Layout, slot: Slot, value: unknown): void {
  const { member } = slot;
  if (!member.isRead || !(member.isNullable || member.isOptional)) return;
  const read = member.isNullable
    ? null
    : entryOf(initialNils, slot, () => attempt(() => getMember(member, initialInstance(contract)!)));
  if (value === read) return;
  throw new ContractError(
    `is ${String(value)}, and would come back as ${String(read)}. Declare it ${value === null ? 't.nullable(…)' : 't.optional(…) with no initializer'}, or set partial to keep both`,
  );
}

/**
 * A parameter's default may depend on the arguments before it, so the rehearsal is repeated for each pattern of nil,
 * falsy and truthy ones. Gives undefined for a member whose parameter can have no default.
 */
function argumentPattern({ contract, slots }: Layout, slot: Slot, instance: object): number | undefined {
  const names = contract.factory ? parametersOf(contract, contract.factory) : [];
  const position = names.indexOf(slot.member.name);
  if (position < 0 || position < contract.factory!.arity) return undefined;
  return slots.reduce((pattern, { member }) => {
    const value = names.lastIndexOf(member.name, position) >= 0 ? getMember(member, instance) : undefined;
    return (pattern * 3 + (value === null || value === undefined ? 0 : value ? 1 : 2)) | 0;
  }, 0);
}

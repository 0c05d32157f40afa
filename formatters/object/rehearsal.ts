// Reading builds an instance from its members. Where that may fail or lose something, writing rehearses it on copies.
import { within } from '../../core/error-path';
import { ContractError } from '../../core/errors';
import { parametersOf } from '../../core/model/contract';
import { construct, constructionOf, hasParameters, notTaken } from './construction';
import type { Layout, Slot } from './layout-types';
import { getMember, initialInstance, store } from './member-values';
import { builtInContents, isSameData, scratchCopy } from './same-data';
import { extendsBuiltIn, hasPrivateFields, observe, surrogateAdvice, unseenState } from './unseen-state';

/** The number of sets of arguments that are remembered for one member. */
const MOST_PATTERNS = 256;

const nilPatterns = new WeakMap<Slot, Set<number>>();

/** What reading would build. Gives undefined if the user's code throws, which the copies may be the cause of. */
function rebuild(layout: Layout, instance: object): object | undefined {
  const { create, finish } = constructionOf(layout);
  const copies = new Map<unknown, unknown>();
  try {
    const target = create();
    for (const slot of layout.open?.slotsToWrite(Object.keys(instance)) ?? layout.slots) {
      const { isWritten, isRead, isNullable } = slot.member;
      const value = isWritten && isRead ? getMember(slot.member, instance) : undefined;
      if (value !== undefined && (value !== null || isNullable))
        store(layout, slot, target, scratchCopy(value, copies));
    }
    return finish?.(target) ?? target;
  } catch (error) {
    if (error instanceof ContractError) throw error;
    return undefined;
  }
}

/** @throws ContractError if the class could not be read, or its factory would change a member of this instance. */
export function checkCanBeBuilt(layout: Layout, instance: object): void {
  const { class: target, factory } = layout.contract;
  const again = factory && rebuild({ ...layout, isDraft: true }, instance);
  for (const { member, step } of again ? layout.byKey.values() : []) {
    const value = member.isWritten ? getMember(member, instance) : undefined;
    if (value === null || value === undefined || isSameData(value, getMember(member, again!))) continue;
    throw within(notTaken('would be changed on reading, by the serialization constructor'), step);
  }
  if (factory || (!hasParameters(target) && Object.isExtensible(instance))) return;
  if (!Object.isFrozen(construct(target)) || Object.keys(instance).length === 0) return;
  throw new ContractError(
    'its constructor freezes it, so its members could not be read. Add @SerializationConstructor',
  );
}

/** Gives the check that each instance keeps its unseen state, or undefined if the class has none. */
export function unseenStateCheck(layout: Layout, sample: object): ((instance: object) => void) | undefined {
  const { class: target, name, hidden, usesNames, members } = layout.contract;
  const isBuiltIn = extendsBuiltIn(target);
  // Keys say what is stored, but not what a built-in base holds.
  if (!usesNames && !isBuiltIn) return undefined;
  const stored = layout.open?.slotsToWrite(Object.keys(sample)).map(({ member }) => member) ?? members;
  const isLeftOut = (key: PropertyKey): boolean =>
    hidden.has(key as string) || layout.contract.hints.excludesAll(target);
  const shown = unseenState(sample).filter((key) => !isLeftOut(key) && !stored.some((member) => member.name === key));
  const cure = `Store that in a member, or give ${name} ${surrogateAdvice(target)}`;
  const refuse = (what: string, otherwise = ''): never => {
    throw new ContractError(`${what} would be lost, since it is in no stored property. ${cure}${otherwise}`);
  };
  if (!isBuiltIn && stored.length === 0 && hidden.size === 0 && (shown.length > 0 || hasPrivateFields(sample))) {
    refuse(`the state of ${name}`);
  }
  if (!isBuiltIn && shown.length === 0) return undefined;
  return (instance) => {
    const again = rebuild(layout, instance);
    if (!again) return;
    if (!isSameData(builtInContents(instance), builtInContents(again))) refuse(`what ${name} holds`);
    const lost = shown.find((key) => !isSameData(observe(instance, key), observe(again, key)));
    if (lost === undefined) return;
    refuse(
      `what ${name}.${lost.toString()} shows`,
      typeof lost === 'string' ? '. To leave it out, add @IgnoreMember() to it' : '',
    );
  };
}

/** @throws ContractError if nil in this member would come back as its initializer or its parameter's default. */
export function checkNilIsSafe(layout: Layout, slot: Slot, instance: object): void {
  const { contract } = layout;
  const { member } = slot;
  const mayGetDefault = member.isOptional && !member.isNullable && member.isRead;
  const pattern = mayGetDefault ? argumentPattern(layout, slot, instance) : undefined;
  const patterns = nilPatterns.get(slot) ?? new Set();
  if (mayGetDefault && !patterns.has(pattern!)) {
    const again = (contract.factory && rebuild({ ...layout, isDraft: true }, instance)) ?? initialInstance(contract);
    if ((again && getMember(member, again)) != null) {
      throw new ContractError('is null or undefined, and would come back as its initializer. Declare it t.nullable(…)');
    }
  }
  if (pattern === undefined) slot.takesNil = true;
  else if (patterns.size < MOST_PATTERNS) nilPatterns.set(slot, patterns.add(pattern));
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

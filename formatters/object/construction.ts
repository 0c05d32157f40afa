// Making the instance that data is read into.
import { within } from '../../core/error-path';
import { ContractError, MessagePackError } from '../../core/errors';
import { parametersOf } from '../../core/model/contract';
import type { Factory, Member } from '../../core/model/contract-types';
import { inheritedProperty } from '../../core/model/discovery';
import type { Class } from '../../core/model/types';
import { describeValue, isObject } from '../../core/values';
import { VERSION_NAME } from './layout';
import type { Layout, Slot } from './layout-types';
import { getMember, mayStayUndefined, missingMember, setMember, settleAbsent } from './member-values';
import { moveUnknown } from './unknown-members';

export interface Construction {
  /** What members are read into: the instance, or for a factory an array of their values. */
  readonly create: () => object;
  /** Turns that into the finished instance. Undefined where it is one already. */
  readonly finish: ((target: object) => object) | undefined;
}

export function constructionOf(layout: Layout): Construction {
  const { class: target, factory } = layout.contract;
  const hooks = layout.isDraft ? [] : layout.contract.afterDeserialize;
  const build = factory && factoryCall(layout, factory);
  const finish = (filled: object): object => {
    const instance = build ? build(filled as unknown[]) : filled;
    for (const hook of hooks) hook(instance);
    return instance;
  };
  return { create: build ? () => [] : () => construct(target), finish: build || hooks.length > 0 ? finish : undefined };
}

/** Calls the constructor with no arguments. */
export function construct(target: Class): object {
  try {
    return new (target as new () => object)();
  } catch (cause) {
    if (target.length === 0 || cause instanceof MessagePackError) throw cause;
    const said = cause instanceof Error ? ` (${cause.message})` : '';
    const reason = `its constructor threw when called with no arguments${said}. Add @SerializationConstructor`;
    throw new ContractError(reason, { cause });
  }
}

function factoryCall(layout: Layout, factory: Factory): (values: unknown[]) => object {
  const { contract } = layout;
  const slots = layout.slots.filter(({ member }) => member.name !== VERSION_NAME && member.isRead);
  const taken = parametersOf(contract, factory).map((name) => slots.find(({ member }) => member.name === name));
  // A parameter with a default does not count in a function's length, so only the result shows whether it is there.
  const surelyTaken = factory.parameters.length > 0 ? taken : taken.slice(0, factory.arity);
  const isTaken = layout.slots.map((slot) => surelyTaken.includes(slot));

  return (values) => {
    const instance = callFactory(layout, factory, taken, values);
    for (const slot of slots) {
      const value = values[slot.index];
      try {
        if (value === undefined) settleUntaken(layout, slot, instance);
        else if (Object.is(getMember(slot.member, instance), value)) continue;
        else if (isTaken[slot.index]) checkNotSwapped(slot, slots, instance, values);
        else assign(slot.member, instance, value);
      } catch (error) {
        throw within(error, slot.step);
      }
    }
    moveUnknown(values, instance);
    return instance;
  };
}

function callFactory(
  layout: Layout,
  factory: Factory,
  taken: readonly (Slot | undefined)[],
  values: unknown[],
): object {
  const { class: target, name } = layout.contract;
  const isNeeded = (slot: Slot | undefined, index: number): slot is Slot =>
    slot !== undefined && index < factory.arity && values[slot.index] === undefined && !mayStayUndefined(slot);
  const parameters = taken.map((slot, index) => {
    const value = slot && values[slot.index];
    return isNeeded(slot, index) && slot.member.isNullable ? null : value;
  });
  let instance: unknown;
  try {
    instance = factory.create(parameters);
  } catch (error) {
    const absent = taken.find((slot, index) => isNeeded(slot, index) && !slot.member.isNullable);
    throw absent ? within(missingMember(absent.member), absent.step) : error;
  }
  if (isObject(instance) && instance instanceof target) return instance;
  throw new ContractError(
    `the @SerializationConstructor of ${name} gave ${describeValue(instance)}. Give ${name} its own`,
  );
}

function settleUntaken(layout: Layout, slot: Slot, instance: object): void {
  // Arithmetic on an argument that was not there.
  if (Number.isNaN(getMember(slot.member, instance)) && !mayStayUndefined(slot)) throw missingMember(slot.member);
  settleAbsent(layout, slot, instance);
}

/** A constructor may tidy or copy what it is given, but a member that got another's value shows a wrong order. */
function checkNotSwapped(slot: Slot, slots: readonly Slot[], instance: object, values: unknown[]): void {
  const held = getMember(slot.member, instance);
  const source = slots.find(({ member, index }) => values[index] === held && getMember(member, instance) !== held);
  if (
    held === undefined ||
    (source && slots.some(({ member }) => getMember(member, instance) === values[slot.index]))
  ) {
    throw new ContractError(
      "did not get its value. Name the members in the parameters' order: @SerializationConstructor('a', 'b')",
    );
  }
}

function assign(member: Member, instance: object, value: unknown): void {
  const property = member.access ?? inheritedProperty(instance, member.name);
  const isWritable = property
    ? 'set' in property
      ? property.set !== undefined
      : 'writable' in property && property.writable
    : Object.isExtensible(instance);
  if (isWritable) return setMember(member, instance, value);
  // A defensive copy differs from what was passed in, and still holds it.
  if (isObject(value) && isObject(getMember(member, instance))) return;
  throw new ContractError('cannot be set, and the factory did not take it. Name it in @SerializationConstructor');
}

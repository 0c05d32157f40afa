// Making the instance that data is read into.
import { stepTo, within } from '../../core/error-path';
import { ContractError, FormatError } from '../../core/errors';
import { ignoredBySources, isMadePartial } from '../../core/model/carried';
import { sketchOf } from '../../core/model/class-source';
import { parametersOf } from '../../core/model/contract';
import type { Contract, Factory, Member } from '../../core/model/contract-types';
import { ignoredMembers, optionsOf } from '../../core/model/declarations';
import { inheritedProperty } from '../../core/model/discovery';
import type { Class } from '../../core/model/types';
import { constructorOf } from '../../core/stand-ins';
import { attempt, describeValue, entryOf, isExactly, isObject } from '../../core/values';
import { construct } from './constructor';
import { CONSTANT_NAME, type Construction, type Layout, type Slot } from './layout-types';
import { getMember, mayBeAbsent, mayStayUndefined, missingMember, setMember, settleAbsent } from './member-values';
import { isSameData, Scratch } from './same-data';
import { moveUnknown } from './unknown-members';

/** The values that a cycle has led back to while they are still being read. */
export const unfinished = /* @__PURE__ */ new WeakSet<object>();

const COPIED_TOO_EARLY = 'is part of a cycle, and the serialization constructor copied it before all of it was read';

/** `original` is the instance that a rehearsal copies. A factory with a cache may give it back, and it is then left as it is. */
export function constructionOf(layout: Layout, original?: object): Construction {
  const { factory } = layout.contract;
  const hooks = layout.isDraft ? [] : layout.contract.afterDeserialize;
  const build = factory && (layout.open ? openPropsCall(layout.contract) : factoryCall(layout, factory, original));
  const withheld = withheldMembers(layout);
  const finish = (filled: object): object => {
    const instance = build ? build(filled as unknown[]) : filled;
    if (instance === original) return instance;
    for (const member of withheld) unset(member, instance);
    for (const hook of hooks) hook(instance);
    return instance;
  };
  const create = build ? () => (layout.open ? {} : []) : () => emptyInstance(layout.contract);
  return { create, finish: build || hooks.length + withheld.length > 0 ? finish : undefined };
}

type Field = Pick<Member, 'name' | 'access'>;

/**
 * The members of a partial class that are data, but that this serializer may not read, as when their group is off.
 * They count as absent, or a patch would overwrite what is stored with their initializers.
 */
function withheldMembers({ contract, open }: Layout): Field[] {
  const { class: target, hints, members, hidden, isPartial, isPartialByMapping } = contract;
  if (hidden.size === 0) return [];
  const isAbsent = ({ name }: Field): boolean =>
    (isPartial && !isPartialByMapping) || (!open && optionsOf(target).partial !== false && isMadePartial(target, name));
  const [unread, unwritten] = [hints.excluded(target, 'read'), hints.excluded(target, 'write')];
  const noData = [
    ...ignoredMembers(target),
    ...ignoredBySources(target),
    ...unread.filter((name) => unwritten.includes(name)),
  ];
  const others = [...hints.grouped(target), ...unread]
    .filter((name) => !noData.includes(name) && !members.some((member) => member.name === name))
    .map((name) => ({ name }));
  return [...members.filter(({ isRead }) => !isRead), ...others].filter(isAbsent);
}

/** Getters and methods may have groups too, and hold nothing of their own. */
function unset(member: Field, instance: object): void {
  const property = member.access ?? inheritedProperty(instance, member.name);
  const holdsData = property && ('value' in property ? Object.hasOwn(instance, member.name) : property.set);
  try {
    if (holdsData && getMember(member, instance) !== undefined) assign(member, instance, undefined);
  } catch (error) {
    throw within(error, stepTo(member.name));
  }
}

const classFields = new WeakMap<Class, string[]>();

/** The instance that members are assigned to. */
export function emptyInstance({ class: target, construct: how }: Contract): object {
  if (how !== 'skip') return construct(target);
  const instance = Object.create(target.prototype as object) as Record<string, unknown>;
  for (const name of entryOf(classFields, target, () => fieldsOf(target))) instance[name] = undefined;
  return instance;
}

/** Every instance has its class's fields, even those that hold nothing. */
function fieldsOf(target: Class): string[] {
  return Object.entries(sketchOf(target, true)).flatMap(([name, value]) => (value ? [] : name));
}

/** Gives a contractless class its properties in one object, and then assigns those that it did not keep. */
function openPropsCall({ class: target }: Contract): (props: object) => object {
  return (props) => {
    const instance = new (constructorOf(target))({ ...props });
    for (const [name, value] of Object.entries(props)) {
      if (!isSameData(Reflect.get(instance, name), value)) assign({ name }, instance, value);
    }
    return instance;
  };
}

function factoryCall(layout: Layout, factory: Factory, original?: object): (values: unknown[]) => object {
  const slots = layout.slots.filter(({ member }) => member.name !== CONSTANT_NAME && member.isRead);
  const passed = parametersOf(layout.contract, factory).map((name) => slots.find(({ member }) => member.name === name));
  const required = passed.slice(0, factory.arity);
  // A parameter with a default does not count in a function's length, so only the result shows whether it is there.
  const taken = new Set(factory.parameters.length > 0 ? passed : required);

  function call(values: unknown[]): object {
    const { class: target, name } = layout.contract;
    const isLacking = (slot: Slot | undefined): slot is Slot =>
      slot !== undefined && values[slot.index] === undefined && required.includes(slot) && !mayStayUndefined(slot);
    let instance: unknown;
    try {
      instance = factory.create(
        passed.map((slot) => (isLacking(slot) && slot.member.isNullable ? null : slot && values[slot.index])),
      );
    } catch (error) {
      const absent = passed.find((slot) => isLacking(slot) && !slot.member.isNullable);
      throw absent ? within(missingMember(absent.member), absent.step) : error;
    }
    if (isObject(instance) && instance instanceof target) return instance;
    throw new ContractError(
      `the @SerializationConstructor of ${name} gave ${describeValue(instance)}. Give ${name} its own`,
    );
  }

  /** A factory may tidy what it is given, but must neither swap two values nor pass one over. */
  function checkWasTaken(slot: Slot, instance: object, values: unknown[]): void {
    const held = getMember(slot.member, instance);
    const givesAgain = (given: unknown[]): boolean =>
      isSameData(
        attempt(() => getMember(slot.member, call(new Scratch(layout.contract.hints).copy(given)))),
        held,
      );
    // One that sorts its arguments leaves its own results as they are, and one in the wrong order swaps them back.
    const isSwapped =
      values.includes(held) && !givesAgain(layout.slots.map(({ member }) => getMember(member, instance)));
    const isPassedOver = !factory.isDeclared && givesAgain(values.with(slot.index, undefined));
    if (held !== undefined && !isSwapped && !isPassedOver) return;
    if (layout.contract.construct !== 'props') throw notTaken('did not get its value');
    assign(slot.member, instance, values[slot.index]);
  }

  return (values) => {
    const instance = call(values);
    for (const slot of instance === original ? [] : slots) {
      const value = values[slot.index];
      try {
        const held = getMember(slot.member, instance);
        if (value === undefined) {
          if (!mayStayUndefined(slot) && required.includes(slot) && isMadeOfUndefined(held))
            throw missingMember(slot.member);
          if (mayBeAbsent(layout, slot) && held !== undefined) assign(slot.member, instance, undefined);
          settleAbsent(layout, slot, instance);
        } else if (Object.is(held, value)) continue;
        else if (taken.has(slot) && isObject(value) && unfinished.has(value)) throw new FormatError(COPIED_TOO_EARLY);
        else if (!taken.has(slot)) assign(slot.member, instance, value);
        else if (!isSameData(held, value)) checkWasTaken(slot, instance, values);
      } catch (error) {
        throw within(error, slot.step);
      }
    }
    moveUnknown(values, instance);
    return instance;
  };
}

export function notTaken(fault: string): ContractError {
  const cure =
    "Name the members in the parameters' order, and just those that it keeps: @SerializationConstructor('a', 'b'). Or in its place, set construct to 'skip'";
  return new ContractError(`${fault}. ${cure}`);
}

/** A constructor that computes with a missing argument gets NaN, an invalid date or the word "undefined". */
export function isMadeOfUndefined(value: unknown): boolean {
  if (typeof value === 'string') return /undefined/i.test(value);
  return Number.isNaN(isExactly(value, Date) ? value.getTime() : value);
}

function assign(member: Field, instance: object, value: unknown): void {
  const property = member.access ?? inheritedProperty(instance, member.name);
  const isWritable = property
    ? 'set' in property
      ? property.set !== undefined
      : 'writable' in property && property.writable
    : Object.isExtensible(instance);
  if (isWritable) return setMember(member, instance, value);
  if (isSameData(getMember(member, instance), value)) return;
  throw new ContractError(
    'cannot be set, and the factory did not take it. Give it a setter, or a parameter that @SerializationConstructor names',
  );
}

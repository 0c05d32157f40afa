// Getting and setting members, and the rules for nil and for a member that the data lacks.
import { within } from '../../core/error-path';
import { ContractError, FormatError, type MessagePackError, TypeMismatchError } from '../../core/errors';
import type { Contract, Member } from '../../core/model/contract-types';
import { freshInstance } from '../../core/model/discovery';
import type { FormatterContext } from '../../core/model/formatter';
import { typeName, withoutNil } from '../../core/model/resolve-type';
import { attempt } from '../../core/values';
import type { MessagePackReader } from '../../core/wire/reader';
import { checkpoint, tryRead } from '../checkpoint';
import { awaitingMember } from '../plain-data/missing-type';
import { isCustom, nonNilPlan } from '../plan';
import { CONSTANT_NAME, type Layout, type Slot } from './layout-types';

export function getMember({ access, name }: Pick<Member, 'name' | 'access'>, instance: object): unknown {
  return access ? access.get(instance) : (instance as Record<string, unknown>)[name];
}

export function setMember({ access, name }: Pick<Member, 'name' | 'access'>, instance: object, value: unknown): void {
  if (access) access.set!(instance, value);
  else (instance as Record<string, unknown>)[name] = value;
}

/** Stores a value that was read. A class with a factory collects them in an array first. */
export function store(layout: Layout, slot: Slot, target: object, value: unknown): void {
  if (layout.contract.factory && !layout.open) (target as unknown[])[slot.index] = value;
  else setMember(slot.member, target, value);
}

/** Reads the nil that comes next into a member. */
export function readNil(
  layout: Layout,
  slot: Slot,
  target: object,
  reader: MessagePackReader,
  context: FormatterContext,
): void {
  const value = slot.member.isNullable ? null : nilByFormatter(slot, reader, context);
  // Here null never stands for an absent member.
  if (value === undefined && mayBeAbsent(layout, slot) && slot.member.name !== CONSTANT_NAME)
    throw reader.mismatch(typeName(slot.member.type), reader.position, 'To allow null, use t.nullable');
  reader.position++;
  if (value !== undefined) store(layout, slot, target, value);
  else if (!layout.contract.factory) settleAbsent(layout, slot, target, 'nil', reader.position - 1);
}

/** Applies the rule for a member without a value: its initializer, else undefined, null or an error. */
export function settleAbsent(layout: Layout, slot: Slot, instance: object, found = 'no value', offset?: number): void {
  const { member } = slot;
  if (mayBeAbsent(layout, slot) && member.isRead && getMember(member, instance) !== undefined)
    setMember(member, instance, undefined);
  if (mayStayUndefined(slot) || getMember(member, instance) !== undefined || layout.isDraft) return;
  if (!member.isNullable) throw missingMember(member, found, offset);
  setMember(member, instance, null);
}

/** True if the member is undefined when the data lacks it, whatever its initializer. */
export function mayBeAbsent({ contract }: Layout, { member }: Slot): boolean {
  return contract.isPartial && !member.isWhole;
}

export function mayStayUndefined({ member }: Slot): boolean {
  return member.isOptional || !member.isWritten || !member.isRead;
}

/** True if nil leaves the member as the constructor has set it. */
export function mayGetDefault({ member }: Slot): boolean {
  return member.isOptional && !member.isNullable && member.isRead;
}

/** @throws ContractError if such a member has a value in the instance that reading would give for nil. */
export function refuseDefault({ contract }: Layout, { member }: Slot, read: object | undefined): void {
  if ((read && getMember(member, read)) == null) return;
  const cure = `Declare it t.nullable(…)${contract.factory ? ', and let the constructor keep null' : ''}`;
  throw new ContractError(`is null or undefined, and would come back as its initializer. ${cure}`);
}

export function missingMember(member: Member, found = 'no value', offset?: number): TypeMismatchError {
  const cure = 'If it may be absent, give it an initializer, or use t.optional or t.nullable';
  return new TypeMismatchError(typeName(member.type), found, { cure, offset });
}

export function givenTwice(offset: number): FormatError {
  return new FormatError('is given twice', { offset });
}

/** Runs `work`, and adds the member's step to the path of any error. */
export function atMember<T>(slot: Slot, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw within(error, slot.step);
  }
}

/** An instance as empty data would give it, or undefined if there is none. */
export function initialInstance({ factory, construct, class: target }: Contract): object | undefined {
  if (construct === 'skip') return Object.create(target.prototype as object) as object;
  return factory ? attempt(() => factory.create([]) as object) : freshInstance(target);
}

/** Adds the member's step to an error from writing it. */
export function writeFailed(
  error: unknown,
  layout: Layout,
  slot: Slot | undefined,
  instance: object,
): MessagePackError {
  if (slot && !layout.contract.isShape)
    awaitingMember.get(error as object)?.(getMember(slot.member, instance), layout.open ? undefined : slot.key);
  const isUnset =
    slot &&
    error instanceof TypeMismatchError &&
    ['undefined', 'null'].includes(error.found) &&
    !error.reason.includes('. ');
  if (isUnset && getMember(slot.member, instance) == null)
    error.reason += `. To allow that, use ${error.found === 'null' ? 't.nullable' : 't.optional'}`;
  return within(error, slot?.step ?? '', slot && instance);
}

/** A user's formatter may give nil a meaning, and raw bytes keep it. Leaves the reader at the nil. */
export function nilByFormatter(slot: Slot, reader: MessagePackReader, context: FormatterContext): unknown {
  const { member } = slot;
  const plan = member.formatter ? nonNilPlan(slot.plan) : slot.plan;
  if (slot.refusesNil || !(isCustom(plan) || withoutNil(member.type).kind === 'raw')) return undefined;
  const { position } = reader;
  const rewind = checkpoint(reader, context);
  const read = tryRead(plan, reader, context);
  slot.refusesNil = !read;
  // Nil in a member that may be undefined was written without its formatter, and so took no reference id.
  if (plan !== slot.plan) rewind();
  reader.position = position;
  return read?.value;
}

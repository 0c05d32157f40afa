// Getting and setting members, and the rules for nil and for a member that the data lacks.
import { within } from '../../core/error-path';
import { ContractError, type MessagePackError, TypeMismatchError } from '../../core/errors';
import { parametersOf } from '../../core/model/contract';
import type { Contract, Member } from '../../core/model/contract-types';
import { freshInstance } from '../../core/model/discovery';
import type { Formatter, FormatterContext } from '../../core/model/formatter';
import { typeName, withoutNil } from '../../core/model/resolve-type';
import type { MessagePackReader } from '../../core/wire/reader';
import { suggestDecorator } from '../plain-data/missing-type';
import { shapeOf, traitsOf } from '../traits';
import type { Layout, Slot } from './layout-types';

export function getMember({ access, name }: Member, instance: object): unknown {
  return access ? access.get(instance) : (instance as Record<string, unknown>)[name];
}

export function setMember({ access, name }: Member, instance: object, value: unknown): void {
  if (access) access.set!(instance, value);
  else (instance as Record<string, unknown>)[name] = value;
}

/** Stores a value that was read. A class with a factory collects them in an array first. */
export function store(layout: Layout, slot: Slot, target: object, value: unknown): void {
  if (layout.contract.factory) (target as unknown[])[slot.index] = value;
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
  reader.position++;
  if (value !== undefined) store(layout, slot, target, value);
  else if (!layout.contract.factory) settleAbsent(layout, slot, target, 'nil', reader.position - 1);
}

/** Applies the rule for a member without a value: its initializer, else undefined, null or an error. */
export function settleAbsent(layout: Layout, slot: Slot, instance: object, found = 'no value', offset?: number): void {
  const { member } = slot;
  if (mayStayUndefined(slot) || getMember(member, instance) !== undefined || layout.isDraft) return;
  if (!member.isNullable) throw missingMember(member, found, offset);
  setMember(member, instance, null);
}

export function mayStayUndefined({ member }: Slot): boolean {
  return member.isOptional || !member.isWritten || !member.isRead;
}

export function missingMember(member: Member, found = 'no value', offset?: number): TypeMismatchError {
  const cure = 'If it may be absent, give it an initializer, or use t.optional or t.nullable';
  return new TypeMismatchError(typeName(member.type), found, { cure, offset });
}

/** @throws ContractError if nil in this member would come back as its initializer. */
export function checkNilIsSafe(layout: Layout, slot: Slot, instance?: object): void {
  const { member } = slot;
  if (member.isOptional && !member.isNullable && member.isRead) {
    const initial = initialInstance(layout.contract) ?? initialInstance(layout.contract, instance);
    if ((initial && getMember(member, initial)) != null) {
      throw new ContractError('is null or undefined, and would come back as its initializer. Declare it t.nullable(…)');
    }
  }
  slot.takesNil = true;
}

/** An instance as empty data would give it, or undefined if there is none. A factory gets the values of `model`. */
export function initialInstance(contract: Contract, model?: object): object | undefined {
  const { factory, members } = contract;
  if (!factory) return freshInstance(contract.class);
  const valueOf = (name: string): unknown => {
    const member = members.find((candidate) => candidate.name === name)!;
    const value = getMember(member, model!);
    return member.isNullable ? value : (value ?? undefined);
  };
  try {
    return factory.create(model ? parametersOf(contract, factory).map(valueOf) : []) as object;
  } catch {
    return undefined;
  }
}

/** Adds the member's step to an error from writing it. */
export function writeFailed(error: unknown, slot: Slot | undefined, instance: object): MessagePackError {
  if (slot) suggestDecorator(error, () => getMember(slot.member, instance), slot.key);
  return within(error, slot?.step ?? '', instance);
}

export function mayGiveNilAMeaning(formatter: Formatter): boolean {
  return ['opaque', 'surrogate'].includes(shapeOf(formatter).kind);
}

/** A user's formatter may give nil a meaning, and raw bytes keep it. Leaves the reader at the nil. */
function nilByFormatter(slot: Slot, reader: MessagePackReader, context: FormatterContext): unknown {
  const { member } = slot;
  const formatter = (member.formatter && traitsOf(slot.formatter).nil?.inner) ?? slot.formatter;
  const mayReadNil = mayGiveNilAMeaning(formatter) || withoutNil(member.type).kind === 'raw';
  if (slot.refusesNil || !mayReadNil) return undefined;
  const { position, depth } = reader;
  const { isInsideGuard } = context;
  try {
    return formatter.deserialize(reader, context);
  } catch (error) {
    if (!(error instanceof TypeMismatchError)) throw error;
    slot.refusesNil = true;
    return undefined;
  } finally {
    Object.assign(reader, { position, depth });
    context.isInsideGuard = isInsideGuard;
  }
}

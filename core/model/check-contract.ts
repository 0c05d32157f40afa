import { ContractError } from '../errors';
import type { Contract, Member } from './contract-types';
import { declarationsOf, type MemberKey } from './declarations';
import { inheritedProperty } from './discovery';

/** Every instance takes a slot for each key up to the highest, so a huge key is a mistake. */
const MAX_INT_KEY = 0xffff;

/** @throws ContractError for the first mistake, naming the class, the member and the cure. */
export function checkContract(contract: Contract): void {
  const { members, versionKey, version, factory } = contract;
  const fail = (reason: string, member?: string): never => {
    throw new ContractError(reason, { path: member === undefined ? contract.name : `${contract.name}.${member}` });
  };

  if (!Number.isSafeInteger(version) || version < 1) fail('version must be an integer from 1 up');
  if (
    versionKey === undefined &&
    declarationsOf(contract.class).some(({ options }) => options?.version !== undefined)
  ) {
    fail('a class with int keys must say where its version goes. Add versionKey, with a key that is free');
  }
  for (const key of [...contract.retiredKeys, ...(versionKey === undefined ? [] : [versionKey])]) {
    const fault = keyFault(contract, key);
    if (fault) fail(fault);
  }
  if (versionKey !== undefined && contract.retiredKeys.includes(versionKey))
    fail('versionKey is retired. Use a new key');

  if (contract.isPartial && contract.keepUnknown && !contract.isMap)
    fail('with int keys, partial and keepUnknown cannot be combined. Use string keys');

  members.forEach((member, index) => {
    const fault = memberFault(contract, member) ?? clashWith(members.slice(0, index), member);
    if (fault) fail(fault, member.name);
  });

  const isMember = (name: string): boolean => members.some((member) => member.name === name);
  for (const name of factory?.parameters ?? []) {
    if (name && !isMember(name)) fail('@SerializationConstructor names it, but it is not stored. Add @Key', name);
  }
  for (const name of declarationsOf(contract.class).flatMap(({ memberFormatters }) => [...memberFormatters.keys()])) {
    if (!isMember(name) && !contract.hidden.has(name)) fail('has a formatter but no key. Add @Key', name);
  }
}

function keyFault({ isMap }: Contract, key: MemberKey): string | undefined {
  if (typeof key === 'string') return isMap ? undefined : 'int and string keys are mixed. Use one kind';
  if (!Number.isInteger(key) || key < 0 || key > MAX_INT_KEY) {
    return `key ${String(key)} is not valid. Use a string, or an integer from 0 to ${MAX_INT_KEY}`;
  }
  return isMap ? 'int and string keys are mixed. Use one kind throughout the class and its bases' : undefined;
}

function memberFault(contract: Contract, member: Member): string | undefined {
  const { since, until, maxLength = 0 } = member;
  if (member.aliases.length > 0 && !contract.isMap)
    return 'has aliases, which need string keys. For an int key, list its old names in formerNames';
  for (const key of [member.key, ...member.aliases]) {
    const fault = keyFault(contract, key);
    if (fault) return fault;
    if (key === contract.versionKey) return `key ${JSON.stringify(key)} holds the version. Use another`;
    if (contract.retiredKeys.includes(key)) return `key ${JSON.stringify(key)} is retired. Use a new key`;
  }
  if (!(since >= 1 && since < until && since <= contract.version)) {
    return 'is in no version of the class. since is the first version with it, and until the first without';
  }
  if (!Number.isSafeInteger(maxLength) || maxLength < 0) return 'maxLength must be an integer from 0 up';
  if (member.name === '__proto__') return 'cannot be assigned. Rename the member; its key can stay';
  const access = member.access ?? inheritedProperty(contract.class.prototype as object, member.name);
  if (member.isRead && !contract.factory && access?.get && !access.set) {
    return 'has no setter, so it could not be read back. Add one, or a @SerializationConstructor. To only write it, add @Exclude({ toClassOnly: true })';
  }
  if (member.isWritten && access?.set && !access.get) return 'has no getter, so it could not be written. Add one';
  return undefined;
}

function clashWith(earlier: readonly Member[], member: Member): string | undefined {
  for (const other of earlier) {
    if (other.since >= member.until || member.since >= other.until) continue;
    if (other.name === member.name && !member.access) return 'has two keys. Keep one';
    const isShared = (key: MemberKey): boolean => key === other.key || other.aliases.includes(key as string);
    const shared = isShared(member.key) ? member.key : member.aliases.find(isShared);
    if (shared !== undefined)
      return `duplicate key ${JSON.stringify(shared)}, which ${other.name} has too. Give each its own`;
  }
  return undefined;
}

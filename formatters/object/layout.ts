import { stepTo } from '../../core/error-path';
import { ContractError } from '../../core/errors';
import { blaming, membersAt } from '../../core/model/contract';
import type { Contract, Member } from '../../core/model/contract-types';
import type { MemberKey } from '../../core/model/declarations';
import { t } from '../../core/model/descriptors';
import type { Formatter, ResolverContext } from '../../core/model/formatter';
import { applyNamingPolicy } from '../../core/model/naming';
import { resolveType } from '../../core/model/resolve-type';
import { exposedName } from '../../core/model/transformer';
import { guarded } from '../guard';
import { lengthLimited } from '../length-limit';
import { nullableFormatter } from '../nullable';
import { integerFormatter } from '../numbers';
import { shapeOf, traitsOf } from '../traits';
import type { Layout, Slot } from './layout-types';

/** How an old version is read on behalf of the class that migrates from it. */
export interface OldVersion {
  readonly version: number;
  readonly versionKey: MemberKey;
  readonly isDraft: boolean;
}

/** The name of the slot that holds the version. No member can have it. */
export const VERSION_NAME = '(version)';

export function layoutOf(contract: Contract, resolver: ResolverContext, old?: OldVersion): Layout {
  const { options } = resolver;
  const version = old?.version ?? contract.version;
  const keyOf = ({ key, followsNamingPolicy }: Member): MemberKey =>
    followsNamingPolicy ? applyNamingPolicy(options.namingPolicy, key as string) : key;
  const members = membersAt(contract, version);
  if (contract.versionKey !== undefined) members.unshift(versionMember(contract.versionKey, version));
  if (!contract.isMap) members.sort((a, b) => Number(a.key) - Number(b.key));

  const slots = members.map((member, index): Slot => {
    const formatter = blaming(contract.class, member.name, () => memberFormatter(member, resolver));
    const step = member.name === VERSION_NAME ? stepTo(member.key) : stepTo(member.name);
    const isIgnored = shapeOf(traitsOf(formatter).nil?.inner ?? formatter).kind === 'ignored';
    return {
      member: isIgnored ? { ...member, isRead: false } : member,
      key: keyOf(member),
      index,
      step,
      formatter,
      takesNil: false,
      refusesNil: false,
    };
  });
  const byKey = keyTable(contract, slots);
  const hiddenKeys = [
    ...contract.hiddenKeys,
    ...[...contract.hidden].map(
      (name) => exposedName(contract.class, name) ?? applyNamingPolicy(options.namingPolicy, name),
    ),
  ];
  const otherKeys = contract.members.flatMap((member) => [keyOf(member), ...member.aliases]);
  return {
    contract,
    options,
    version,
    isDraft: old?.isDraft ?? false,
    slots,
    written: writtenSlots(contract, slots),
    byKey,
    dropped: new Set([...contract.retiredKeys, ...otherKeys, ...hiddenKeys, ...(old ? [old.versionKey] : [])]),
  };
}

function versionMember(key: MemberKey, version: number): Member {
  return {
    name: VERSION_NAME,
    key,
    followsNamingPolicy: false,
    aliases: [],
    type: resolveType(t.safeInt),
    isNullable: false,
    isOptional: true,
    isWritten: true,
    isRead: true,
    formatter: undefined,
    access: { get: () => version, set: () => undefined },
    since: 1,
    until: Infinity,
    maxLength: undefined,
  };
}

function memberFormatter(member: Member, resolver: ResolverContext): Formatter {
  // No resolver may change how the version is stored.
  if (member.name === VERSION_NAME) return integerFormatter('safeInt');
  let formatter = member.formatter ? guarded(member.formatter, member.name) : resolver.getFormatter(member.type);
  if (member.formatter && (member.isNullable || member.isOptional)) formatter = nullableFormatter(formatter, null);
  return member.maxLength === undefined ? formatter : lengthLimited(formatter, member.maxLength);
}

function keyTable(contract: Contract, slots: readonly Slot[]): Map<MemberKey, Slot> {
  const table = new Map<MemberKey, Slot>();
  for (const slot of slots) {
    for (const key of [slot.key, ...slot.member.aliases]) {
      if ((table.get(key) ?? slot) !== slot || contract.retiredKeys.includes(key)) {
        const path = `${contract.name}.${slot.member.name}`;
        throw new ContractError(`the naming policy gives it the key "${key}", which is taken. Add a @Key`, { path });
      }
      table.set(key, slot);
    }
  }
  return new Map([...table].filter(([, { member }]) => member.isRead));
}

function writtenSlots(contract: Contract, slots: readonly Slot[]): (Slot | undefined)[] {
  const written = slots.filter(({ member }) => member.isWritten);
  if (contract.isMap) return written;
  // Kept items follow the last index, which must then be the same in every version.
  const keys = [...slots, ...(contract.keepUnknown ? contract.members : [])].map(({ key }) => key as number);
  const byIndex = new Array<Slot | undefined>(Math.max(-1, ...keys) + 1).fill(undefined);
  for (const slot of written) byIndex[slot.key as number] = slot;
  return byIndex;
}

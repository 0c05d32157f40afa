import { stepTo } from '../../core/error-path';
import { ContractError } from '../../core/errors';
import { blaming, membersAt } from '../../core/model/contract';
import type { Contract, Member } from '../../core/model/contract-types';
import type { MemberKey } from '../../core/model/declarations';
import { t, UNDECLARED } from '../../core/model/descriptors';
import type { ResolverContext } from '../../core/model/formatter';
import { resolveType } from '../../core/model/resolve-type';
import { attempt, once } from '../../core/values';
import { integerFormatter } from '../numbers';
import { nonNilPlan, Plan } from '../plan';
import { planOf } from '../plan-of';
import { ALL_FEATURES } from './features';
import { CONSTANT_NAME, type Features, type Layout, type Slot } from './layout-types';
import { getMember, initialInstance } from './member-values';
import { transformingOf } from './transforming';

/** How an old version is read on behalf of the class that migrates from it. */
export interface OldVersion {
  readonly version: number;
  readonly versionKey: MemberKey;
  readonly isDraft: boolean;
}

export function layoutOf(contract: Contract, resolver: ResolverContext, old?: OldVersion): Layout {
  transformingOf(contract)?.check(contract);
  const version = old?.version ?? contract.version;
  const members = membersAt(contract, version);
  if (contract.versionKey !== undefined) members.unshift(constantMember(contract.versionKey, version, VERSION_PLAN));
  if (contract.tag) members.unshift(constantMember(...contract.tag, planOf(t.literal(contract.tag[1]), resolver)));
  if (!contract.isMap) members.sort((a, b) => Number(a.key) - Number(b.key));
  return layOut(members, contract, resolver, ALL_FEATURES, old);
}

/** `members` are all that is stored, in the order in which it is written. */
export function layOut(
  members: readonly Member[],
  contract: Contract,
  resolver: ResolverContext,
  features: Features,
  old?: OldVersion,
): Layout {
  const { options } = resolver;
  const keyFor = (name: string): string =>
    features.applyNamingPolicy ? features.applyNamingPolicy(options.namingPolicy, name) : name;
  const keyOf = ({ key, followsNamingPolicy }: Member): MemberKey =>
    followsNamingPolicy ? keyFor(key as string) : key;
  const initial = once(() => initialInstance(contract));

  const slots = members.map((member, index) =>
    blaming(contract.class, member.name, () =>
      slotOf(member, keyOf(member), index, contract, initial, resolver, features),
    ),
  );
  const byKey = keyTable(contract, slots);
  const hiddenKeys = [
    ...contract.hiddenKeys,
    ...[...contract.hidden].map((name) => contract.hints.exposedName(contract.class, name) ?? keyFor(name)),
  ];
  const otherKeys = contract.members.flatMap((member) => [keyOf(member), ...member.aliases]);
  return {
    contract,
    options,
    version: old?.version ?? contract.version,
    isDraft: old?.isDraft ?? false,
    slots,
    written: writtenSlots(contract, slots),
    byKey,
    dropped: new Set([...contract.retiredKeys, ...otherKeys, ...hiddenKeys, ...(old ? [old.versionKey] : [])]),
    features,
  };
}

/** A member of every version that may stay undefined, is written and read, and has no type. */
export function plainMember(name: string, key: MemberKey): Member {
  const type = resolveType(UNDECLARED);
  const flags = { followsNamingPolicy: false, isNullable: false, isOptional: true, isWritten: true, isRead: true };
  return { name, key, aliases: [], type, since: 1, until: Infinity, ...flags };
}

/** No resolver may change how the version is stored. */
const VERSION_PLAN = /* @__PURE__ */ new Plan<unknown>(/* @__PURE__ */ integerFormatter('safeInt'), {
  kind: 'safeInt',
  inline: { min: 0, max: Number.MAX_SAFE_INTEGER },
});

function constantMember(key: MemberKey, value: unknown, formatter: Plan): Member {
  return { ...plainMember(CONSTANT_NAME, key), formatter, access: { get: () => value, set: () => undefined } };
}

function slotOf(
  member: Member,
  key: MemberKey,
  index: number,
  contract: Contract,
  initial: () => object | undefined,
  resolver: ResolverContext,
  features: Features,
): Slot {
  const { name, maxLength } = member;
  const isConstant = name === CONSTANT_NAME;
  const initialValue = once(() => attempt(() => getMember(member, initial()!)));
  const plan = features.memberPlan(member, resolver, contract, initialValue);
  const isPartial = contract.isPartial && !member.isWhole;
  // Left out, undefined would come back as the initializer, unless the class is partial.
  const isLeftOut = member.keepsUndefined && (isPartial || contract.isShape || initialValue() === undefined);
  // One literal gives all slots one hidden class in V8, which a spread would not. The plain formatters need that.
  const slot: Slot = {
    member: nonNilPlan(plan).kind === 'ignored' ? { ...member, isRead: false } : member,
    key,
    index,
    step: stepTo(isConstant ? key : name),
    plan,
    formatter: maxLength === undefined ? plan : features.lengthLimited!(plan, maxLength),
    mayBeOmitted: !isConstant && !member.isTag && !contract.isPartial && !contract.isShape,
    toStored: isLeftOut ? (instance) => getMember(member, instance) : undefined,
  };
  return transformingOf(contract)?.slot(slot, contract, initialValue) ?? slot;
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

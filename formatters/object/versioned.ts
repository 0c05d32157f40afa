import { ContractError, VersionError } from '../../core/errors';
import { blaming, contractOf, hasContract } from '../../core/model/contract';
import type { Contract } from '../../core/model/contract-types';
import type { MemberKey } from '../../core/model/declarations';
import { exactly } from '../../core/model/descriptors';
import type { Formatter, ResolverContext } from '../../core/model/formatter';
import { type MigrationStep, migrationSteps } from '../../core/model/migration-steps';
import { peekMember } from '../../core/wire/look-ahead';
import type { MessagePackReader } from '../../core/wire/reader';
import type { Plan } from '../plan';
import { planOf } from '../plan-of';
import { refuseIdleTransforms } from '../strict';
import { emptyInstance } from './construction';
import { layoutOf } from './layout';
import { CONSTANT_NAME, type Layout } from './layout-types';
import { getMember, initialInstance } from './member-values';
import { clearNewMembers, completeDraft, migrateInPlaceOf, moveMembers, toInstance } from './migration-results';
import { objectPlan } from './object';
import { readVersion } from './stored-version';
import { ARRAY_CURE } from './unknown-members';

type Read = Formatter['deserialize'];

interface LinkedStep extends MigrationStep {
  readonly read: Read;
  /** Undefined where the old version is not a class with keys. */
  readonly layout: Layout | undefined;
}

type View = (contract: Contract) => Contract;

/**
 * The plan of a class with `@MessagePackObject`: it writes the current version, and reads that and all before.
 * A caller that has changed `contract` gives as `view` the same change for the old classes.
 */
export function versionedPlan(contract: Contract, resolver: ResolverContext, view: View = (same) => same): Plan {
  const steps = migrationSteps(contract).map((step, index) =>
    blaming(contract.class, `@Migrate(${index + 1})`, () => linkStep(contract, step, index + 1, resolver, view)),
  );
  const layout = layoutOf(contract, resolver);
  const current = objectPlan(layout, resolver);
  const { versionKey, isMap, allowsIntKeyMap } = contract;
  if (versionKey === undefined) return current;
  const readers = steps.map((_, index) => migratingReader(layout, steps, index + 1));
  const versionAt = (reader: MessagePackReader): number => readVersion(reader, contract);
  const deserialize: Read = (reader, context) => {
    const version = peekMember(reader, versionKey, versionAt, isMap || allowsIntKeyMap) ?? 1;
    // Nerdbank may have left the version out as a default, so such a map is not taken for old data.
    if (allowsIntKeyMap && !contract.isPartial && version !== contract.version && reader.peekType() === 'map') {
      throw new VersionError(
        `only version ${contract.version} of ${contract.name} can be read from a map. ${ARRAY_CURE}`,
      );
    }
    return version > readers.length ? current.deserialize(reader, context) : readers[version - 1]!(reader, context);
  };
  return current.wrappedIn(
    { deserialize },
    { mayGiveAnything: current.mayGiveAnything || steps.some(({ migrate }) => migrate) },
  );
}

function linkStep(
  contract: Contract,
  step: MigrationStep,
  from: number,
  resolver: ResolverContext,
  view: View,
): LinkedStep {
  const { type } = step;
  const isDraft = type.kind === 'class' && type.class === contract.class;
  if (type.kind === 'class' && (isDraft || isStoredByKeys(type.class, resolver))) {
    const old = view(contractOf(type.class, contract.hints));
    if (resolver.options.strict) refuseIdleTransforms(old);
    const versionKey = contract.versionKey!;
    const layout = layoutOf(old, resolver, { version: Math.min(from, old.version), versionKey, isDraft });
    if (from > 1) checkVersionKeyStayed(old, versionKey);
    else if (!isDraft) checkVersionKeyIsFree(layout, versionKey);
    const plan = objectPlan(layout, resolver);
    return { ...step, layout, read: (reader, context) => plan.deserialize(reader, context) };
  }
  const plan = planOf(type, resolver);
  // The class that migrates has numbered the value already.
  return {
    ...step,
    layout: undefined,
    read: (reader, context) => (plan.withoutId ?? plan).deserialize(reader, context),
  };
}

function migratingReader(current: Layout, steps: readonly LinkedStep[], from: number): Read {
  // A draft is the instance already, and a factory cannot make one before its members are known.
  const mayLeadBack =
    current.options.preserveReferences && !steps[from - 1]!.layout?.isDraft && !current.contract.factory;
  return (reader, context) => {
    const successor = mayLeadBack ? { instance: emptyInstance(current.contract), isReferredTo: false } : undefined;
    if (successor) reader.watcher?.expect(successor);
    const { read, layout } = steps[from - 1]!;
    let value = read(reader, context);
    if (layout?.isDraft && current.contract.isPartial) clearNewMembers(current, layout, value as object);
    for (let version = from; version <= steps.length; version++) {
      const { migrate, replaced } = steps[version - 1]!;
      if (!migrate) continue;
      const next = version < steps.length ? steps[version]!.layout : current;
      value = replaced
        ? migrateInPlaceOf(replaced, migrate, value as object, version, current.contract.hints)
        : migrate(value as never);
      if (next) value = toInstance(value, next, version, context);
    }
    if (successor?.isReferredTo) value = moveMembers(current, value as object, successor.instance);
    return completeDraft(current, value as object);
  };
}

function isStoredByKeys(target: Contract['class'], resolver: ResolverContext): boolean {
  try {
    const { layout } = planOf(exactly(target), resolver);
    return layout !== undefined && !layout.open;
  } catch (error) {
    // An old class is read at one version only, so it need not have migrations of its own.
    if (error instanceof ContractError && hasContract(target)) return true;
    throw error;
  }
}

/** Data whose version is not found would be taken for version 1. */
function checkVersionKeyStayed(old: Contract, versionKey: MemberKey): void {
  if ((old.versionKey ?? versionKey) === versionKey && old.isMap === (typeof versionKey === 'string')) return;
  throw new ContractError(
    `${old.name} does not store its version at key ${JSON.stringify(versionKey)}. Keep one versionKey from version 2 on`,
  );
}

/** Data from before versions would have that member's value taken for its version. */
function checkVersionKeyIsFree({ contract, byKey }: Layout, versionKey: MemberKey): void {
  const member = byKey.get(versionKey)?.member;
  if (!member || member.name === CONSTANT_NAME) return;
  const initial = initialInstance(contract);
  if (!initial || getMember(member, initial) !== 1) {
    throw new ContractError(
      `${contract.name}.${member.name} has the key of the version. Use a versionKey that was never in use`,
    );
  }
}

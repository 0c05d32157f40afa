import { ContractError } from '../errors';
import { contractOf, hasContract } from './contract';
import type { Contract } from './contract-types';
import { declarationsOf, type MigrationDeclaration } from './declarations';
import type { Hints } from './hints';
import { resolveType } from './resolve-type';
import type { Type } from './types';

/** How data of one old version takes its next step. */
export interface MigrationStep {
  /** What data of this version is read as. */
  readonly type: Type;
  /** Undefined where `since` and `until` say all that changed. */
  readonly migrate: ((old: never) => unknown) | undefined;
  /** The function that a base has for the same step, if the class has its own in its place. */
  readonly replaced?: MigrationStep['migrate'];
}

/** The steps from version 1, 2 and so on. One that nothing declares is undefined. */
export function declaredSteps(contract: Contract): (MigrationStep | undefined)[] {
  const steps: (MigrationStep | undefined)[] = [];
  const self = resolveType(contract.class);
  let type = self;
  for (let from = contract.version - 1; from >= 1; from--) {
    const [migration, ofBase] = migrationsFrom(self, from);
    const replaced = migration?.type || ofBase?.type ? undefined : ofBase?.migrate;
    // A base's step from an old class gives a base, without this class's members.
    const isUsable = migration && (!migration.type || contract.migrations.includes(migration));
    if (isUsable) type = migration.type ? resolveType(migration.type) : self;
    // Where a function was needed for the step, `since` and `until` do not say all.
    const isImplied =
      !migration && migrationsFrom(type, from).length === 0 && hasBoundary(type, from + 1, contract.hints);
    steps.unshift(isUsable || isImplied ? { type, migrate: migration?.migrate, replaced } : undefined);
  }
  return steps;
}

/** @throws ContractError if a step is missing, doubled or out of range. */
export function migrationSteps(contract: Contract): MigrationStep[] {
  const { migrations, version, name: path } = contract;
  migrations.forEach(({ from }, index) => {
    if (!Number.isInteger(from) || from < 1 || from >= version) {
      throw new ContractError(`@Migrate(${from}) is not from an earlier version than ${version}. Raise version`, {
        path,
      });
    }
    if (migrations.findIndex((other) => other.from === from) < index) {
      throw new ContractError(`@Migrate(${from}) is declared twice. Keep one`, { path });
    }
  });
  return declaredSteps(contract).map((step, index) => {
    if (step) return step;
    const from = index + 1;
    throw new ContractError(`nothing leads from version ${from} to ${from + 1}. Add @Migrate(${from}, …)`, { path });
  });
}

/** The steps from a version: the class's own, and then those of its bases, the nearest first. */
function migrationsFrom(type: Type, version: number): MigrationDeclaration[] {
  if (type.kind !== 'class') return [];
  return declarationsOf(type.class)
    .flatMap(({ migrations }) => migrations)
    .filter(({ from }) => from === version)
    .reverse();
}

function hasBoundary(type: Type, version: number, hints: Hints): boolean {
  if (type.kind !== 'class' || !hasContract(type.class)) return false;
  return contractOf(type.class, hints).members.some(({ since, until }) => since === version || until === version);
}

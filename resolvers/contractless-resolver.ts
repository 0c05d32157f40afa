import { ContractError } from '../core/errors';
import { factoryContractOf, openContractOf } from '../core/model/contract';
import { declarationsOf } from '../core/model/declarations';
import type { Resolver } from '../core/model/formatter';
import type { Class } from '../core/model/types';
import { contractlessPlan } from '../formatters/contractless/contractless';
import { extendsBuiltIn } from '../formatters/object/unseen-state';
import { versionedPlan } from '../formatters/object/versioned';
import { hintsFor } from './transformer-hints';

/** Writes an undecorated class as a map of its own properties, and heeds class-transformer's decorators. */
export const ContractlessResolver: Resolver = {
  getFormatter(type, context) {
    if (type.kind !== 'class' || extendsBuiltIn(type.class)) return undefined;
    const declarations = declarationsOf(type.class);
    // Keys without @MessagePackObject are a slip, and a map of names would hide it.
    if (declarations.some(({ members }) => members.some(({ isCarried }) => !isCarried))) return undefined;
    if (declarations.some(({ factory }) => factory))
      return versionedPlan(factoryContractOf(type.class, hintsFor(context.options)), context);
    if ((declarations.findLast(({ options }) => options?.version)?.options?.version ?? 1) > 1)
      throw inheritsVersion(type.class);
    return contractlessPlan(openContractOf(type.class, hintsFor(context.options)), context);
  },
};

function inheritsVersion({ name }: Class): ContractError {
  const cure = 'Add @MessagePackObject() to it, or @MessagePackObject({ version: 1 }) if its data needs no migration';
  return new ContractError(`its base has versions, and without a contract it would skip their migrations. ${cure}`, {
    path: name,
  });
}

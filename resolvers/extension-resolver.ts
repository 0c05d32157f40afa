import { ContractError } from '../core/errors';
import type { Resolver } from '../core/model/formatter';
import type { ResolvedOptions } from '../core/model/options';
import { resolveType } from '../core/model/resolve-type';
import { TIMESTAMP_CODE } from '../core/wire/timestamp';
import { extensionPlan } from '../formatters/extension';

/** Handles the classes in the `extensions` option. A serializer puts it before its chain. */
export const ExtensionResolver: Resolver = {
  getFormatter(type, { options }) {
    const extension = options.extensions.find((candidate) => resolveType(candidate.class) === type);
    return extension && extensionPlan(extension);
  },
};

/** @throws ContractError for a code that is out of range or has two owners. */
export function checkExtensionCodes({ extensions, extensionCodes, preserveReferences }: ResolvedOptions): void {
  const ours = Object.entries(extensionCodes).filter(([name]) => name !== 'reference' || preserveReferences) as [
    string,
    number,
  ][];
  const owners = new Map([[TIMESTAMP_CODE, 'the timestamp']]);
  for (const [owner, code] of [...ours, ...extensions.map(({ class: target, code }) => [target.name, code] as const)]) {
    if (code !== (code << 24) >> 24)
      throw new ContractError(`the ext code of ${owner} must be an integer from -128 to 127`);
    if (owners.has(code)) {
      throw new ContractError(
        `${owner} and ${owners.get(code)} both have ext code ${code}. Change one; extensionCodes moves ours`,
      );
    }
    owners.set(code, owner);
  }
  const repeated = extensions.find(
    (entry, index) => extensions.findIndex((other) => other.class === entry.class) < index,
  );
  if (repeated) throw new ContractError(`${repeated.class.name} has two ext codes. Keep one`);
}

import { ContractError } from '../../core/errors';
import { exactly } from '../../core/model/descriptors';
import { enumMembers } from '../../core/model/enum-members';
import type { ResolverContext } from '../../core/model/formatter';
import { typeName } from '../../core/model/resolve-type';
import type { Type } from '../../core/model/types';
import { classOf, entryOf, isArray, isExactly, isPlainObject } from '../../core/values';
import { kindNamed } from '../kinds';
import { isCustom, type Plan, plansIn } from '../plan';
import { planOf } from '../plan-of';
import { canStandFor, holdsAnything } from './compatibility';

interface Entry {
  readonly id: number;
  readonly type: Type;
  /** True while the value is being written, when a reference to it makes a cycle. */
  isOpen: boolean;
}

/** The values of one message that have been written. */
export class WrittenReferences {
  private readonly entries = new Map<unknown, Entry>();
  /** The same text may be a string in one place and a .NET Uri or Version in another. */
  private readonly customTexts = new Map<Type, Map<unknown, Entry>>();
  count = 0;
  /** A reader that has no types would count the later ids in another way. */
  needsTypesAfter = Infinity;

  /** Call before writing an instance whose place has no declared type. */
  meetUndeclared(plan: Plan): void {
    if (this.needsTypesAfter === Infinity && !isCountedAsPlainData(plan)) this.needsTypesAfter = this.count;
  }

  /** Takes the next id. A value that cannot be shared is given as undefined. */
  open(value: unknown, type: Type): Entry {
    const entry = { id: this.count++, type, isOpen: true };
    const entries = this.tableOf(value, type);
    if (value !== undefined && !entries.has(value)) entries.set(value, entry);
    return entry;
  }

  /** @throws ContractError if a reader could not follow the reference. */
  find(value: unknown, type: Type, resolver: ResolverContext): number | undefined {
    const entry = this.tableOf(value, type).get(value);
    if (!entry) return undefined;
    if (!canStandFor(value, entry.type, type)) {
      if (typeof value === 'string') return undefined;
      throw new ContractError(`is shared as ${typeName(entry.type)} and as ${typeName(type)}. Give both the same type`);
    }
    if (entry.isOpen && !existsBeforeItsContents(value as object, entry.type, resolver)) {
      throw new ContractError(
        'closes a cycle through a value that is built from its contents, so it could not be read',
      );
    }
    return entry.id;
  }

  private tableOf(value: unknown, type: Type): Map<unknown, Entry> {
    if (type.kind !== 'custom' || typeof value !== 'string') return this.entries;
    return entryOf(this.customTexts, type, () => new Map());
  }
}

function existsBeforeItsContents(value: object, type: Type, resolver: ResolverContext): boolean {
  // Untyped reading takes a map for a plain object until it meets a key that is not a string.
  if (isExactly(value, Map) && holdsAnything(type)) return typeof value.keys().next().value !== 'string';
  const isCollection = isArray(value) || isPlainObject(value) || isExactly(value, Map) || isExactly(value, Set);
  const plan = planOf(isCollection ? type : exactly(classOf(value)), resolver);
  return !isCustom(plan) && plan.kind !== 'extension' && !plan.layout?.contract.factory;
}

const countedAsPlainData = new WeakMap<Plan, boolean>();

/** Reading with no type gives an id to every str, bin, array and map, and to nothing else. */
function isCountedAsPlainData(root: Plan): boolean {
  const countsAlike = ({ kind, type, layout, takesId }: Plan): boolean => {
    if (layout) return !layout.contract.isMap && !layout.contract.isPartial;
    if (type?.kind === 'enum')
      return kind === 'enum' && enumMembers(type.values).every(([, value]) => typeof value === 'number');
    const { wire, container } = kindNamed(kind) ?? {};
    if (wire === undefined) return container !== undefined || kind === 'any' || kind === 'undeclared';
    return (takesId ? ['str', 'bin'] : ['bool', 'int', 'float', 'date', 'timestamp']).includes(wire as string);
  };
  return entryOf(countedAsPlainData, root, () => plansIn(root).every(countsAlike));
}

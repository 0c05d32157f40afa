import { ContractError } from '../../core/errors';
import { exactly } from '../../core/model/descriptors';
import type { ResolverContext } from '../../core/model/formatter';
import { typeName } from '../../core/model/resolve-type';
import type { Type } from '../../core/model/types';
import { classOf, isArray, isExactly, isPlainObject } from '../../core/values';
import { shapeOf } from '../traits';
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
  private count = 0;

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
    if (!this.customTexts.has(type)) this.customTexts.set(type, new Map());
    return this.customTexts.get(type)!;
  }
}

function existsBeforeItsContents(value: object, type: Type, resolver: ResolverContext): boolean {
  // Untyped reading takes a map for a plain object until it meets a key that is not a string.
  if (isExactly(value, Map) && holdsAnything(type)) return typeof value.keys().next().value !== 'string';
  const isCollection = isArray(value) || isPlainObject(value) || isExactly(value, Map) || isExactly(value, Set);
  const shape = shapeOf(resolver.getFormatter(isCollection ? type : exactly(classOf(value))));
  if (shape.kind === 'object') return shape.layout.contract.factory === undefined;
  return !['opaque', 'surrogate', 'extension'].includes(shape.kind);
}

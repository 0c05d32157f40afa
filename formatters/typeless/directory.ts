import { t } from '../../core/model/descriptors';
import type { ResolverContext } from '../../core/model/formatter';
import type { Plan } from '../plan';
import { planOf } from '../plan-of';
import { DICTIONARY, HASH_SET, systemType } from './builtin-names';
import { collectionFormatter, formatterNamed, type Vocabulary } from './collection-names';
import { LONGEST_PARSED_NAME, TypeNames, withoutAssemblies, withoutAssemblyDetails } from './type-names';

const CACHED_NAMES = 256;

/** The registered classes, .NET's primitives, and the collections of both. */
export class Directory extends TypeNames implements Vocabulary {
  private readonly cache = new Map<string, Plan>();

  constructor(protected readonly resolver: ResolverContext) {
    super(resolver.options);
  }

  /** The formatter of the value that follows the name, or undefined if a part of the name is unknown. */
  formatterOf(name: string | number): Plan | undefined {
    const target = this.classNamed(name);
    if (target) return planOf(target, this.resolver);
    if (typeof name === 'number' || name.length > LONGEST_PARSED_NAME) return undefined;
    const formatter = this.cache.get(name) ?? formatterNamed(name, this);
    if (this.cache.size === CACHED_NAMES) this.cache.clear();
    if (formatter) this.cache.set(name, formatter);
    return formatter;
  }

  named(name: string): Plan | undefined {
    const target = this.classNamed(name);
    // What we write ourselves is read by the same formatter, which numbers references alike.
    const ours = [DICTIONARY, HASH_SET].find((builtin) => builtin.name === withoutAssemblyDetails(name));
    const type = target ?? ours?.type;
    const found = type ? t.nullable(type) : systemType(withoutAssemblies(name));
    return found && planOf(found, this.resolver);
  }

  protected override forget(): void {
    super.forget();
    this.cache.clear();
  }

  generic(definition: string, args: Plan[]): Plan | undefined {
    return collectionFormatter(definition, args);
  }
}

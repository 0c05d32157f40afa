// Which classes typeless data may name, and what it calls them.
import { ContractError } from '../../core/errors';
import { isRetired, namedClasses, ownDeclaration, retirements } from '../../core/model/declarations';
import type { ResolvedOptions } from '../../core/model/options';
import { resolveType } from '../../core/model/resolve-type';
import type { Class } from '../../core/model/types';
import { originalOf } from '../../core/stand-ins';
import { quote } from '../../core/values';
import { extendsBuiltIn, surrogateAdvice } from '../object/unseen-state';
import { reloadAdvice, retiredInstance } from '../reloading';

/** No real name is longer, and one that is gets no further than a look-up. */
export const LONGEST_PARSED_NAME = 8192;

const OWN_NAMES = 'Give each its own, as in knownTypes: { A: One, B: Other }';

/** .NET adds these to a name, and they change with every release of an assembly. */
const ASSEMBLY_DETAILS = /, ?(?:Version|Culture|PublicKeyToken)=[^,\]]*/g;
/** An assembly's name, which ends a type's name or a generic argument. */
const ASSEMBLY = /, ?[^,[\]]+(?=]|$)/g;

/** The name as it is matched. The core library is mscorlib on .NET Framework, Mono and Unity. */
export function withoutAssemblyDetails(name: string): string {
  return name.replace(ASSEMBLY_DETAILS, '').replaceAll(', mscorlib', ', System.Private.CoreLib');
}

export function withoutAssemblies(name: string): string {
  return withoutAssemblyDetails(name).replace(ASSEMBLY, '');
}

/** What is registered under the name, or else under the name without its assemblies. */
export function lookUp<T>(table: ReadonlyMap<string, T>, name: string): T | undefined {
  if (name.length > LONGEST_PARSED_NAME) return table.get(name);
  return table.get(name) ?? table.get(withoutAssemblyDetails(name)) ?? table.get(withoutAssemblies(name));
}

export class TypeNames {
  private readonly ids: ReadonlyMap<Class, number>;
  private readonly knownNames: ReadonlyMap<Class, string>;
  private readonly known = new Map<string, Class[]>();
  private readonly declared = new Map<string, Class[]>();
  private declaredCount = 0;
  private retirements = retirements();

  constructor(private readonly options: ResolvedOptions) {
    const { knownTypes, typeIds } = options;
    const listed: [string, Class][] = Array.isArray(knownTypes)
      ? (knownTypes as Class[]).map((target) => [declaredName(target) ?? target.name, target])
      : Object.entries(knownTypes as Record<string, Class>);
    const given = listed.map(([name, target]) => [name, originalOf(target)] as const);
    // Of several names for one class, the first is written.
    this.knownNames = new Map(given.map(([name, target]) => [target, name] as const).reverse());
    for (const [name, target] of given) register(this.known, [name], target);
    // A name that is given for one class is not disputed by another that only declares it.
    const taken = new Set(this.known.keys());
    const isFree = (name: string): boolean => !taken.has(withoutAssemblyDetails(name));
    for (const [, target] of given) register(this.known, declaredNames(target).filter(isFree), target);
    this.ids = new Map(Object.entries(typeIds).map(([id, target]) => [originalOf(target), Number(id)]));
  }

  /** @throws ContractError if the class is not registered, or its name would read as another. */
  nameOf(target: Class): string | number {
    const name = this.ids.get(target) ?? this.knownNames.get(target) ?? declaredName(target);
    if (name !== undefined && this.classNamed(name) === target) return name;
    if (isRetired(target)) throw retiredInstance(target);
    if (name !== undefined)
      throw new ContractError(`${target.name} shares its type name with another class. ${OWN_NAMES}`);
    throw new ContractError(
      `${target.name} has no type name. Use @MessagePackObject({ typeName }), or the knownTypes option${extendsBuiltIn(target) ? `, and give it ${surrogateAdvice(target)}` : ''}`,
    );
  }

  /** @throws ContractError if two classes have the name. */
  classNamed(name: string | number): Class | undefined {
    if (typeof name === 'number') return originalOf(this.options.typeIds[name]);
    if (this.retirements !== retirements()) this.forget();
    for (const target of namedClasses.slice(this.declaredCount))
      if (!isRetired(target)) register(this.declared, declaredNames(target), target);
    this.declaredCount = namedClasses.length;
    const candidates = lookUp(this.known, name) ?? lookUp(this.declared, name) ?? [];
    // The old versions of a class often still carry its name.
    const current =
      candidates.length > 1
        ? candidates.filter((old) => !candidates.some((other) => migratesFrom(other, old)))
        : candidates;
    if (current.length > 1) {
      throw new ContractError(
        `${current.length} classes have the type name ${quote(name, 200)}. ${OWN_NAMES}${reloadAdvice(current)}`,
      );
    }
    return current[0];
  }

  /** Drops what was learned from classes, since one has been unregistered. */
  protected forget(): void {
    this.declared.clear();
    this.declaredCount = 0;
    this.retirements = retirements();
  }
}

function declaredName(target: Class): string | undefined {
  return ownDeclaration(target)?.options?.typeName;
}

function declaredNames(target: Class): string[] {
  const { typeName, aliases = [] } = ownDeclaration(target)?.options ?? {};
  return typeName === undefined ? [] : [typeName, ...aliases];
}

function register(table: Map<string, Class[]>, names: readonly string[], target: Class): void {
  for (const name of names.map(withoutAssemblyDetails)) table.set(name, [...new Set(table.get(name)).add(target)]);
}

function migratesFrom(target: Class, old: Class): boolean {
  return (
    target !== old &&
    (ownDeclaration(target)?.migrations ?? []).some(({ type }) => type && resolveType(type) === resolveType(old))
  );
}

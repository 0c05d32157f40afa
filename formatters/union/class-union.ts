import { hasContract } from '../../core/model/contract';
import { isRetired, ownDeclaration, retirements } from '../../core/model/declarations';
import { exactly } from '../../core/model/descriptors';
import type { ResolverContext } from '../../core/model/formatter';
import { resolveClass, resolveType } from '../../core/model/resolve-type';
import type { Class, Type, TypeRef, UnionTag } from '../../core/model/types';
import { classOf, isObject, wrongValue } from '../../core/values';
import { planOf } from '../plan-of';
import { retiredInstance } from '../reloading';
import type { Case, UnionModel } from './union';

/** The union of a base class: its `@Union` and `@UnionCase` cases, and `added` ones. */
export function classUnion(
  base: Class,
  added: readonly (readonly [UnionTag, TypeRef])[],
  resolver: ResolverContext,
): UnionModel {
  const { name } = base;
  const self = resolveType(exactly(base));
  let cases: Case[] = [];
  let stamp = -1;

  function toCase([tag, reference]: readonly [UnionTag, TypeRef]): Case {
    const subclass = resolveClass(reference);
    return [tag, subclass === base ? self : resolveType(subclass)];
  }

  function currentCases(): Case[] {
    const declared = ownDeclaration(base)?.unionCases ?? [];
    // Both numbers only grow.
    if (declared.length + retirements() !== stamp) {
      cases = [...declared.filter(([, subclass]) => !isRetired(resolveClass(subclass))), ...added].map(toCase);
      if (hasContract(base) && !cases.some(([, type]) => type === self)) cases.push([null, self]);
      stamp = declared.length + retirements();
    }
    return cases;
  }

  return {
    name,
    cases: currentCases,
    keyOf: (value): unknown => (isObject(value) ? Object.getPrototypeOf(value) : undefined),
    caseOf(value) {
      const target = isObject(value) ? classOf(value) : undefined;
      const found = target && caseOfClass(currentCases(), target, resolver);
      if (found) return found;
      if (target && isRetired(target)) throw retiredInstance(target);
      const cure = value instanceof base ? `Add @Union(tag, () => ${target!.name}) to ${name}` : '';
      throw wrongValue(`a case of ${name}`, value, cure);
    },
  };
}

/** The case that is the class itself, or else a nested union that has it. */
export function caseOfClass(
  cases: readonly Case[],
  target: Class,
  resolver: ResolverContext,
  visited = new Set<Type>(),
): Case | undefined {
  return (
    cases.find(([, type]) => type.kind === 'class' && type.class === target) ??
    cases.find(([, type]) => {
      const { union } = planOf(type, resolver);
      const isNew = visited.size < visited.add(type).size;
      return isNew && union && caseOfClass(union.cases(), target, resolver, visited);
    })
  );
}

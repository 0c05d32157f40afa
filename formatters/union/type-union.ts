import { ContractError } from '../../core/errors';
import type { ResolverContext } from '../../core/model/formatter';
import { typeName } from '../../core/model/resolve-type';
import type { TypeOfKind } from '../../core/model/types';
import { className, classOf, isBytes, isObject, isPlainObject, wrongValue } from '../../core/values';
import { ANYTHING } from '../kind';
import { valuesHeldBy } from '../kinds';
import { caseOfClass } from './class-union';
import type { Case, UnionModel } from './union';

/** The model of `t.union`. A value picks its case by its class, or else by its kind in JavaScript. */
export function typeUnion(union: TypeOfKind<'union'>, resolver: ResolverContext, name = typeName(union)): UnionModel {
  const { cases } = union;
  const byKind = new Map<unknown, Case>();
  for (const candidate of cases) {
    for (const kind of valuesHeldBy(candidate[1])) {
      const rival = byKind.get(kind) ?? candidate;
      if (rival[1] !== candidate[1]) {
        throw new ContractError(
          `no value shows whether it is ${typeName(rival[1])} or ${typeName(candidate[1])}. Wrap one in a class`,
        );
      }
      byKind.set(kind, rival);
    }
  }
  return {
    name,
    cases: () => cases,
    keyOf: (value): unknown => (isObject(value) ? Object.getPrototypeOf(value) : kindOf(value)),
    caseOf(value) {
      const target = isObject(value) ? classOf(value) : undefined;
      const found =
        (target && (byKind.get(target) ?? caseOfClass(cases, target, resolver))) ??
        byKind.get(kindOf(value)) ??
        byKind.get(ANYTHING);
      if (!found) throw wrongValue(`a case of ${name}`, value);
      return found;
    },
  };
}

function kindOf(value: unknown): string {
  if (!isObject(value)) return value === null ? 'undefined' : typeof value;
  return isBytes(value) ? 'Uint8Array' : isPlainObject(value) ? 'Object' : className(value);
}

// What `strict` refuses in values of any type. The checks of a class's members are beside its writer.
import { ContractError } from '../core/errors';
import type { Contract } from '../core/model/contract-types';
import { declarationsOf, lineageOf } from '../core/model/declarations';
import type { Formatter, ResolverContext } from '../core/model/formatter';
import { hasTransform } from '../core/model/transformed-members';
import type { Type } from '../core/model/types';
import { attempt, className, classOf, isBytes, isObject, isPlainObject } from '../core/values';
import { isCustom, isNullable, type Plan } from './plan';
import { planOf } from './plan-of';
import { holdsAnything } from './references/compatibility';

export function withStrictChecks(plan: Plan, type: Type): Plan {
  if (plan.layout) refuseIdleTransforms(plan.layout.contract, plan.layout.open !== undefined);
  const isPlainData = holdsAnything(type) && !isCustom(plan);
  const nil = isNullable(plan) ? (plan.kind === 'nullable' ? null : undefined) : null;
  if (!isPlainData && !isNullable(plan) && plan.kind !== 'bytes') return plan;
  const serialize: Formatter['serialize'] = (writer, value, context) => {
    if (value == null && value !== nil && plan.kind !== 'bytes') {
      throw new ContractError(
        `is ${String(value)}, and would come back as ${String(nil)}. Give it ${String(nil)}, or declare it as just t.${value === null ? 'nullable' : 'optional'}(…)`,
      );
    }
    if (isObject(value) && !isNullable(plan)) checkObject(value);
    plan.serialize(writer, value, context);
  };
  return plan.wrappedIn({ serialize }, isNullable(plan) ? { writesOneNil: true } : { inline: plan.inline });
}

function checkObject(value: object): void {
  if (isBytes(value) && className(value) === 'Buffer') {
    throw new ContractError('is a Buffer, and would come back as a Uint8Array. Declare it as Buffer');
  }
  if (isPlainObject(value) && Object.getOwnPropertySymbols({ ...value }).length > 0) {
    throw new ContractError('has a symbol key, which would be lost. Use a string');
  }
}

/** With no type given, an instance is written as its own class, and so without the tag that its union would add. */
export function refuseUntaggedCase(value: object, resolver: ResolverContext): void {
  const target = classOf(value)!;
  const union = lineageOf(target).find((base) => attempt(() => planOf(base, resolver).union));
  if (!union || union === target) return;
  const reason = `is a case of ${union.name}, and with no type is written without its tag. Give the type: ${union.name}, or its own class`;
  throw new ContractError(reason, { path: className(value) });
}

/** Without the option `transform`, one runs only on a contractless property that has no formatter. */
export function refuseIdleTransforms({ class: target, members, hints, name }: Contract, isOpen = false): void {
  if (hints.options) return;
  const names = isOpen
    ? declarationsOf(target).flatMap(({ memberFormatters }) => [...memberFormatters.keys()])
    : members.map((member) => member.name);
  const idle = names.find((each) => hasTransform(target, each, hints));
  if (idle === undefined) return;
  const otherwise = isOpen ? 'give the formatter that type' : 'give @Key the type t.any';
  const cure = `Set the option transform: {}. If it gives another type than the member's, also ${otherwise}`;
  throw new ContractError(
    `its @Transform would not run, since ${isOpen ? 'it has a formatter' : 'the class has keys'}. ${cure}`,
    { path: `${name}.${idle}` },
  );
}

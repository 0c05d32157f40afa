// What `strict` refuses in values of any type. The checks of a class's members are beside its writer.
import { ContractError } from '../core/errors';
import type { Contract } from '../core/model/contract-types';
import type { Formatter } from '../core/model/formatter';
import type { Type } from '../core/model/types';
import { className, isBytes, isObject, isPlainObject } from '../core/values';
import { isCustom, isNullable, type Plan } from './plan';
import { holdsAnything } from './references/compatibility';

export function withStrictChecks(plan: Plan, type: Type): Plan {
  if (plan.layout && !plan.layout.open && !plan.layout.options.transform) refuseIdleTransforms(plan.layout.contract);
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

function refuseIdleTransforms({ class: target, members, hints, name }: Contract): void {
  const idle = members.find(
    (member) => hints.transform(target, member.name, 'write') ?? hints.transform(target, member.name, 'read'),
  );
  if (!idle) return;
  throw new ContractError('its @Transform would not run, since the class has keys. Set the option transform: {}', {
    path: `${name}.${idle.name}`,
  });
}

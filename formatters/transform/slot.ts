// `@Transform` and `@Expose` on a class with keys, which hold once the option `transform` is given.
import { hasSteps } from '../../core/error-path';
import { TypeMismatchError } from '../../core/errors';
import type { Contract } from '../../core/model/contract-types';
import { memberFormatterOf } from '../../core/model/declarations';
import { withoutNil } from '../../core/model/resolve-type';
import { unsetsAbsent } from '../../core/model/transform-options';
import { hasTransform } from '../../core/model/transformed-members';
import { attempt } from '../../core/values';
import { convertedClass, convertingPlan } from '../contractless/lossless-conversions';
import { convertingTransform } from '../contractless/transformed';
import { lengthLimited } from '../length-limit';
import { Ancestors } from '../object/ancestors';
import { CONSTANT_NAME, type Slot } from '../object/layout-types';
import { getMember } from '../object/member-values';
import type { Transforming } from '../object/transforming';
import type { Plan } from '../plan';
import { checkTransformed } from './check';
import { TransformedReader } from './member-reader';

const STORED_TYPE = 'Its @Transform gave that. To store it, give @Key the type t.any';

export const transforming: Transforming = {
  check: checkTransformed,
  slot: transformedSlot,
  reader: (layout, reader, context) => new TransformedReader(layout, reader, context),
  ancestors: (context) => context.perMessage(Ancestors),
};

function transformedSlot(slot: Slot, contract: Contract, initialValue: () => unknown): Slot {
  const { class: target, hints, isPartial, isMap } = contract;
  const { member } = slot;
  const { name, maxLength } = member;
  const options = hints.options!;
  if (name === CONSTANT_NAME || member.isTag || contract.isShape) return slot;
  const isTransformed = hasTransform(target, name, hints);
  const element = memberFormatterOf(target, name) ? undefined : attempt(() => hints.elementType(target, name));
  const isUntyped = isTransformed && withoutNil(member.type).kind === 'undeclared';
  const write = convertingTransform(hints.transform(target, name, 'write'), isUntyped ? element : undefined, 'write');
  const converted = isUntyped ? convertedClass(contract, name, element) : undefined;
  const read = convertingTransform(hints.transform(target, name, 'read'), converted, 'read');
  const converting = member.formatter ? slot.plan : convertingPlan(slot.plan, element, options);
  const plan = write && !member.formatter ? blamingTransform(converting) : converting;
  const isExposed = hints.exposed(target, 'write').includes(name);
  const skipsUndefined = slot.toStored !== undefined || (isMap && options.exposeUnsetFields === false);
  const mayBeAbsent = (): boolean =>
    member.isOptional || member.isNullable || !member.isRead || initialValue() !== undefined;

  const toStored = (instance: object): unknown => {
    const held = getMember(member, instance);
    if (held === undefined && isPartial && !member.isWhole) return undefined;
    const runs = write && (isExposed || held !== undefined || name in instance);
    const value = runs ? write(held, () => instance) : held;
    if (value !== undefined) return value;
    // Nil goes through the usual checks, which refuse what could not be read back.
    return (skipsUndefined || held !== undefined) && mayBeAbsent() ? undefined : null;
  };
  const settlesAbsent = !isPartial && !options.exposeDefaultValues && hints.exposed(target, 'read').includes(name);
  const isAlwaysRead = settlesAbsent && (read !== undefined || unsetsAbsent(options));
  return {
    ...slot,
    plan,
    formatter: maxLength === undefined ? plan : lengthLimited(plan, maxLength),
    mayBeOmitted: slot.mayBeOmitted && !isTransformed,
    toStored: write || skipsUndefined ? toStored : undefined,
    fromStored: read ?? (isAlwaysRead || write ? (value) => value : undefined),
    isAlwaysRead,
    mayBeAbsent,
  };
}

function blamingTransform(plan: Plan): Plan {
  const serialize: Plan['serialize'] = (writer, value, context) => {
    try {
      plan.serialize(writer, value, context);
    } catch (error) {
      const isOwn = error instanceof TypeMismatchError && !hasSteps(error) && value !== null;
      if (isOwn) error.reason = `${error.reason.split('. ')[0]}. ${STORED_TYPE}`;
      throw error;
    }
  };
  return plan.wrappedIn({ serialize });
}

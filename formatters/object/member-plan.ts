import type { Contract, Member } from '../../core/model/contract-types';
import type { ResolverContext } from '../../core/model/formatter';
import { designType } from '../../core/model/hints';
import { hasTransform } from '../../core/model/transformed-members';
import { nullablePlan } from '../nullable';
import { nonNilPlan, type Plan } from '../plan';
import { planOf, toPlan } from '../plan-of';
import { refinedByInitializer } from './by-initializer';
import { CONSTANT_NAME } from './layout-types';

/** The plan of a member's own formatter, or else that of its type, with what its initializer adds. */
export function memberPlan(
  member: Member,
  resolver: ResolverContext,
  { class: target, hints, isPartial }: Contract,
  initialValue: () => unknown,
): Plan {
  const { name, formatter, isNullable, isOptional } = member;
  if (formatter) {
    const takesNil = name !== CONSTANT_NAME && (isNullable || (isOptional && !(isPartial && !member.isWhole)));
    return takesNil ? nullablePlan(toPlan(formatter, name), null) : toPlan(formatter, name);
  }
  const plan = planOf(member.type, resolver);
  const inner = nonNilPlan(plan);
  // The initializer says nothing of what a @Transform stores.
  const stored = hints.options && hasTransform(target, name, hints) ? () => undefined : initialValue;
  const refined = refinedByInitializer(inner, () => designType(target, name), stored, resolver);
  // Under `strict`, a member has its own check of which nil comes back.
  if (refined === inner && !(resolver.options.strict && inner !== plan)) return plan;
  return isNullable || (isOptional && inner !== plan) ? nullablePlan(refined, null) : refined;
}

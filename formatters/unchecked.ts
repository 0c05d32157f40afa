// Only an unchecked formatter knows where its bytes end, so nothing else can pass over them, or over what holds them.
import { ContractError } from '../core/errors';
import type { ResolverContext } from '../core/model/formatter';
import { attempt, entryOf } from '../core/values';
import type { Slot } from './object/layout-types';
import { type Plan, plansIn } from './plan';
import { cannotPassOver, planOf } from './plan-of';

const holders = new WeakMap<Plan, boolean>();

/** A formatter that is checked counts as holding none, since its own check sees to that. */
export function holdsUnchecked(plan: Plan, resolver: ResolverContext): boolean {
  return entryOf(holders, plan, () => reachedFrom(plan, resolver).some(({ isUnchecked }) => isUnchecked));
}

/** @throws ContractError if a feature that finds the end of each value by itself would meet one. */
export function refuseUnchecked(root: { plan: Plan; name: string }, resolver: ResolverContext, feature: string): void {
  if (holdsUnchecked(root.plan, resolver)) throw new ContractError(cannotPassOver(feature), { path: root.name });
}

/** For code that sees every type as it is linked, and so need look only at a type and its members' formatters. */
export function refuseUncheckedInJson(plan: Plan): void {
  const own = plansIn(plan, (inner) => inner === plan || !inner.type);
  if (own.some(({ isUnchecked }) => isUnchecked)) throw new ContractError(cannotPassOver('JSON'));
}

/** @throws ContractError if reading this type would have to skip, or look past, the bytes of an unchecked formatter. */
export function refuseSkipping(root: Plan, resolver: ResolverContext): void {
  if (!holdsUnchecked(root, resolver)) return;
  for (const plan of reachedFrom(root, resolver)) {
    const { kind, union, layout } = plan;
    const refuse = (feature: string, inner = plan): void => {
      if (holdsUnchecked(inner, resolver)) throw new ContractError(cannotPassOver(feature));
    };
    if (layout?.contract.versionKey !== undefined) refuse(`${layout.contract.name}, which has versions,`);
    if (union && !union.envelope && kind !== 'either') refuse('a tag inside a map');
    if (kind === 'oneOrMany') refuse('@Type with no descriptor');
    for (const { member, plan: inner, fromStored } of slotsOf(plan)) {
      if (fromStored) refuse(`the @Transform of ${member.name}`);
      if (member.isWritten && !member.isRead) refuse(`${member.name}, which is written and not read,`, inner);
    }
  }
}

function reachedFrom(root: Plan, resolver: ResolverContext): Plan[] {
  const plans = new Set([root]);
  for (const plan of plans) {
    // A mistake in a type that is linked late is reported where that type is used.
    const late = attempt(() => [
      ...(plan.storedAs ? [plan.storedAs()] : []),
      ...(plan.union?.cases().map(([, type]) => type) ?? []),
    ]);
    const linked = (late ?? []).flatMap((type) => attempt(() => planOf(type, resolver)) ?? []);
    for (const inner of [...plan.children, ...linked, ...slotsOf(plan).map((slot) => slot.plan)]) plans.add(inner);
  }
  return [...plans];
}

function slotsOf({ layout }: Plan): readonly Slot[] {
  const open = layout?.open;
  return open ? open.known.flatMap((name) => attempt(() => open.slotNamed(name)) ?? []) : (layout?.slots ?? []);
}

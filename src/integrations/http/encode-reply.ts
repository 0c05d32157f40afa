// A reply follows `toJSON` in both formats, wherever no key or descriptor says how a value is written.
import { located } from '../../../core/error-path';
import { ContractError } from '../../../core/errors';
import { UNTYPED } from '../../../core/model/descriptors';
import type { Formatter, Resolver, ResolverContext } from '../../../core/model/formatter';
import type { TypeRef } from '../../../core/model/types';
import { entryOf } from '../../../core/values';
import { nonNilPlan, Plan, type PlanKind } from '../../../formatters/plan';
import { FallbackResolver } from '../../../resolvers/fallback-resolver';
import type { JsonForms } from '../../json/forms';
import type { MessagePackSerializer } from '../../serializer/serializer';
import { encodeBody } from './bodies';
import type { Format } from './media-types';
import { ReplyView } from './reply-view';

/** The declared types that a wrapper's `toJSON` may stand for. */
const WRAPPED: readonly PlanKind[] = ['array', 'tuple', 'set', 'map', 'record', 'object', 'variant'];

const writers = new WeakMap<MessagePackSerializer, MessagePackSerializer>();

export function encodeReply(
  value: unknown,
  format: Format,
  type: TypeRef | undefined,
  serializer: MessagePackSerializer,
  form?: keyof JsonForms,
): string | Uint8Array<ArrayBuffer> {
  const view = ReplyView.of(serializer);
  const writer = entryOf(writers, serializer, () =>
    serializer.with({ resolver: following(serializer.options.resolver, view) }),
  );
  const root = writer.engine.roots.ofType(type);
  const { kind, layout } = nonNilPlan(root.plan);
  let shown = value;
  try {
    if (root.plan.type?.kind === 'untyped') shown = view.deep(value);
    else if (WRAPPED.includes(kind) && !layout?.open) shown = view.shallow(value);
  } catch (error) {
    throw located(error, root.name);
  }
  return encodeBody(shown, format, type, writer, form);
}

/** The chain, with `toJSON` followed inside instances too. */
function following(chain: Resolver, view: ReplyView): Resolver {
  return {
    getFormatter(type, context) {
      const isUntyped = type.kind === 'any' || type.kind === 'undeclared' || type.kind === 'typeless';
      const plan =
        chain.getFormatter(type, context) ?? (isUntyped ? FallbackResolver.getFormatter(type, context) : undefined);
      if (!plan || !Plan.is(plan) || type.kind === 'untyped') return plan;
      if (plan.kind === 'record') return showing(plan, view, 'shallow', context);
      if (plan.kind === 'typeless') return showing(plan, view, 'deep', context);
      // The contractless cases of a discriminator are linked inside its plan, and never reach a resolver.
      const isContractless = plan.layout
        ? plan.layout.open !== undefined
        : plan.kind === 'object' && type.kind === 'custom';
      if (isContractless) return showing(plan, view, 'asDeclared', context, UNTYPED);
      return plan.kind === 'any' || plan.kind === 'undeclared' ? showing(plan, view, 'deep', context, UNTYPED) : plan;
    },
  };
}

/** A value that shows something else is written as `shownType`, or failing that by the same plan. */
function showing(
  plan: Plan,
  view: ReplyView,
  how: 'shallow' | 'deep' | 'asDeclared',
  resolver: ResolverContext,
  shownType?: TypeRef,
): Plan {
  const passes = {
    to: plan,
    test: (value: unknown) => !(how === 'shallow' ? view.hasToJson(value) : view.differs(value)),
  };
  const formatter: Partial<Formatter> = {
    serialize(writer, value, context) {
      const shown = view[how](value);
      if (Object.is(shown, value)) return plan.serialize(writer, value, context);
      // The value has taken its reference number by now, and what it shows may need another count of them.
      if (resolver.options.preserveReferences)
        throw new ContractError('has a toJSON, which preserveReferences cannot follow here. Assign what it gives');
      (shownType ? resolver.getFormatter(shownType) : plan).serialize(writer, shown, context);
    },
  };
  return plan.wrappedIn(formatter, { passes });
}

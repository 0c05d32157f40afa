import type { Formatter, FormatterContext, ResolverContext } from '../../core/model/formatter';
import { withoutNil } from '../../core/model/resolve-type';
import type { MessagePackWriter } from '../../core/wire/writer';
import { Plan } from '../plan';
import { holdsAnything } from '../references/compatibility';
import type { SubjectOf } from '../subject';
import { whenHot } from '../when-hot';
import { admission, checkInstance } from './admission';
import { creationOf } from './construction';
import { runsUserCode } from './layout';
import type { Layout } from './layout-types';
import { atMember, getMember } from './member-values';
import { objectReader } from './object-reader';
import { objectWriter } from './object-writer';

/** V8 does not optimize a function much larger than this many members make. */
export const MOST_GENERATED_SLOTS = 256;

/** The plan of one version of a class. */
export function objectPlan(layout: Layout, resolver: ResolverContext): Plan {
  const { class: target, beforeSerialize, afterDeserialize } = layout.contract;
  const admit = admission(layout);
  const plain: Formatter = { serialize: objectWriter(layout, admit), deserialize: objectReader(layout) };
  const subject: SubjectOf = (learns) => {
    const seen = learns ? layout.open?.asSeen(layout) : undefined;
    const properties = layout.open?.listed(seen?.names);
    return { kind: 'object', layout: seen?.layout ?? layout, admit, creation: creationOf(layout), plain, properties };
  };
  // Only plain code runs the transforms of a class with keys, and cuts cycles.
  const isPlain =
    layout.options.transform?.enableCircularCheck === true ||
    layout.slots.some(({ fromStored }) => fromStored) ||
    layout.written.length > MOST_GENERATED_SLOTS;
  const formatter = isPlain ? plain : whenHot(plain, resolver.options, subject);
  const children = layout.slots.map(({ plan }) => plan);
  const plan = new Plan<unknown>(formatter, {
    kind: 'object',
    layout,
    admit,
    subject: isPlain ? undefined : subject,
    children,
    mayGiveAnything: runsUserCode(layout),
  });
  if (beforeSerialize.length + afterDeserialize.length === 0) return plan;
  const serialize: Formatter['serialize'] = (writer, instance, context) => {
    checkInstance(instance, target);
    if (context.purpose === 'trial') return tryMembers(layout, instance, writer, context);
    for (const hook of beforeSerialize) hook(instance);
    plan.serialize(writer, instance, context);
  };
  // The layout tells of the hooks.
  return plan.wrappedIn({ serialize }, { wrapsWriting: false });
}

/** A trial is part of reading, so it runs no hook. It passes the members that a hook may be there to set. */
function tryMembers({ slots }: Layout, instance: object, writer: MessagePackWriter, context: FormatterContext): void {
  const typed = slots.filter(
    ({ member, plan, fromStored }) =>
      member.isWritten &&
      !fromStored &&
      !holdsAnything(withoutNil(plan.type ?? member.type)) &&
      getMember(member, instance) != null,
  );
  writer.writeArrayHeader(typed.length);
  for (const slot of typed)
    atMember(slot, () => slot.formatter.serialize(writer, getMember(slot.member, instance), context));
}

import type { Formatter, FormatterContext } from '../../core/model/formatter';
import { withoutNil } from '../../core/model/resolve-type';
import type { MessagePackWriter } from '../../core/wire/writer';
import type { Plan } from '../plan';
import { holdsAnything } from '../references/compatibility';
import { checkInstance } from './admission';
import type { Layout } from './layout-types';
import { atMember, getMember } from './member-values';

/** Runs a class's hooks before it is written. Those for reading are part of its construction. */
export function withHooks(plan: Plan, layout: Layout): Plan {
  const { class: target, beforeSerialize, afterDeserialize } = layout.contract;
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

import type { Formatter, FormatterContext, ResolverContext } from '../../core/model/formatter';
import { withoutNil } from '../../core/model/resolve-type';
import type { MessagePackWriter } from '../../core/wire/writer';
import { emitObjectReader } from '../codegen/object-reader';
import { emitObjectWriter } from '../codegen/object-writer';
import { Plan } from '../plan';
import { holdsAnything } from '../references/compatibility';
import { type Emitters, whenHot } from '../when-hot';
import { admission, checkInstance } from './admission';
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
  const emitters = (): Emitters => ({
    serialize: layout.options.omitDefaults ? undefined : (source) => emitObjectWriter(source, layout, admit, plain),
    deserialize: (source) => emitObjectReader(source, layout.open?.asSeen(layout).layout ?? layout, plain),
  });
  // Only plain code runs the transforms of a class with keys, and cuts cycles.
  const isPlain =
    layout.options.transform?.enableCircularCheck === true ||
    layout.slots.some(({ fromStored }) => fromStored) ||
    layout.written.length > MOST_GENERATED_SLOTS;
  const formatter = isPlain ? plain : whenHot(plain, resolver.options, emitters);
  const children = layout.slots.map(({ plan }) => plan);
  const plan = new Plan<unknown>(formatter, {
    kind: 'object',
    layout,
    admit,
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

import type { ResolverContext } from '../../core/model/formatter';
import { emitObjectReader } from '../codegen/object-reader';
import { emitObjectWriter } from '../codegen/object-writer';
import { generate, type Source } from '../codegen/source';
import { Plan } from '../plan';
import { checkInstance } from './admission';
import { runsUserCode } from './layout';
import type { Layout } from './layout-types';
import { objectReader } from './object-reader';
import { objectWriter } from './object-writer';

/** V8 does not optimize a function much larger than this many members make. */
const MOST_GENERATED_SLOTS = 256;

/** The plan of one version of a class. */
export function objectPlan(layout: Layout, resolver: ResolverContext): Plan {
  const { class: target, beforeSerialize, afterDeserialize } = layout.contract;
  const emit = (source: Source): string =>
    `${emitObjectWriter(source, layout)}\n${emitObjectReader(source, layout)}\nreturn { serialize, deserialize };`;
  const generated = layout.written.length <= MOST_GENERATED_SLOTS ? generate(resolver, emit) : undefined;
  const formatter = generated ?? { serialize: objectWriter(layout), deserialize: objectReader(layout) };
  const children = layout.slots.map(({ plan }) => plan);
  const plan = new Plan<unknown>(formatter, {
    kind: 'object',
    layout,
    children,
    mayGiveAnything: runsUserCode(layout),
  });
  if (beforeSerialize.length + afterDeserialize.length === 0) return plan;
  return plan.wrappedIn({
    serialize(writer, instance, context) {
      checkInstance(instance, target);
      // A trial is part of reading, so no such hook may run. What the hooks set is not for it to judge either.
      if (context.purpose === 'trial') return writer.writeNil();
      for (const hook of beforeSerialize) hook(instance);
      plan.serialize(writer, instance, context);
    },
  });
}

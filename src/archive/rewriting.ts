// What it takes to read records only to write them again.
import type { Resolver, ResolverContext } from '../../core/model/formatter';
import type { TypeRef } from '../../core/model/types';
import { Plan, plansIn } from '../../formatters/plan';
import type { MessagePackSerializer } from '../serializer/serializer';

/** Refuses the unknown members that it would drop. A contractless class keeps them, as properties. */
export function refusingToDrop(serializer: MessagePackSerializer): MessagePackSerializer {
  const { resolver: inner, unknownMembers } = serializer.options;
  const resolver: Resolver = {
    getFormatter(type, context) {
      const formatter = inner.getFormatter(type, context);
      if (!formatter || !Plan.is(formatter) || !formatter.layout?.open) return formatter;
      const lenient: ResolverContext = {
        options: { ...context.options, unknownMembers },
        getFormatter: (each) => context.getFormatter(each),
      };
      return inner.getFormatter(type, lenient);
    },
  };
  return serializer.with({ resolver, unknownMembers: 'throw' });
}

/** A `@BeforeSerialize` hook may have to change what was read. */
export function unfrozen(serializer: MessagePackSerializer): MessagePackSerializer {
  return serializer.options.freeze ? serializer.with({ freeze: false }) : serializer;
}

/** The name of a class in the type that has a `@BeforeSerialize` hook, which runs again when a record is rewritten. */
export function classWithHook(type: TypeRef, { engine }: MessagePackSerializer): string | undefined {
  const contracts = plansIn(engine.roots.ofType(type).plan).map(({ layout }) => layout?.contract);
  return contracts.find((contract) => contract?.beforeSerialize.length)?.name;
}

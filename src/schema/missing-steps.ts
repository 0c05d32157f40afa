import { contractOf, hasContract } from '../../core/model/contract';
import type { Resolver } from '../../core/model/formatter';
import { declaredSteps } from '../../core/model/migration-steps';
import { entryOf } from '../../core/values';
import { layoutOf } from '../../formatters/object/layout';
import { objectPlan } from '../../formatters/object/object';
import { hintsFor } from '../../resolvers/transformer-hints';
import type { MessagePackSerializer } from '../serializer/serializer';

const tolerant = new WeakMap<MessagePackSerializer, MessagePackSerializer>();

/** A serializer refuses a class that lacks a migration step. The check lists that among the other changes. */
export function toleratingMissingSteps(serializer: MessagePackSerializer): MessagePackSerializer {
  const resolver: Resolver = {
    getFormatter(type, context) {
      try {
        return serializer.options.resolver.getFormatter(type, context);
      } catch (error) {
        const contract =
          type.kind === 'class' && hasContract(type.class)
            ? contractOf(type.class, hintsFor(context.options))
            : undefined;
        if (!contract || declaredSteps(contract).every(Boolean)) throw error;
        return objectPlan(layoutOf(contract, context), context);
      }
    },
  };
  return entryOf(tolerant, serializer, () => serializer.with({ resolver }));
}

import { contractOf, hasContract, shapeContract } from '../core/model/contract';
import type { Resolver } from '../core/model/formatter';
import { versionedPlan } from '../formatters/object/versioned';
import { hintsFor } from './transformer-hints';

/** Handles classes that have `@MessagePackObject`, and `t.object`. */
export const ObjectResolver: Resolver = {
  getFormatter(type, context) {
    const hints = hintsFor(context.options);
    if (type.kind === 'object') return versionedPlan(shapeContract(type, hints), context);
    if (type.kind !== 'class' || !hasContract(type.class)) return undefined;
    return versionedPlan(contractOf(type.class, hints), context);
  },
};

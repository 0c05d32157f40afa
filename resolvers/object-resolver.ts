import { contractOf, hasContract } from '../core/model/contract';
import type { Resolver } from '../core/model/formatter';
import { versionedPlan } from '../formatters/object/versioned';
import { transformerHints } from './transformer-hints';

/** Handles classes that have `@MessagePackObject`. */
export const ObjectResolver: Resolver = {
  getFormatter: (type, context) =>
    type.kind === 'class' && hasContract(type.class)
      ? versionedPlan(contractOf(type.class, transformerHints), context)
      : undefined,
};

import { contractOf, hasContract } from '../core/model/contract';
import type { Resolver } from '../core/model/formatter';
import { versionedFormatter } from '../formatters/object/versioned';

/** Handles classes that have `@MessagePackObject`. */
export const ObjectResolver: Resolver = {
  getFormatter: (type, context) =>
    type.kind === 'class' && hasContract(type.class) ? versionedFormatter(contractOf(type.class), context) : undefined,
};

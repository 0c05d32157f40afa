import { ContractError } from '../core/errors';
import type { Formatter, Resolver } from '../core/model/formatter';
import { resolveType } from '../core/model/resolve-type';
import type { Type, TypeRef } from '../core/model/types';

/** The parts of a composite resolver. The first match wins, and formatters come before resolvers. */
export interface CompositeParts {
  readonly formatters?: readonly (readonly [type: TypeRef, formatter: Formatter])[];
  readonly resolvers?: readonly Resolver[];
}

/** Joins formatters and resolvers into one chain. */
export const CompositeResolver = {
  /** End `resolvers` with a standard chain, such as `StandardResolver`, to keep the built-in types. */
  create({ formatters = [], resolvers = [] }: CompositeParts): Resolver {
    const [pairs, chain] = [[...formatters], [...resolvers]];
    if (!chain.every((resolver: Partial<Resolver> | undefined) => resolver?.getFormatter)) {
      throw new ContractError('each resolver needs a getFormatter method');
    }
    let byType: Map<Type, Formatter> | undefined;
    return {
      getFormatter(type, context) {
        // Not before first use, when every `() => Class` can be called.
        byType ??= new Map(
          pairs.map(([reference, formatter]) => [resolveType(reference), formatter] as const).reverse(),
        );
        let formatter = byType.get(type);
        for (const resolver of chain) formatter ??= resolver.getFormatter(type, context);
        return formatter;
      },
    };
  },
};

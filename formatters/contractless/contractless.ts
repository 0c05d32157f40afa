import type { Contract } from '../../core/model/contract-types';
import type { ResolverContext } from '../../core/model/formatter';
import type { TypeRef } from '../../core/model/types';
import { ALL_FEATURES } from '../object/features';
import { objectPlan } from '../object/object';
import type { Plan } from '../plan';
import { discriminatedType, type Discriminator } from './discriminated';
import { keyTableOf, Properties } from './properties';

/** Stores an undecorated class as a map of its own properties. */
export function contractlessPlan(contract: Contract, resolver: ResolverContext, discriminator?: Discriminator): Plan {
  const discriminate = (name: string): TypeRef | undefined =>
    discriminatedType(contract, name, resolver, (subclass, tag) => contractlessPlan(subclass, resolver, tag));
  const open = new Properties(
    contract,
    resolver,
    discriminate,
    (key, name) => contractlessPlan(contract, resolver, { key, name }),
    discriminator,
  );
  const slots = open.verbatim;
  const byKey = keyTableOf(slots);
  const { options } = resolver;
  return objectPlan(
    {
      contract,
      options,
      version: 1,
      isDraft: false,
      slots,
      written: slots,
      byKey,
      dropped: new Set(),
      open,
      features: ALL_FEATURES,
    },
    resolver,
  );
}

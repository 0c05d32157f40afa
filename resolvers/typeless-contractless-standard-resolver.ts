import type { Resolver } from '../core/model/formatter';
import { CompositeResolver } from './composite-resolver';
import { ContractlessStandardResolver } from './contractless-standard-resolver';
import { TypelessResolver } from './typeless-resolver';

/** The contractless chain, with type names stored wherever no type is declared. */
export const TypelessContractlessStandardResolver: Resolver = /* @__PURE__ */ CompositeResolver.create({
  resolvers: [ContractlessStandardResolver, TypelessResolver],
});

import type { Resolver } from '../core/model/formatter';
import { CompositeResolver } from './composite-resolver';
import { ContractlessResolver } from './contractless-resolver';
import { StandardResolver } from './standard-resolver';

/** The standard chain, and undecorated classes too. */
export const ContractlessStandardResolver: Resolver = /* @__PURE__ */ CompositeResolver.create({
  resolvers: [StandardResolver, ContractlessResolver],
});

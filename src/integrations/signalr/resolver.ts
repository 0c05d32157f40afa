import type { Resolver } from '../../../core/model/formatter';
import { CompositeResolver } from '../../../resolvers/composite-resolver';
import { ContractlessStandardResolver } from '../../../resolvers/contractless-standard-resolver';
import { EnumAsStringResolver } from '../../../resolvers/enum-as-string-resolver';

/** The server's default chain: enums go by name, and classes need no decorators. */
export const SignalRResolver: Resolver = /* @__PURE__ */ CompositeResolver.create({
  resolvers: [EnumAsStringResolver, ContractlessStandardResolver],
});

import type { Resolver } from '../core/model/formatter';
import { AttributeResolver } from './attribute-resolver';
import { BuiltinResolver } from './builtin-resolver';
import { CompositeResolver } from './composite-resolver';
import { EnumResolver } from './enum-resolver';
import { GenericResolver } from './generic-resolver';
import { ObjectResolver } from './object-resolver';
import { UnionResolver } from './union-resolver';

/** The default chain: every descriptor, and decorated classes. */
export const StandardResolver: Resolver = /* @__PURE__ */ CompositeResolver.create({
  resolvers: [BuiltinResolver, AttributeResolver, EnumResolver, GenericResolver, UnionResolver, ObjectResolver],
});

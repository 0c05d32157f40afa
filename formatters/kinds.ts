// All that is known about each kind of type. The compiler refuses a table that lacks a kind.
import { enumMembers } from '../core/model/enum-members';
import { innerTypes } from '../core/model/resolve-type';
import type { Type, TypeOfKind } from '../core/model/types';
import { entryOf } from '../core/values';
import { ANYTHING, type Kind } from './kind';
import * as rows from './kind-rows';

const heldByCases: Kind['holds'] = (type, heldBy) => innerTypes(type).flatMap(heldBy);

const table = (): { readonly [K in Type['kind']]: () => Kind<TypeOfKind<K>> } => ({
  ...rows,

  // Each of these has a resolver of its own.
  enum: () => ({ holds: (type) => enumMembers(type.values).map(([, value]) => typeof value) }),
  union: () => ({ holds: heldByCases, takesId: true }),
  variant: () => ({ holds: heldByCases, takesId: true }),
  either: () => ({ holds: heldByCases, takesId: true }),
  object: () => ({ holds: 'Object', takesId: true }),
  class: () => ({ holds: (type) => [type.class], takesId: true }),
  custom: () => ({ holds: ANYTHING }),
  any: () => ({ holds: ANYTHING }),
  untyped: () => ({ holds: ANYTHING }),
  undeclared: () => ({ holds: ANYTHING, widensTo: ['any'] }),
  typeless: () => ({ holds: ANYTHING }),
});

const KINDS = /* @__PURE__ */ table();
const made = new Map<string, Kind>();

/** The row of a kind. A name from a stored schema, or the kind of a plan, may have none. */
export function kindNamed(name: Type['kind']): Kind;
export function kindNamed(name: string): Kind | undefined;
export function kindNamed(name: string): Kind | undefined {
  return Object.hasOwn(KINDS, name) ? entryOf(made, name, KINDS[name as Type['kind']] as () => Kind) : undefined;
}

export function valuesHeldBy(type: Type): unknown[] {
  const { holds } = kindNamed(type.kind);
  return typeof holds === 'string' ? [holds] : holds(type, valuesHeldBy);
}

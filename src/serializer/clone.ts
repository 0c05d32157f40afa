import { t } from '../../core/model/descriptors';
import type { CallOptions } from '../../core/model/options';
import type { TypeRef } from '../../core/model/types';
import { isExactly } from '../../core/values';
import type { Engine } from '../engine/engine';

/** With no type given, an instance is copied as its class. Anything else is copied if it would come back as it is. */
export function cloneWith<T>(engine: Engine, value: T, type: TypeRef | undefined, call?: CallOptions): T {
  const root = type === undefined ? engine.roots.ofValue(value) : engine.roots.ofType(type);
  const exact = root.type.kind === 'untyped' || root.type.kind === 'any' ? strictTypeOf(value) : root.type;
  return engine.deserialize(engine.serialize(value, exact, call), exact, call) as T;
}

/** A bare `t.any` at the root would turn nested instances into plain data. Inside another type, it refuses them. */
function strictTypeOf(value: unknown): TypeRef {
  if (typeof value === 'bigint') return t.bigint;
  if (isExactly(value, Map)) return Map;
  if (isExactly(value, Set)) return Set;
  return value === undefined ? t.optional(t.any) : t.nullable(t.any);
}

import { t } from '../core/model/descriptors';
import type { CallOptions } from '../core/model/options';
import type { TypeRef } from '../core/model/types';
import type { Engine } from './engine';

/** With no type given, an instance is copied as its class. Anything else is copied if it would come back as it is. */
export function cloneWith<T>(engine: Engine, value: T, type: TypeRef | undefined, call?: CallOptions): T {
  const root = type === undefined ? engine.roots.ofValue(value) : engine.roots.ofType(type);
  // A bare t.any at the root would turn nested instances into plain data. Wrapped, it refuses them.
  const isLoose = root.type.kind === 'untyped' || root.type.kind === 'any';
  const strict = !isLoose ? root.type : value === undefined ? t.optional(t.any) : t.nullable(t.any);
  return engine.deserialize(engine.serialize(value, strict, call), strict, call) as T;
}

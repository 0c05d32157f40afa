// Turns what people pass as a type into its one canonical object. A descriptor that is built anew
// for each call then still finds its formatter in a cache.
import { ContractError } from '../errors';
import { originalOf } from '../stand-ins';
import { describeValue, isObject } from '../values';
import { ownDeclaration } from './declarations';
import { BUILT_IN_CLASSES, t, UNDECLARED, UNTYPED } from './descriptors';
import { adoptMappedBase } from './mapped-types';
import { keepsNil } from './standard-schema';
import type { Class, Type, TypedArrayClass } from './types';

interface Branch {
  type?: Type;
  objects?: WeakMap<object, Branch>;
  values?: Map<unknown, Branch>;
}

const interned: Branch = {};
const resolved = new WeakMap<object, Type>();
const resolving = new Set<object>();

const LEAVES = new Map(
  [...Object.values(t), UNTYPED, UNDECLARED].flatMap((leaf) => ('kind' in leaf ? [[leaf.kind, leaf as Type]] : [])),
);

/** @throws ContractError if `reference` is not a type. */
export function resolveType(reference: unknown): Type {
  if (!isObject(reference) && typeof reference !== 'function') throw notAType(reference);
  let type = resolved.get(reference);
  if (type) return type;
  if (resolving.has(reference)) throw new ContractError('a descriptor holds itself. Use a class for recursive data');
  resolving.add(reference);
  try {
    type = typeof reference === 'function' ? fromFunction(originalOf(reference)) : fromDescriptor(reference as Type);
  } finally {
    resolving.delete(reference);
  }
  resolved.set(reference, type);
  return type;
}

/** The class that a reference stands for. */
export function resolveClass(reference: unknown): Class {
  const type = resolveType(reference);
  if (type.kind !== 'class') throw new ContractError(`expected a class, found ${typeName(type)}`);
  return type.class;
}

/** The types directly inside a type. A class's members are in its contract. */
export function innerTypes(type: Type): readonly Type[] {
  if ('element' in type) return [type.element];
  if ('inner' in type) return [type.inner];
  if ('value' in type) return 'key' in type ? [type.key, type.value] : [type.value];
  if ('stored' in type) return [type.stored];
  if ('fields' in type) return type.fields.map(([, inner]) => inner);
  if ('cases' in type) return type.cases.map(([, inner]) => inner);
  return 'elements' in type ? type.elements : [];
}

/** The type as messages show it: `Order`, `array(int32)`. */
export function typeName(type: Type): string {
  if ('class' in type) return type.class.name || 'an anonymous class';
  if (type.kind === 'custom') return type.name;
  if (type.kind === 'object') return type.kind;
  const inner = innerTypes(type);
  return inner.length > 0 ? `${type.kind}(${inner.map(typeName).join(', ')})` : type.kind;
}

/** The type inside any `t.nullable` and `t.optional`. */
export function withoutNil(type: Type): Type {
  return 'inner' in type ? withoutNil(type.inner) : type;
}

/** True where a class stands for the union of its subclasses. */
export function isUnionBase(type: Type): boolean {
  return type.kind === 'class' && !type.exact && Boolean(ownDeclaration(type.class)?.unionCases.length);
}

function fromFunction(target: Class): Type {
  // Only arrow functions and methods have no prototype. Names say nothing once code is minified.
  if (!Object.hasOwn(target, 'prototype')) return resolveType((target as unknown as () => unknown)());
  adoptMappedBase(target);
  const builtin = BUILT_IN_CLASSES.get(target);
  if (builtin) return resolveType(builtin);
  if ('BYTES_PER_ELEMENT' in target) return resolveType(t.typedArray(target as TypedArrayClass));
  return intern({ kind: 'class', class: target, exact: false }, target, false);
}

function fromDescriptor(given: Type): Type {
  switch (given.kind) {
    case 'array':
    case 'set':
    case 'oneOrMany':
      return internWithInner({ kind: given.kind, element: resolveType(given.element) });
    case 'nullable':
    case 'optional':
      return internWithInner({ kind: given.kind, inner: resolveType(given.inner) });
    case 'tuple':
    case 'either':
      return internWithInner({ kind: given.kind, elements: given.elements.map(resolveType) });
    case 'map':
      return internWithInner({ kind: 'map', key: resolveType(given.key), value: resolveType(given.value) });
    case 'record':
      return internWithInner({ kind: 'record', value: resolveType(given.value) });
    case 'union':
    case 'variant': {
      const cases = given.cases.map(([tag, type]) => [tag, resolveType(type)] as const);
      return intern({ ...given, cases }, 'tagKey' in given && given.tagKey, ...cases.flat());
    }
    case 'object': {
      const fields = given.fields.map(([name, type]) => [name, resolveType(type)] as const);
      return intern({ kind: 'object', fields }, ...fields.flat());
    }
    case 'literal':
      return intern(given, ...given.values);
    case 'schema': {
      const stored = resolveType(given.stored);
      let type = intern({ ...given, stored }, given.schema, stored);
      resolved.set(type, type);
      // Members and fields go by their types to know whether they may be absent or null.
      if (keepsNil(given.schema, undefined)) type = internWithInner({ kind: 'optional', inner: type });
      return keepsNil(given.schema, null) ? internWithInner({ kind: 'nullable', inner: type }) : type;
    }
    case 'enum':
      if (!isObject(given.values)) throw notAType(given.values);
      return intern(given, given.values);
    case 'class':
      return intern(given, given.class, given.exact);
    case 'typedArray':
      return intern(given, given.class);
    case 'custom':
      return intern(given, given.formatter, given.name);
    default: {
      const leaf = LEAVES.get(given.kind);
      if (!leaf) throw notAType(given);
      return leaf;
    }
  }
}

function internWithInner(type: Type): Type {
  return intern(type, ...innerTypes(type));
}

/** Objects are held weakly, so a class that is no longer used can be collected. */
function intern(type: Type, ...parts: unknown[]): Type {
  let branch = interned;
  for (const part of [type.kind, ...parts]) {
    const isWeak = isObject(part) || typeof part === 'function';
    const children: WeakMap<object, Branch> = isWeak
      ? (branch.objects ??= new WeakMap())
      : (branch.values ??= new Map());
    branch = children.get(part as object) ?? {};
    children.set(part as object, branch);
  }
  return (branch.type ??= type);
}

function notAType(found: unknown): ContractError {
  const cure =
    found === undefined
      ? 'If modules import each other, write () => Class'
      : 'Use a descriptor from t, a class, or () => Class; an enum is t.enum(E)';
  return new ContractError(`expected a type, found ${describeValue(found)}. ${cure}`);
}

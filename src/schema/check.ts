import { ContractError } from '../../core/errors';
import { resolveType, typeName } from '../../core/model/resolve-type';
import type { TypeRef } from '../../core/model/types';
import { isPlainObject } from '../../core/values';
import { serializerOf } from '../serializer/serializer-option';
import type { MessagePackSerializer } from '../serializer/serializer';
import type { SchemaChange } from './change';
import { compareSchemas, type RootPair } from './compare';
import { describeTypes } from './describe';
import { toleratingMissingSteps } from './missing-steps';
import { parseSchemas } from './parse';
import type { Schema } from './schema';
import { registeredNames } from './typeless-names';

/** One type, a list of classes, or types by name. */
export type SchemaTypes = TypeRef | readonly TypeRef[] | Readonly<Record<string, TypeRef>>;

/** The options of {@link snapshotSchema}. */
export interface SnapshotOptions {
  /** The serializer that writes and reads the types, if its options are not the defaults. */
  readonly serializer?: MessagePackSerializer | undefined;
}

/** The options of {@link checkSchema}. */
export interface CheckOptions extends SnapshotOptions {
  /** The `id` of each {@link SchemaChange} that you know to be harmless, such as a new name for an int key. */
  readonly accept?: readonly string[] | undefined;
}

/**
 * Describes how the types, and all that they hold, are stored. Save the result as JSON and commit it.
 * @throws ContractError for a mistake in a class.
 */
export function snapshotSchema(types: SchemaTypes, options: SnapshotOptions = {}): Schema {
  const serializer = serializerOf(options);
  return describeTypes(byName(types), serializer, {
    withHistory: true,
    typelessNames: (directory) => registeredNames(directory, serializer.options),
  });
}

/**
 * Lists each change in the types that would break data stored under a schema. An empty list means that all is well.
 * @param stored A parsed snapshot, or a list of them, such as the `schemas` of an archive.
 * @throws FormatError if `stored` is not a schema.
 */
export function checkSchema(stored: unknown, types: SchemaTypes, options: CheckOptions = {}): SchemaChange[] {
  const serializer = toleratingMissingSteps(serializerOf(options));
  const current = snapshotSchema(types, { serializer });
  const changes = parseSchemas(stored).flatMap((schema) => changesSince(schema, current, isType(types), options));
  return [...new Map(changes.map((change) => [`${change.id} ${change.message}`, change])).values()];
}

/** @internal With `isOneType`, a lone stored root is that type, whatever it was called. */
export function changesSince(
  stored: Schema,
  current: Schema,
  isOneType: boolean,
  { accept = [] }: CheckOptions,
): SchemaChange[] {
  const storedRoots = Object.entries(stored.roots);
  const currentRoots = new Map(Object.entries(current.roots));
  const pairs: RootPair[] =
    isOneType && storedRoots.length === 1
      ? [...currentRoots].map(([name, type]) => [name, storedRoots[0]![1], type])
      : storedRoots.map(([name, type]) => [name, type, currentRoots.get(name)]);
  return compareSchemas(stored, current, pairs).filter(({ id }) => !accept.includes(id));
}

/** @internal The error that refuses to go on in the face of these changes. */
export function refusal(lead: string, changes: readonly SchemaChange[]): ContractError {
  const lines = changes.slice(0, 20).map((change) => `\n  ${showChange(change)}`);
  const rest = changes.length - lines.length;
  return new ContractError(`${lead}:${lines.join('')}${rest > 0 ? `\n  and ${rest} more` : ''}`);
}

/** @internal */
export function showChange({ id, path, message }: SchemaChange): string {
  return `${path}: ${message} [${id}]`;
}

/** @internal */
export function byName(types: SchemaTypes): [string, TypeRef][] {
  const list = isType(types) ? [types] : types;
  if (Object.keys(list).length === 0) throw new ContractError('no types were given. Pass at least one');
  if (!Array.isArray(list)) return Object.entries(list as Record<string, TypeRef>);
  const named = list.map((type: TypeRef): [string, TypeRef] => [typeName(resolveType(type)), type]);
  if (new Map(named).size === named.length) return named;
  throw new ContractError('two of the types have the same name. Pass an object that gives each its own');
}

function isType(types: SchemaTypes): types is TypeRef {
  return !Array.isArray(types) && (!isPlainObject(types) || typeof types.kind === 'string');
}

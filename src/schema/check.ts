import { ContractError } from '../../core/errors';
import { resolveType, typeName } from '../../core/model/resolve-type';
import type { TypeRef } from '../../core/model/types';
import { isPlainObject } from '../../core/values';
import { serializerOf } from '../serializer/serializer-option';
import type { MessagePackSerializer } from '../serializer/serializer';
import type { SchemaChange } from './change';
import { describeTypes } from './describe';
import { toleratingMissingSteps } from './missing-steps';
import { parseSchemas } from './parse';
import { judge, Review } from './review';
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
  /** Also lists the changes that are often meant, such as a member that is no longer read. Default: the serializer's. */
  readonly strict?: boolean | undefined;
  /** Gets each change that only `strict` would list. */
  readonly onWarning?: ((change: SchemaChange) => void) | undefined;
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
  const { accept, onWarning, strict = serializerOf(options).options.strict } = options;
  const findings = reviewOf(types, serializerOf(options), false).findings(parseSchemas(stored), accept);
  const { refused, warnings } = judge(findings, 'unchecked', strict);
  for (const change of warnings) onWarning?.(change);
  return refused;
}

/** @internal A missing migration step is one more change to it, and no error. */
export function reviewOf(types: SchemaTypes, serializer: MessagePackSerializer, isArchive: boolean): Review {
  return new Review(byName(types), {
    serializer: toleratingMissingSteps(serializer),
    isOneType: isType(types),
    isArchive,
  });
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

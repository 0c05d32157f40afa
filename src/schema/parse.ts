// Schemas come from files, so their shape is checked before anything relies on it. Unknown fields pass.
import { FormatError, VersionError } from '../../core/errors';
import { isPlainObject, quote } from '../../core/values';
import type { Schema } from './schema';

type Check = (value: unknown) => boolean;

/** Types nest this deep only inside one member; classes refer to each other by name. */
const MAX_TYPE_DEPTH = 64;

/**
 * @throws VersionError for a newer notation.
 * @throws FormatError if `value` is not a schema.
 */
export function parseSchema(value: unknown): Schema {
  if (!isPlainObject(value) || !isCount(value.classpackSchema)) {
    throw new FormatError('this is not a classpack schema: it has no "classpackSchema" number');
  }
  if (value.classpackSchema !== 1) {
    throw new VersionError(`the schema has notation ${value.classpackSchema}, not 1. Upgrade classpack`);
  }
  const { roots, definitions, encoding = {} } = value;
  if (!isPlainObject(roots) || !isPlainObject(definitions) || !isPlainObject(encoding)) {
    throw new FormatError('the schema needs "roots" and "definitions", and each must be an object');
  }
  if (Object.keys(roots).length === 0) throw new FormatError('the schema has no roots, so any class would pass it');
  const isType = typeCheck(definitions, MAX_TYPE_DEPTH);
  requireAll('root', roots, isType);
  requireAll('definition', definitions, definitionCheck(isType));
  requireAll('encoding', encoding, (setting) => isBoolean(setting) || Number.isInteger(setting));
  const additions = {
    typeless: listOf(shape({ tag: isKey, type: isType })),
    namingPolicy: isString,
    builtIn: (forms: unknown) => isPlainObject(forms) && Object.values(forms).every(isString),
    via: listOf(isString),
    archived: isBoolean,
    accepted: listOf(shape({ id: isString, schema: isCount })),
  };
  for (const [name, check] of Object.entries(additions)) requireAll('field', { [name]: value[name] }, optional(check));
  return value as unknown as Schema;
}

/** Takes one schema, or a list of them. */
export function parseSchemas(value: unknown): Schema[] {
  return Array.isArray(value) && value.length > 0 ? value.map(parseSchema) : [parseSchema(value)];
}

function requireAll(what: string, entries: Record<string, unknown>, check: Check): void {
  const fault = Object.keys(entries).find((name) => !check(entries[name]));
  if (fault === undefined) return;
  const cause = 'a field is missing, unknown or of the wrong type';
  throw new FormatError(`the schema's ${what} ${quote(fault)} is malformed: ${cause}. Restore it as it was written`);
}

function typeCheck(definitions: object, depthLeft: number): Check {
  return (type) => {
    if (isString(type)) return true;
    if (!isPlainObject(type) || depthLeft === 0) return false;
    const isInner = typeCheck(definitions, depthLeft - 1);
    switch (type.kind) {
      case 'array':
      case 'set':
      case 'oneOrMany':
      case 'record':
      case 'nullable':
      case 'optional':
        return hasOnly(type, { of: isInner });
      case 'tuple':
        return hasOnly(type, { items: listOf(isInner) });
      case 'map':
        return hasOnly(type, { key: isInner, of: isInner });
      case 'ref':
        return hasOnly(type, { name: (name) => isString(name) && requireDefined(definitions, name) });
      default:
        return (type.kind === 'opaque' || type.kind === 'typedArray') && hasOnly(type, { name: isString });
    }
  };
}

function requireDefined(definitions: object, name: string): true {
  if (Object.hasOwn(definitions, name)) return true;
  throw new FormatError(`the schema refers to ${quote(name)}, but has no definition with exactly that name`);
}

function definitionCheck(isType: Check): Check {
  const member = shape({
    name: isString,
    key: isKey,
    type: isType,
    required: optional(isBoolean),
    transformed: optional(isBoolean),
    aliases: optional(listOf(isString)),
    formerNames: optional(listOf(isString)),
    via: optional(listOf(isString)),
    maxLength: optional(isCount),
  });
  const object = shape({
    kind: oneOf('object'),
    layout: oneOf('array', 'map'),
    partial: optional(isBoolean),
    open: optional(isBoolean),
    members: listOf(member),
    version: optional((version) => isCount(version) && version > 0),
    versionKey: optional(isKey),
    retiredKeys: optional(listOf(isKey)),
    typeNames: optional(listOf(isString)),
    earlier: optional(listOf((type) => type === null || isType(type))),
  });
  const union = shape({
    kind: oneOf('union'),
    tagKey: optional(isString),
    untagged: optional(isBoolean),
    cases: listOf(shape({ tag: (tag) => tag === null || isKey(tag), type: isType, via: optional(listOf(isString)) })),
  });
  const enumeration = shape({
    kind: oneOf('enum'),
    storedAs: oneOf('value', 'name'),
    literal: optional(isBoolean),
    flags: optional(isString),
    integer: optional(isString),
    members: listOf(shape({ name: isString, value: isKey })),
  });
  return (definition) => object(definition) || union(definition) || enumeration(definition);
}

function shape(fields: Record<string, Check>): Check {
  return (value) => isPlainObject(value) && Object.entries(fields).every(([name, check]) => check(value[name]));
}

/** Types are told apart by their fields, so they alone may have no others. */
function hasOnly(type: Record<string, unknown>, fields: Record<string, Check>): boolean {
  return Object.keys(type).length === Object.keys(fields).length + 1 && shape(fields)(type);
}

function listOf(check: Check): Check {
  return (value) => Array.isArray(value) && value.every((item) => check(item));
}

function optional(check: Check): Check {
  return (value) => value === undefined || check(value);
}

function oneOf(...allowed: unknown[]): Check {
  return (value) => allowed.includes(value);
}

function isString(value: unknown): value is string {
  return typeof value === 'string';
}

function isBoolean(value: unknown): boolean {
  return typeof value === 'boolean';
}

function isKey(value: unknown): boolean {
  return isString(value) || typeof value === 'number';
}

/** True for a safe integer from 0 up. */
export function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

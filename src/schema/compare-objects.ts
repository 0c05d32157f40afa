// The rules for classes: versions first, then member by member.
import { DEFAULT_VERSION_KEY } from '../../core/model/contract';
import { printable, quote } from '../../core/values';
import type { Comparison } from './change';
import { showKey } from './compare-cases';
import { checkDropped, isRenamed, keysOf } from './compare-dropped';
import { type DefinitionOf, definitionOf, nonNil, type SchemaMember, type SchemaType, showType } from './schema';

type ObjectSchema = DefinitionOf<'object'>;

export function compareObjects(
  comparison: Comparison,
  stored: ObjectSchema,
  current: ObjectSchema,
  name: string,
  hasSameName: boolean,
): void {
  const { version: was = 1, versionKey } = stored;
  const { version = 1, earlier = [] } = current;
  const [typeName] = stored.typeNames ?? [];
  if (typeName !== undefined && !current.typeNames?.includes(typeName)) {
    comparison.report('type-dropped', name, `had the typeName ${quote(typeName)}. Keep it, or list it in aliases`);
  }
  if (was > version) {
    // A class that sees the version refuses each record itself.
    const seesVersion = versionKey === (current.versionKey ?? (current.open ? undefined : DEFAULT_VERSION_KEY));
    const message = `was stored at version ${was}, and is now at ${version}. Read it with newer code`;
    return comparison.report('version-lowered', name, message, seesVersion ? 'breaking' : 'misread');
  }
  if (was > 1 && versionKey !== undefined && versionKey !== current.versionKey) {
    const message = `stored its version at key ${showKey(versionKey)}. Keep that versionKey`;
    return comparison.report('key-moved', name, message);
  }
  const displaced = stored.members.find(({ key }) => key === current.versionKey);
  if (displaced) {
    const message = `has its versionKey where ${quote(displaced.name)} was stored. Use a key that was never in use`;
    comparison.report('key-reused', name, message, version > 1 ? 'misread' : 'breaking');
  }
  earlier.forEach((type, at) => {
    const path = `${name}@${at + 1}`;
    const storedThen = stored.earlier?.[at];
    if (type === null) {
      comparison.report('migration-missing', path, `nothing leads to version ${at + 2}. Add @Migrate(${at + 1}, …)`);
    } else if (at + 1 === was) {
      compareWithStep(comparison, stored, type, path);
    } else if (storedThen && type !== 'any') {
      comparison.compare({ type: storedThen }, { type }, path);
    }
  });
  if (was !== version) return;
  const before = comparison.findings.length;
  compareMembers(comparison, stored, current, name);
  // Each member may be dropped and each may be added, but all at once that is another class.
  const { kept, dropped } = comparison.pairing(stored, current);
  const isStranger = kept.length === 0 && dropped.length > (hasSameName ? 1 : 0) && current.members.length > 0;
  if (isStranger && comparison.findings.slice(before).every(({ severity }) => severity === 'doubtful')) {
    const cure = 'Use the class that wrote the data, or raise the version and add @Migrate';
    comparison.report('retyped', name, `has none of the members that were stored. ${cure}`);
  }
}

/** A migration may read its version as a class, or as plain data. */
function compareWithStep(comparison: Comparison, stored: ObjectSchema, step: SchemaType, path: string): void {
  const definition = definitionOf(comparison.current, step);
  if (definition?.kind === 'object') return compareMembers(comparison, stored, definition, path);
  const takes = stored.layout === 'map' ? /^(record|map)\(/ : /^(array|tuple)\(/;
  if (!takes.test(showType(step)) && !/^(any|raw|opaque\(.*)$/.test(showType(step))) {
    comparison.report('retyped', path, `was stored as a class, and is now read as ${showType(step)}`);
  }
}

function compareMembers(comparison: Comparison, stored: ObjectSchema, current: ObjectSchema, name: string): void {
  if (stored.layout !== current.layout) {
    const keys = stored.layout === 'map' ? 'as a map. Use string keys' : 'as an array. Use int keys';
    const message = `was stored ${keys}, or raise the version and add @Migrate`;
    return comparison.report('retyped', name, message);
  }
  if (stored.partial && !current.partial && stored.layout === 'array') {
    return comparison.report('retyped', name, 'was stored as partial, which only a partial class reads. Keep partial');
  }
  if (current.partial && !stored.partial && comparison.stored.encoding?.omitDefaults) {
    comparison.report('retyped', name, 'was stored without its defaults, which a partial class takes for absent');
  }
  const pairing = comparison.pairing(stored, current);
  for (const [was, is] of pairing.moved) {
    const named = current.open ? 'Give the serializer the same namingPolicy' : 'Keep the key, or list it in aliases';
    const cure = typeof was.key === 'string' ? named : 'Keep the key';
    const message = `was stored at key ${showKey(was.key)}, and is now at ${showKey(is.key)}. ${cure}`;
    comparison.report('key-moved', `${name}.${was.name}`, message);
  }
  for (const [was, is] of pairing.kept) compareMember(comparison, was, is, `${name}.${is.name}`, stored, current);
  checkDropped(comparison, pairing, current, name);
  const [policy, storedPolicy] = [comparison.current.namingPolicy, comparison.stored.namingPolicy];
  if (stored.open && current.open && policy !== storedPolicy && pairing.moved.length === 0) {
    const message = `was ${printable(storedPolicy ?? 'not set')}, which matters to the properties that a new instance lacks. Give the serializer the same option`;
    comparison.report('encoding-changed', 'namingPolicy', message, 'doubtful');
  }

  // A list, since a forged schema could pick keys that collide in a Set.
  const taken = [...(stored.retiredKeys ?? []), stored.versionKey, ...stored.members.flatMap(keysOf)];
  for (const member of pairing.added) {
    const path = `${name}.${member.name}`;
    if (taken.includes(member.key)) {
      comparison.report('key-reused', path, `has key ${showKey(member.key)}, which has had another use. Use a new key`);
    }
    // A contractless class may store properties that its schema does not list.
    if (member.required && !(stored.open && stored.members.length === 0)) reportRequired(comparison, path);
  }
}

function compareMember(
  comparison: Comparison,
  was: SchemaMember,
  is: SchemaMember,
  path: string,
  stored: ObjectSchema,
  current: ObjectSchema,
): void {
  // A string key says what a value means. An int key leaves that to the member's name.
  if (typeof was.key === 'number' && was.name !== is.name && !isRenamed(was, is)) {
    const cure = `Use a new key, or if it is only a new name, list ${quote(was.name)} in the formerNames of its @Key`;
    comparison.report('key-reused', path, `has key ${was.key}, where ${quote(was.name)} was stored. ${cure}`);
  }
  // A contractless class runs its transforms whatever the options, and nothing says what they store.
  const isEitherOpen = stored.open ?? current.open;
  if (was.transformed !== is.transformed) {
    const then = was.transformed ? 'by its @Transform, which no longer runs' : 'without the @Transform that now runs';
    const cure = isEitherOpen
      ? 'If it reads the same, accept this'
      : 'Keep the option transform as it was, or use a new key';
    comparison.report('encoding-changed', path, `was stored ${then}. ${cure}`, isEitherOpen ? 'doubtful' : 'misread');
  }
  // Nil in a member that is not nullable leaves its initializer.
  comparison.compare({ ...was, type: nonNil(was.type) }, { ...is, type: nonNil(is.type) }, path);
  // Any property of a contractless class may be null, so that says nothing about this one.
  const mayBeNil = nonNil(was.type) !== was.type && !stored.open;
  if (is.required && (mayBeNil || (comparison.stored.encoding?.omitDefaults && !was.required)))
    reportRequired(comparison, path);
  if (mayBeNil && is.hasInitializer && allowsNull(was.type) && !allowsNull(is.type)) {
    const message = 'was nullable, and a stored null would now come back as its initializer. Keep t.nullable';
    comparison.report('retyped', path, message);
  }
  if ((is.maxLength ?? Infinity) < (was.maxLength ?? Infinity)) {
    comparison.report('limit-lowered', path, `now has maxLength ${is.maxLength}, and stored values may be longer`);
  }
}

function allowsNull(type: SchemaType): boolean {
  if (typeof type === 'string') return type === 'raw';
  return type.kind === 'nullable' || (type.kind === 'optional' && allowsNull(type.of));
}

function reportRequired(comparison: Comparison, path: string): void {
  const message = 'is required, but stored data may have no value for it. Give it an initializer, or make it optional';
  comparison.report('member-required', path, message);
}

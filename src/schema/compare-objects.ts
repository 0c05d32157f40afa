// The rules for classes: versions first, then member by member.
import { printable, quote } from '../../core/values';
import type { Comparison } from './change';
import { showKey } from './compare-cases';
import { type DefinitionOf, definitionOf, nonNil, type SchemaMember, type SchemaType, showType } from './schema';

type ObjectSchema = DefinitionOf<'object'>;

export function compareObjects(
  comparison: Comparison,
  stored: ObjectSchema,
  current: ObjectSchema,
  name: string,
): void {
  const { version: was = 1, versionKey } = stored;
  const { version = 1, earlier = [] } = current;
  const [typeName] = stored.typeNames ?? [];
  if (typeName !== undefined && !current.typeNames?.includes(typeName)) {
    comparison.report('type-dropped', name, `had the typeName ${quote(typeName)}. Keep it, or list it in aliases`);
  }
  if (was > version) {
    return comparison.report('version-lowered', name, `was stored at version ${was}, and is now at ${version}`);
  }
  if (was > 1 && versionKey !== undefined && versionKey !== current.versionKey) {
    const message = `stored its version at key ${showKey(versionKey)}. Keep that versionKey`;
    return comparison.report('key-moved', name, message);
  }
  const displaced = stored.members.find(({ key }) => key === current.versionKey);
  if (displaced) {
    const message = `has its versionKey where ${quote(displaced.name)} was stored. Use a key that was never in use`;
    comparison.report('key-reused', name, message);
  }
  earlier.forEach((type, at) => {
    const path = `${name}@${at + 1}`;
    const storedThen = stored.earlier?.[at];
    if (type === null) {
      comparison.report('migration-missing', path, `nothing leads to version ${at + 2}. Add @Migrate(${at + 1}, …)`);
    } else if (at + 1 === was) {
      compareWithStep(comparison, stored, type, path);
    } else if (storedThen && type !== 'any') {
      comparison.compare(storedThen, type, path);
    }
  });
  if (was === version) compareMembers(comparison, stored, current, name);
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
  if (stored.layout !== current.layout && stored.members.length > 0) {
    const message = `was stored with ${stored.layout === 'map' ? 'string' : 'int'} keys. Keep them, or add @Migrate`;
    return comparison.report('retyped', name, message);
  }
  if (stored.partial && !current.partial && stored.layout === 'array') {
    return comparison.report('retyped', name, 'was stored as partial, which only a partial class reads. Keep partial');
  }
  if (current.partial && !stored.partial && comparison.stored.encoding?.omitDefaults) {
    comparison.report('retyped', name, 'was stored without its defaults, which a partial class takes for absent');
  }
  const byKey = new Map(current.members.flatMap((member) => keysOf(member).map((key) => [key, member] as const)));
  const added = new Set(current.members);
  for (const { key } of stored.members) added.delete(byKey.get(key)!);

  for (const was of stored.members) {
    if (current.retiredKeys?.includes(was.key)) continue;
    const is = byKey.get(was.key);
    const namesake = current.members.find((member) => member.name === was.name);
    if (namesake && namesake !== is && is?.name !== was.name) {
      const cure = typeof was.key === 'string' ? 'Keep the key, or list it in aliases' : 'Keep the key';
      const message = `was stored at key ${showKey(was.key)}, and is now at ${showKey(namesake.key)}. ${cure}`;
      comparison.report('key-moved', `${name}.${was.name}`, message);
      added.delete(namesake);
    } else if (is) {
      compareMember(comparison, was, is, `${name}.${is.name}`);
    } else {
      checkDropped(comparison, was, [...added], `${name}.${printable(was.name)}`);
    }
  }

  // A list, since a forged schema could pick keys that collide in a Set.
  const taken = [...(stored.retiredKeys ?? []), stored.versionKey, ...stored.members.flatMap(keysOf)];
  for (const member of added) {
    const path = `${name}.${member.name}`;
    if (taken.includes(member.key)) {
      comparison.report('key-reused', path, `has key ${showKey(member.key)}, which has had another use. Use a new key`);
    }
    if (member.required) reportRequired(comparison, path);
  }
}

function compareMember(comparison: Comparison, was: SchemaMember, is: SchemaMember, path: string): void {
  // A string key says what a value means. An int key leaves that to the member's name.
  if (typeof was.key === 'number' && was.name !== is.name) {
    const cure = 'Use a new key, or accept this if it is only a new name';
    comparison.report('key-reused', path, `has key ${was.key}, where ${quote(was.name)} was stored. ${cure}`);
  }
  if (was.transformed !== is.transformed) {
    const then = was.transformed ? 'by its @Transform, which no longer runs' : 'without the @Transform that now runs';
    comparison.report(
      'encoding-changed',
      path,
      `was stored ${then}. Keep the option transform as it was, or use a new key`,
    );
  }
  // Nil in a member that is not nullable leaves its initializer.
  comparison.compare(nonNil(was.type), nonNil(is.type), path);
  const mayLack = nonNil(was.type) !== was.type || (comparison.stored.encoding?.omitDefaults && !was.required);
  if (is.required && mayLack) reportRequired(comparison, path);
  if ((is.maxLength ?? Infinity) < (was.maxLength ?? Infinity)) {
    comparison.report('limit-lowered', path, `now has maxLength ${is.maxLength}, and stored values may be longer`);
  }
}

/** Dropping a member is safe, unless the reader refuses unknown ones, or it was in fact renamed. */
function checkDropped(comparison: Comparison, was: SchemaMember, added: SchemaMember[], path: string): void {
  const type = showType(nonNil(was.type));
  const heir = typeof was.key === 'string' ? added.find((is) => showType(nonNil(is.type)) === type) : undefined;
  const retire = `list ${showKey(was.key)} in retiredKeys`;
  if (heir) {
    const message = `is gone, and ${heir.name} is new. If that is its new name, give it the alias; if not, ${retire}`;
    comparison.report('member-dropped', path, message);
  } else if (comparison.current.encoding?.refusesUnknownMembers) {
    comparison.report(
      'member-dropped',
      path,
      `is gone, and the serializer refuses unknown members. To skip it, ${retire}`,
    );
  }
}

function reportRequired(comparison: Comparison, path: string): void {
  const message = 'is required, but stored data may have no value for it. Give it an initializer, or make it optional';
  comparison.report('member-required', path, message);
}

function keysOf({ key, aliases = [] }: SchemaMember): (number | string)[] {
  return [key, ...aliases];
}

// Whether something that is gone and something that is new may be one thing under two names.
import { definitionOf, nonNil, type Schema, type SchemaDefinition, type SchemaType, showType } from './schema';

/** A stored schema may be forged, so a search for likenesses looks at only so many members or cases. */
export const MOST_COMPARED = 256;

export interface SchemaPair {
  readonly stored: Schema;
  readonly current: Schema;
}

/** The same but for the names of definitions, which change with a class's name and with an enum's place. */
export function resembles(schemas: SchemaPair, stored: SchemaType, current: SchemaType): boolean {
  const [was, is] = [nonNil(stored), nonNil(current)];
  if (showType(was) === showType(is)) return true;
  if (typeof was === 'string' || typeof is === 'string' || was.kind !== is.kind) return false;
  if (was.kind === 'ref') {
    const [old, now] = [definitionOf(schemas.stored, was)!, definitionOf(schemas.current, is)!];
    return (
      old.kind === now.kind &&
      (haveSameParts(old, now) || partsOf(now).some((part) => partsOf(old).slice(0, MOST_COMPARED).includes(part)))
    );
  }
  const [before, after] = [typesIn(was), typesIn(is)];
  return (
    before.length > 0 &&
    before.length === after.length &&
    before.every((type, at) => resembles(schemas, type, after[at]!))
  );
}

export function haveSameParts(one: SchemaDefinition | undefined, other: SchemaDefinition | undefined): boolean {
  const [first, second] = [partsOf(one), partsOf(other)];
  return first.length === second.length && first.every((part, at) => part === second[at]);
}

/** A definition's name, without the number that tells it from others of that name. */
export function ownName(type: SchemaType): string {
  return showType(type).replace(/#\d+$/, '');
}

/** False for a shape, an enum or a union that is named for its place. */
export function isClassName(name: string): boolean {
  return !/[.[@(]/.test(name);
}

const parts = new WeakMap<SchemaDefinition, readonly unknown[]>();

/** The names of its members, or its tags. */
function partsOf(definition: SchemaDefinition | undefined): readonly unknown[] {
  if (!definition) return [];
  if (!parts.has(definition)) {
    const isUnion = definition.kind === 'union';
    parts.set(
      definition,
      isUnion ? definition.cases.map(({ tag }) => tag) : definition.members.map(({ name }) => name),
    );
  }
  return parts.get(definition)!;
}

function typesIn(type: Exclude<SchemaType, string>): readonly SchemaType[] {
  return 'items' in type ? type.items : 'key' in type ? [type.key, type.of] : 'of' in type ? [type.of] : [];
}

// The rules for enums and unions: each stored value or tag must still be there, and mean the same.
import { printable, quote } from '../../core/values';
import type { Comparison } from './change';
import { type DefinitionOf, definitionOf, type Schema, type SchemaType, showType, storedValues } from './schema';

type Enum = DefinitionOf<'enum'>;
type Union = DefinitionOf<'union'>;

export function showKey(key: number | string | null): string {
  return typeof key === 'string' ? quote(key) : String(key);
}

export function compareEnums(comparison: Comparison, stored: Enum, current: Enum, name: string): void {
  if (stored.literal || current.literal) {
    const read = [
      ...storedValues(current),
      ...(current.literal ? [] : current.members.flatMap((member) => [member.name, member.value])),
    ];
    for (const value of storedValues(stored).filter((each) => !read.includes(each))) {
      comparison.report('enum-dropped', `${name}.${printable(String(value))}`, 'was stored, and is gone. Put it back');
    }
    return;
  }
  const other = current.storedAs === 'name' ? 'value' : 'name';
  const names = new Set(current.members.map((member) => member.name));
  // Stored names are not ours to choose, and long ones collide as keys.
  const kept = stored.members.filter((member) => names.has(member.name));
  const storedByName = new Map(kept.map((member) => [member.name, member.value]));
  for (const member of stored.members) {
    const written = member[stored.storedAs];
    const path = `${name}.${printable(member.name)}`;
    const was = `was stored as ${showKey(written)}`;
    // Both forms are read. Where one member's name is another's value, the form that is written wins.
    const readAs =
      current.members.find((candidate) => candidate[current.storedAs] === written) ??
      current.members.find((candidate) => candidate[other] === written);
    const namesake = current.members.find((candidate) => candidate.name === member.name);
    if (namesake && namesake.value !== readAs?.value) {
      const message = `${was}, and is now ${showKey(namesake.value)}. Give it its old value`;
      comparison.report('enum-renumbered', path, message);
    } else if (!readAs) {
      comparison.report('enum-dropped', path, `${was}, and is gone. Put it back`);
    } else if (!namesake && typeof written === 'number' && storedByName.get(readAs.name) !== written) {
      const message = `${was}, which now means ${readAs.name}. Put it back, or accept this if it is only a new name`;
      comparison.report('enum-dropped', path, message);
    }
  }
}

export function compareUnions(comparison: Comparison, stored: Union, current: Union, name: string): void {
  for (const { tag, type } of stored.cases) {
    const path = `${name}[${showKey(tag)}]`;
    const shown = showType(type);
    const covers = (candidate: unknown): boolean =>
      String(tag)
        .split(' ')
        .every((wire) => String(candidate).split(' ').includes(wire));
    const readAs = current.cases.find((candidate) =>
      current.untagged ? covers(candidate.tag) : candidate.tag === tag,
    );
    const namesake = current.untagged
      ? undefined
      : current.cases.find((candidate) => showType(candidate.type) === shown);
    if (namesake && (!readAs || isOtherClass(comparison, type, readAs.type, namesake.type))) {
      const message = `was the tag of ${printable(shown, 80)}, which now has ${showKey(namesake.tag)}. Give it its old tag`;
      comparison.report('tag-renumbered', path, message);
    } else if (readAs) {
      comparison.compare(type, readAs.type, path);
    } else {
      comparison.report('tag-dropped', path, `was the tag of ${quote(shown)}, and is gone. Put it back`);
    }
  }
}

/** A minifier deals out class names anew on each build, so members count for more than a name does. */
function isOtherClass(comparison: Comparison, stored: SchemaType, readAs: SchemaType, namesake: SchemaType): boolean {
  if (showType(stored) === showType(readAs)) return false;
  const hasStoredMembers = (type: SchemaType): boolean => {
    const [was, is] = [membersOf(comparison.stored, stored), membersOf(comparison.current, type)];
    return was.length === is.length && was.every(({ name }, at) => name === is[at]!.name);
  };
  return !hasStoredMembers(readAs) || hasStoredMembers(namesake);
}

function membersOf(schema: Schema, type: SchemaType): readonly { readonly name: string }[] {
  const definition = definitionOf(schema, type);
  return definition && definition.kind !== 'union' ? definition.members : [];
}

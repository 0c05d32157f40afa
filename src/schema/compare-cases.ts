// The rules for enums and unions: each stored value or tag must still be there, and mean the same.
import { printable, quote } from '../../core/values';
import type { Comparison } from './change';
import { haveSameParts, isClassName, MOST_COMPARED, ownName } from './likeness';
import { type DefinitionOf, definitionOf, type SchemaType, showType, storedValues, widthOf } from './schema';

type Enum = DefinitionOf<'enum'>;
type Union = DefinitionOf<'union'>;

const CASE_CURE = 'Put it back, and give the new case a tag of its own';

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
      // A .NET enum keeps a value that has no name.
      const severity = widthOf(current) && stored.storedAs === 'value' ? 'doubtful' : 'breaking';
      comparison.report('enum-dropped', path, `${was}, and is gone. Put it back`, severity);
    } else if (!namesake && typeof written === 'number' && storedByName.get(readAs.name) !== written) {
      const message = `${was}, which now means ${readAs.name}. Put it back, or accept this if it is only a new name`;
      comparison.report('enum-dropped', path, message);
    }
  }
}

export function compareUnions(comparison: Comparison, stored: Union, current: Union, name: string): void {
  for (const was of stored.cases) {
    const { tag, type } = was;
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
      if (typeof tag === 'number') checkIsSameClass(comparison, stored, was, readAs.type, path);
      comparison.compare(was, readAs, path, CASE_CURE);
    } else {
      comparison.report('tag-dropped', path, `was the tag of ${quote(shown)}, and is gone. Put it back`);
    }
  }
}

/** The names and ids in typeless data are the tags of a union of all registered classes. */
export function compareTypeless(comparison: Comparison): void {
  const { stored, current } = comparison;
  if (!stored.typeless || !current.typeless) return;
  const cases = stored.typeless.filter(({ tag }) => {
    if (current.typeless!.some((known) => known.tag === tag)) return true;
    const cure = typeof tag === 'number' ? 'Keep it in typeIds' : 'Keep it as a typeName, in aliases or in knownTypes';
    comparison.report('type-dropped', `typeless[${showKey(tag)}]`, `names no one class any more. ${cure}`);
    return false;
  });
  compareUnions(comparison, { kind: 'union', cases }, { kind: 'union', cases: current.typeless }, 'typeless');
}

/** A minifier deals out class names anew on each build, so members count for more than a name does. */
function isOtherClass(comparison: Comparison, stored: SchemaType, readAs: SchemaType, namesake: SchemaType): boolean {
  if (showType(stored) === showType(readAs)) return false;
  const hasStoredMembers = (type: SchemaType): boolean =>
    haveSameParts(definitionOf(comparison.stored, stored), definitionOf(comparison.current, type));
  return !hasStoredMembers(readAs) || hasStoredMembers(namesake);
}

/**
 * A number for a tag leaves its meaning to the class's name. Another name is most often just that, unless the members
 * do not tell the class from another case.
 */
function checkIsSameClass(
  comparison: Comparison,
  union: Union,
  was: Union['cases'][0],
  is: SchemaType,
  path: string,
): void {
  const [before, after] = [ownName(was.type), ownName(is)];
  const [definition, reader] = [definitionOf(comparison.stored, was.type), definitionOf(comparison.current, is)];
  if (before === after || definition?.kind !== 'object' || reader?.kind !== 'object') return;
  if (!isClassName(before) || !isClassName(after) || reader.typeNames?.includes(before)) return;
  const hasTwin = union.cases.slice(0, MOST_COMPARED).some((other) => {
    const twin = definitionOf(comparison.stored, other.type);
    return twin !== definition && twin?.kind === 'object' && haveSameParts(twin, definition);
  });
  const cure = `If that is only a new name, give the class the typeName ${quote(before, 80)}; if not, give it a new tag`;
  const message = `was the tag of ${printable(before, 80)}, and is now that of ${after}. ${cure}`;
  comparison.report('tag-dropped', path, message, hasTwin ? 'breaking' : 'doubtful');
}

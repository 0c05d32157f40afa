// The rules for stored members that are no longer read. That is often meant, and sometimes a rename or a move.
import { printable } from '../../core/values';
import type { Comparison } from './change';
import { showKey } from './compare-cases';
import { MOST_COMPARED, ownName, resembles } from './likeness';
import {
  type DefinitionOf,
  definitionOf,
  nonNil,
  type Schema,
  type SchemaMember,
  type SchemaType,
  showType,
} from './schema';

type ObjectSchema = DefinitionOf<'object'>;

/** How the members of a stored class and of the class that reads it pair up. */
export interface Pairing {
  readonly kept: readonly (readonly [was: SchemaMember, is: SchemaMember])[];
  readonly moved: readonly (readonly [was: SchemaMember, is: SchemaMember])[];
  readonly dropped: readonly SchemaMember[];
  readonly added: readonly SchemaMember[];
}

export function keysOf({ key, aliases = [] }: SchemaMember): (number | string)[] {
  return [key, ...aliases];
}

/** True if one of the two declares that it once had the other's name. */
export function isRenamed(was: SchemaMember, is: SchemaMember): boolean {
  return Boolean(is.formerNames?.includes(was.name) || was.formerNames?.includes(is.name));
}

export function pairMembers(stored: ObjectSchema, current: ObjectSchema): Pairing {
  const byKey = new Map(current.members.flatMap((member) => keysOf(member).map((key) => [key, member] as const)));
  const added = new Set(current.members);
  for (const { key } of stored.members) added.delete(byKey.get(key)!);
  const [kept, moved, dropped]: [Pairing['kept'][0][], Pairing['moved'][0][], SchemaMember[]] = [[], [], []];
  for (const was of stored.members) {
    if (current.retiredKeys?.includes(was.key)) continue;
    const is = byKey.get(was.key);
    const namesake =
      current.members.find(({ name }) => name === was.name) ??
      current.members.find(({ formerNames }) => formerNames?.includes(was.name));
    if (is && (!namesake || is.name === was.name || isRenamed(was, is))) kept.push([was, is]);
    else if (namesake) moved.push([was, namesake]);
    else dropped.push(was);
  }
  for (const [, namesake] of moved) added.delete(namesake);
  return { kept, moved, dropped, added: [...added] };
}

/** A member, with the class that has it. */
interface Held {
  readonly member: SchemaMember;
  readonly owner: string;
  /** The member of the outer class that leads to it, if it is not the outer class's own. */
  readonly holder?: SchemaMember;
}

export function checkDropped(comparison: Comparison, pairing: Pairing, current: ObjectSchema, name: string): void {
  const { dropped, added } = pairing;
  for (const was of dropped) {
    const path = `${name}.${printable(was.name)}`;
    const heir = typeof was.key === 'string' && added.find((is) => resembles(comparison, was.type, is.type));
    const retire = current.open ? 'accept this' : `list ${showKey(was.key)} in retiredKeys`;
    if (heir) {
      const alias = current.open ? `add @Expose({ name: ${showKey(was.key)} })` : 'give it the alias';
      const message = `is gone, and ${heir.name} is new. If that is its new name, ${alias}; if not, ${retire}`;
      comparison.report('member-dropped', path, message);
    } else if (comparison.current.encoding?.refusesUnknownMembers) {
      const cure = current.open ? 'Put it back' : `To skip it, ${retire}`;
      comparison.report('member-dropped', path, `is gone, and unknown members are refused. ${cure}`);
    } else if (!current.open) {
      comparison.report(
        'member-dropped',
        path,
        `is stored, and is no longer read. If that is meant, ${retire}`,
        'doubtful',
      );
    }
  }
  checkMoved(comparison, pairing, name);
}

/** Finds the members that went into a nested class, out of one, or from one to another. */
function checkMoved(comparison: Comparison, { kept, dropped, added }: Pairing, name: string): void {
  const { stored, current } = comparison;
  const fresh: Held[] = added.flatMap((member) => [{ member, owner: name }, ...membersIn(current, member)]);
  const gone: Held[] = dropped.map((member) => ({ member, owner: name }));
  for (const [was, holder] of kept) {
    const [before, after] = [classOf(stored, was.type), classOf(current, holder.type)];
    if (!before || !after || (before.version ?? 1) !== (after.version ?? 1)) continue;
    const inner = comparison.pairing(before, after);
    const owner = showType(nonNil(holder.type));
    for (const member of inner.added) fresh.push({ member, owner, holder });
    for (const member of inner.dropped) gone.push({ member, owner, holder });
  }
  if (fresh.length === 0) return;
  const heirOf = ({ member, owner }: Held): Held | undefined =>
    fresh.find(
      (is) =>
        is.owner !== owner && is.member.name === member.name && resembles(comparison, member.type, is.member.type),
    );
  for (const was of gone) {
    const heir = heirOf(was) ?? (was.holder ? undefined : membersIn(stored, was.member).map(heirOf).find(Boolean));
    if (!heir) continue;
    const place = [name, heir.holder?.name, heir.member.name].filter(Boolean).join('.');
    const cure = 'If it moved there, raise the version and add @Migrate; if not, accept this';
    comparison.report(
      'member-dropped',
      `${was.owner}.${printable(was.member.name)}`,
      `is gone, and ${place} is new. ${cure}`,
    );
  }
}

function classOf(schema: Schema, type: SchemaType): ObjectSchema | undefined {
  const definition = definitionOf(schema, nonNil(type));
  return definition?.kind === 'object' ? definition : undefined;
}

function membersIn(schema: Schema, holder: SchemaMember): Held[] {
  const members = classOf(schema, holder.type)?.members.slice(0, MOST_COMPARED) ?? [];
  return members.map((member) => ({ member, owner: ownName(nonNil(holder.type)), holder }));
}

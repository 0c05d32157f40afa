// What a mapped type has of its sources' declarations. It has their fields, but not their constructors or methods.
import { ContractError } from '../errors';
import type { Contract } from './contract-types';
import {
  type Declaration,
  declarationsOf,
  declare,
  declaredMembers,
  ignoredMembers,
  lineageOf,
  type MemberDeclaration,
  memberFormatterOf,
  optionsOf,
  ownDeclaration,
} from './declarations';
import { freshInstance } from './discovery';
import type { Direction, Hints } from './hints';
import { validatedMembers } from './rule-store';
import type { Class } from './types';

/** The members that a mapped type could take from the class. */
export function namesToCarry(source: Class): Set<string> {
  const keyed = declaredMembers(source).map(({ name }) => name);
  const isByKeys = keyed.length > 0 && !optionsOf(source).keyAsPropertyName;
  return new Set([
    ...keyed,
    ...(isByKeys ? [] : fieldsOf(source)),
    ...declarationsOf(source).flatMap(({ ignored, memberFormatters }) => [...ignored, ...memberFormatters.keys()]),
  ]);
}

/** Gives `target` what `source` declares for `names`. Of two sources with one member, the first declares it. */
export function carryOver(source: Class, target: Class, names: readonly string[]): void {
  const declaration = declare(target);
  const origins = (declaration.origins ??= []);
  // Each class is followed by its bases, whose declarations it has brought along.
  if (origins.some((origin) => lineageOf(origin.source).includes(source))) return;
  const { version = 1, keyAsPropertyName } = optionsOf(source);
  const members = declaredMembers(source);
  const current = members.filter(({ until = Infinity }) => until > version);
  const isGone = (name: string): boolean => hasMember(members, name) && !hasMember(current, name);
  const taken = names.filter((name) => !isGone(name) && !name.startsWith('#'));
  origins.push({ source, names: taken });

  for (const member of current) {
    if (!taken.includes(member.name) || hasMember(declaration.members, member.name)) continue;
    declaration.members.push({
      ...member,
      since: 1,
      until: Infinity,
      order: declaration.members.length,
      isCarried: true,
    });
  }
  for (const name of taken) {
    if (ignoredMembers(source).includes(name)) declaration.ignored.add(name);
    const formatter = memberFormatterOf(source, name);
    if (formatter && !declaration.memberFormatters.has(name)) declaration.memberFormatters.set(name, formatter);
    const type: unknown = Reflect.getMetadata('design:type', source.prototype as object, name);
    if (type && !Reflect.hasOwnMetadata('design:type', target.prototype as object, name))
      Reflect.defineMetadata('design:type', type, target.prototype as object, name);
  }
  if (declarationsOf(source).some(({ options }) => options))
    declaration.options = { ...declaration.options, ...(keyAsPropertyName && { keyAsPropertyName }) };
}

/** True for `class Update extends PartialType(Create) {}`, which needs no decorator if `Create` has one. */
export function extendsMappedContract(target: Class): boolean {
  const base = ownDeclaration(lineageOf(target).at(-2) ?? Object);
  return base?.origins !== undefined && base.options !== undefined;
}

/** The fields that came from a source. One that starts undefined shows on no instance of the mapped type. */
export function carriedFields(target: Class): string[] {
  return originsOf(target).flatMap(({ names }) => names);
}

/**
 * A source's key gives way to the member's name if it is an int among strings, or if the subclass asks for names.
 * Data may still have a string key of the source.
 */
export function withFittingKeys<M extends MemberDeclaration>(target: Class, members: M[], usesNames: boolean): M[] {
  if (!usesNames && members.every(({ key }) => typeof key === 'number')) return members;
  const asksForNames = declarationsOf(target).some(({ origins, options }) => !origins && options?.keyAsPropertyName);
  return members.map((member) => {
    const { name, key, isCarried, aliases = [] } = member;
    if (!isCarried || (typeof key === 'string' && !asksForNames)) return member;
    const isFree = typeof key === 'string' && !hasMember(members, key);
    return {
      ...member,
      key: name,
      isDiscovered: true,
      aliases: [...aliases.filter((alias) => alias !== name), ...(isFree ? [key] : [])],
    };
  });
}

/** True if a PartialType made the member optional. A subclass's own `@Key` decides anew. */
export function isMadePartial(target: Class, name: string): boolean {
  for (const owner of lineageOf(target).toReversed()) {
    const { origins, members = [] } = ownDeclaration(owner) ?? {};
    if (!origins && hasMember(members, name)) return false;
    if (!origins) continue;
    const sources = origins.flatMap(({ source, names }) => (names.includes(name) ? source : []));
    // Its name is all that tells a PartialType from an OmitType that omits nothing.
    const isPartialIn = (source: Class): boolean =>
      owner.name.startsWith('Partial') || optionsOf(source).partial === true || isMadePartial(source, name);
    return sources.length > 0 && sources.every(isPartialIn);
  }
  return false;
}

/** What a source ignores stays hidden where it was omitted, unless the subclass has a field of that name. */
export function ignoredBySources(target: Class): string[] {
  const ignored = originsOf(target).flatMap(({ source }) => [...ignoredMembers(source), ...ignoredBySources(source)]);
  return withoutOwn(target, ignored);
}

/** What class-transformer's decorators hide in a source, and the mapped type's copies of them no longer do. */
export function excludedBySources(target: Class, direction: Direction, hints: Hints): string[] {
  return originsOf(target).flatMap(({ source, names }) => {
    const isKept = (name: string): boolean => !hints.options && hasMember(declaredMembers(source), name);
    const unexposed = (hints.excludesAll(source) ? names : []).filter(
      (name) => !hints.exposed(target, direction).includes(name) && !isKept(name),
    );
    return [...unexposed, ...withoutOwn(target, hints.excluded(source, direction))];
  });
}

function withoutOwn(target: Class, names: string[]): string[] {
  if (names.length === 0) return names;
  const own = [...fieldsOf(target), ...declaredMembers(target).map(({ name }) => name)];
  return names.filter((name) => !own.includes(name));
}

/** A mapped type is often only read, so the check on writing would never see a field that has no key. */
export function checkNoFieldIsLost({ class: target, name, members, hidden, usesNames, hints }: Contract): void {
  if (usesNames || originsOf(target).length === 0 || hints.excludesAll(target)) return;
  const known = new Set([...hidden, ...fieldsOfSources(target)]);
  const lost = fieldsOf(target).find(
    (field) => !known.has(field) && !hasMember(members, field) && !/^[_$]/.test(field),
  );
  if (lost === undefined) return;
  const cure = `Add @Key or @IgnoreMember(), or give ${name} @MessagePackObject({ keyAsPropertyName: true })`;
  throw new ContractError(`has no key, so it would be lost. ${cure}`, { path: `${name}.${lost}` });
}

/** Those of the declared classes at the start of it all, which answer for their own fields. */
function fieldsOfSources(target: Class): string[] {
  return originsOf(target).flatMap(({ source }) => {
    if (originsOf(source).length > 0) return fieldsOfSources(source);
    return declaredMembers(source).length > 0 ? fieldsOf(source) : [];
  });
}

export function originsOf(target: Class): NonNullable<Declaration['origins']> {
  return declarationsOf(target).flatMap(({ origins = [] }) => origins);
}

function fieldsOf(target: Class): string[] {
  const fields = Object.entries(freshInstance(target) ?? {}).filter(([, value]) => typeof value !== 'function');
  const validated = validatedMembers(target).filter((name) => !(name in target.prototype));
  return [...fields.map(([name]) => name), ...validated, ...carriedFields(target)];
}

function hasMember(members: readonly { name: string }[], name: string): boolean {
  return members.some((member) => member.name === name);
}

// A class's declarations and those of its bases, merged and checked.
import { ContractError } from '../errors';
import { entryOf, once } from '../values';
import { carriedFields, checkNoFieldIsLost, isMadePartial, originsOf, withFittingKeys } from './carried';
import { checkContract } from './check-contract';
import type { Contract, Factory, Member } from './contract-types';
import {
  declarationsOf,
  declaredMembers,
  hooksOf,
  ignoredMembers,
  type MemberDeclaration,
  memberFormatterOf,
  type ObjectOptions,
  optionsOf,
  ownDeclaration,
} from './declarations';
import { t, UNDECLARED } from './descriptors';
import { discoverMembers, freshInstance, inheritedProperty } from './discovery';
import { factoryOf, propsFactory } from './factories';
import {
  designType,
  type Direction,
  hiddenMembers,
  type Hints,
  inDeclaredCollection,
  isPrefixed,
  leftOutTest,
} from './hints';
import { resolveType, withoutNil } from './resolve-type';
import { isExposedGetter, storesAnything } from './transformed-members';
import type { Class, Type, TypeOfKind, TypeRef } from './types';

/** Where a class with string keys stores its version. */
export const DEFAULT_VERSION_KEY = '$v';

const contracts = new WeakMap<Hints, WeakMap<Class, Contract>>();

/** True for a class that has `@MessagePackObject` itself. */
export function hasContract(target: Class): boolean {
  return ownDeclaration(target)?.options !== undefined;
}

/** @throws ContractError for a mistake in the declarations. */
export function contractOf(target: Class, hints: Hints): Contract {
  return entryOf(
    entryOf(contracts, hints, () => new WeakMap()),
    target,
    () => {
      const contract = buildContract(target, hints);
      for (const declaration of declarationsOf(target)) declaration.isInUse = true;
      return contract;
    },
  );
}

/** The contract of a class that has a `@SerializationConstructor` and nothing else: its fields, by name. */
export function factoryContractOf(target: Class, hints: Hints): Contract {
  return buildContract(target, hints, { keyAsPropertyName: true });
}

/** The contract of a class that declares nothing. It lists no members, since only instances and data show them. */
export function openContractOf(target: Class, hints: Hints): Contract {
  const contract = emptyContract(target, hints);
  return {
    ...contract,
    isMap: true,
    usesNames: true,
    factory: contract.construct === 'props' ? propsFactory(target, []) : undefined,
  };
}

/** The contract of a `t.object`. */
export function shapeContract({ fields }: TypeOfKind<'object'>, hints: Hints): Contract {
  const members = fields.map(([name, type]): Member => {
    if (name in Object.prototype)
      throw new ContractError(`every object has ${name}, so t.object cannot store it. Use t.record`);
    const member = typedMember({ name, key: name, type, order: 0, access: undefined, isDiscovered: true }, type);
    const isUsed = !isPrefixed(Object, name, 'write', hints);
    return { ...member, ...keptApart(member.isOptional || member.isNullable), isWritten: isUsed, isRead: isUsed };
  });
  return {
    ...bareContract(Object, hints),
    name: 'object',
    isMap: true,
    usesNames: true,
    isShape: true,
    members,
  };
}

/** The flags of a member that may be absent, null or neither, and stays so. */
function keptApart(isAllowed: boolean): Pick<Member, 'isOptional' | 'isNullable' | 'keepsUndefined'> {
  return { isOptional: isAllowed, isNullable: isAllowed, keepsUndefined: isAllowed };
}

/** The members that a version of the class has, in the order in which they are written. */
export function membersAt(contract: Contract, version: number): Member[] {
  return contract.members.filter(({ since, until }) => since <= version && version < until);
}

/** True if a factory, a hook or a setter has a part in building each instance. */
export function hasBuildingCode({ class: target, factory, afterDeserialize, members }: Contract): boolean {
  return factory !== undefined || afterDeserialize.length > 0 || members.some(({ name }) => name in target.prototype);
}

/** The members that a factory is given, in order. */
export function parametersOf(contract: Contract, { parameters }: Factory): readonly string[] {
  return parameters.length > 0 ? parameters : membersAt(contract, contract.version).map(({ name }) => name);
}

/** Runs `work`, and pins a ContractError from it on the member. */
export function blaming<T>(target: Class, member: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof ContractError) || error.path !== '') throw error;
    throw new ContractError(error.reason, { path: `${target.name}.${member}` });
  }
}

function emptyContract(target: Class, hints: Hints): Contract {
  const { construct, partial } = optionsOf(target);
  const hasFactory = construct === undefined && factoryOf(target) !== undefined;
  return {
    ...bareContract(target, hints),
    construct: construct ?? (hasFactory ? 'new' : hints.defaults.construct),
    isPartial: partial === true || hints.defaults.partial,
    hidden: new Set([...hiddenMembers(target, 'write', hints), ...hiddenMembers(target, 'read', hints)]),
  };
}

/** What holds for a class with no members and no options. */
export function bareContract(target: Class, hints: Hints): Contract {
  return {
    construct: 'new',
    isPartial: false,
    class: target,
    name: target.name || 'an anonymous class',
    hints,
    isMap: false,
    usesNames: false,
    members: [],
    hidden: new Set(),
    hiddenKeys: [],
    version: 1,
    migrations: [],
    retiredKeys: [],
    keepUnknown: false,
    beforeSerialize: hooksOf(target, 'beforeSerialize'),
    afterDeserialize: hooksOf(target, 'afterDeserialize'),
    // V8 gives a copy a hidden class of its own if a property is added to it, which would slow the plain formatters.
    isPartialByMapping: false,
    allowsIntKeyMap: false,
    versionKey: undefined,
    factory: undefined,
  };
}

function buildContract(target: Class, hints: Hints, implied: ObjectOptions = {}): Contract {
  const declarations = declarationsOf(target);
  const options = optionsOf(target, implied);
  const empty = emptyContract(target, hints);
  const { construct } = empty;
  if (ownDeclaration(target)?.options?.construct && ownDeclaration(target)?.factory) {
    throw new ContractError('has both construct and @SerializationConstructor. Keep one', { path: empty.name });
  }
  let factory = options.construct ? undefined : factoryOf(target);
  const usesNames = options.keyAsPropertyName ?? false;
  const declared: Candidate[] = withFittingKeys(target, declaredMembers(target), usesNames);
  const candidates = usesNames ? withDiscoveredMembers(empty, declared, factory) : declared;
  if (usesNames && construct !== 'new' && candidates.length === 0 && target.length > 0) {
    throw new ContractError('its source shows no fields. Give each a @Key', { path: empty.name });
  }
  const initial = once(() => (construct === 'new' ? freshInstance(target) : undefined));
  // A `@Key` exposes its member, unless the option `transform` is given.
  const hideable = candidates.filter((member) => hints.options ?? !declared.includes(member)).map(({ name }) => name);
  const excluded = (direction: Direction): string[] => [
    ...ignoredMembers(target),
    ...hints.excluded(target, direction),
  ];
  const hidden = (direction: Direction): Set<string> =>
    // Most classes hide nothing, and linking should be quick for those.
    empty.hidden.size + hideable.length === 0
      ? new Set()
      : new Set([...excluded(direction), ...hideable.filter(leftOutTest(target, direction, hints))]);
  // What only that option hides keeps its place, in an array and among a factory's arguments.
  const keepsPlace = (member: Candidate): boolean =>
    hints.options !== undefined &&
    (factory !== undefined || declared.includes(member)) &&
    !(excluded('write').includes(member.name) && excluded('read').includes(member.name));
  const isComputed = ({ name, isComputed }: Candidate): boolean =>
    isComputed ?? (!factory && construct !== 'props' && isExposedGetter(target, name, hints));
  const [unwritten, unread] = [hidden('write'), hidden('read')];
  const isMapped = options.partial !== false && originsOf(target).length > 0;
  const mayBeAbsent = ({ name }: Candidate): boolean => empty.isPartial || (isMapped && isMadePartial(target, name));
  const isPartial = empty.isPartial || candidates.some((member) => !unread.has(member.name) && mayBeAbsent(member));
  const members = candidates
    .filter((member) => !unwritten.has(member.name) || !unread.has(member.name) || keepsPlace(member))
    .map((candidate) => {
      const member = blaming(target, candidate.name, () => toMember(empty, candidate, mayBeAbsent(candidate), initial));
      member.isWhole = isPartial && !mayBeAbsent(candidate);
      member.isWritten = !unwritten.has(candidate.name);
      member.isRead = !unread.has(candidate.name) && !isComputed(candidate);
      return member;
    });
  const keys = [
    ...candidates.map(({ key }) => key),
    options.versionKey,
    candidates.length === 0 && options.retiredKeys?.[0],
  ];
  const isMap = usesNames || keys.some((key) => typeof key === 'string');
  if (!isMap) members.sort((a, b) => Number(a.key) - Number(b.key));
  const current = members.filter(({ until }) => until > (options.version ?? 1));
  if (construct === 'props')
    factory = propsFactory(
      target,
      current.map(({ name }) => name),
    );
  const contract: Contract = {
    ...empty,
    isMap,
    isPartial,
    isPartialByMapping: isPartial && !empty.isPartial,
    allowsIntKeyMap: isPartial && !isMap,
    usesNames,
    members,
    hidden: new Set([...(empty.hidden.size > 0 ? hiddenMembers(target, 'write', hints) : []), ...unread]),
    hiddenKeys: declared.filter(({ name }) => unread.has(name)).flatMap(({ key, aliases = [] }) => [key, ...aliases]),
    version: options.version ?? 1,
    versionKey: options.versionKey ?? (isMap && options.version !== undefined ? DEFAULT_VERSION_KEY : undefined),
    migrations: ownDeclaration(target)?.migrations ?? [],
    retiredKeys: declarations.flatMap((declaration) => declaration.options?.retiredKeys ?? []),
    keepUnknown: options.keepUnknown ?? false,
    factory,
  };
  checkContract(contract);
  checkNoFieldIsLost(contract);
  return contract;
}

type Candidate = MemberDeclaration & { readonly isDiscovered?: boolean; readonly isComputed?: boolean };

function withDiscoveredMembers(contract: Contract, declared: Candidate[], factory: Factory | undefined): Candidate[] {
  const { class: target, hints } = contract;
  const parameters = factory?.parameters.filter(Boolean) ?? [];
  const names = new Set([
    ...discoverMembers(contract),
    ...carriedFields(target),
    ...parameters,
    ...declared.map(({ name }) => name),
  ]);
  return [...names].flatMap((name) => {
    const keyed = declared.filter((member) => member.name === name);
    if (keyed.length > 0) return keyed;
    const key = hints.exposedName(target, name);
    const accessor = inheritedProperty(target.prototype as object, name);
    const mayBeTaken = factory !== undefined && (parameters.length === 0 || parameters.includes(name));
    const isComputed = accessor?.get !== undefined && !accessor.set && !mayBeTaken;
    const isDiscovered = key === undefined;
    return { name, key: key ?? name, type: undefined, order: 0, access: undefined, isDiscovered, isComputed };
  });
}

/** It is filled in by assignment, since copying a member is slow enough to show in a new process. */
type TypedMember = { -readonly [Name in keyof Member]: Member[Name] };

function toMember(
  { class: target, hints }: Contract,
  declared: Candidate,
  isPartial: boolean,
  initial: () => Record<string, unknown> | undefined,
): TypedMember {
  const { name } = declared;
  const formatter = memberFormatterOf(target, name);
  const hintedType = (): TypeRef => {
    const element = formatter ? undefined : hints.elementType(target, name);
    if (storesAnything(target, name, element, hints)) return t.optional(UNDECLARED);
    return t.optional(
      (element ? inDeclaredCollection(element, target, name, initial()?.[name]) : designType(target, name)) ??
        UNDECLARED,
    );
  };
  const member = typedMember(declared, resolveType(declared.type ?? hintedType()));
  member.formatter = formatter;
  return isPartial ? { ...member, ...keptApart(true), isNullable: member.isOptional || member.isNullable } : member;
}

export function typedMember(declared: Candidate, type: Type): TypedMember {
  const { name, key, access, maxLength, formerNames, aliases = [], since = 1, until = Infinity } = declared;
  const holdsAnything = ['any', 'typeless'].includes(withoutNil(type).kind) && declared.type !== undefined;
  return {
    name,
    key,
    aliases,
    formerNames,
    type,
    access,
    since,
    until,
    maxLength,
    followsNamingPolicy: declared.isDiscovered ?? false,
    isNullable: (holdsAnything && type.kind !== 'optional') || allows(type, 'nullable'),
    isWritten: true,
    isRead: true,
    isWhole: false,
    formatter: undefined,
    isOptional: holdsAnything || allows(type, 'optional'),
    keepsUndefined: typeof key === 'string' && allows(type, 'nullable') && allows(type, 'optional'),
  };
}

export function allows(type: Type, kind: 'nullable' | 'optional'): boolean {
  return 'inner' in type && (type.kind === kind || allows(type.inner, kind));
}

// A class's declarations and those of its bases, merged and checked.
import { ContractError } from '../errors';
import { checkContract } from './check-contract';
import type { Contract, Factory, Member } from './contract-types';
import {
  declarationsOf,
  hooksOf,
  lineageOf,
  type MemberDeclaration,
  memberFormatterOf,
  type ObjectOptions,
  ownDeclaration,
} from './declarations';
import { t, UNDECLARED } from './descriptors';
import { discoverMembers, freshInstance, inheritedProperty } from './discovery';
import { designType, type Direction, hiddenMembers, type Hints, inDeclaredCollection } from './hints';
import { resolveType, withoutNil } from './resolve-type';
import type { Class, Type, TypeRef } from './types';

/** Where a class with string keys stores its version. */
export const DEFAULT_VERSION_KEY = '$v';

const contracts = new WeakMap<Class, Contract>();

/** True for a class that has `@MessagePackObject` itself. */
export function hasContract(target: Class): boolean {
  return ownDeclaration(target)?.options !== undefined;
}

/** @throws ContractError for a mistake in the declarations. */
export function contractOf(target: Class, hints: Hints): Contract {
  let contract = contracts.get(target);
  if (contract?.hints !== hints) {
    contracts.set(target, (contract = buildContract(target, hints)));
    for (const declaration of declarationsOf(target)) declaration.isInUse = true;
  }
  return contract;
}

/** The contract of a class that has a `@SerializationConstructor` and nothing else: its fields, by name. */
export function factoryContractOf(target: Class, hints: Hints): Contract {
  return buildContract(target, hints, { keyAsPropertyName: true });
}

/** The contract of a class that declares nothing. It lists no members, since only instances and data show them. */
export function openContractOf(target: Class, hints: Hints): Contract {
  return { ...emptyContract(target, hints), isMap: true, usesNames: true };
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
  return {
    class: target,
    name: target.name || 'an anonymous class',
    hints,
    isMap: false,
    usesNames: false,
    members: [],
    hidden: new Set([...hiddenMembers(target, 'write', hints), ...hiddenMembers(target, 'read', hints)]),
    hiddenKeys: [],
    version: 1,
    migrations: [],
    retiredKeys: [],
    keepUnknown: false,
    beforeSerialize: hooksOf(target, 'beforeSerialize'),
    afterDeserialize: hooksOf(target, 'afterDeserialize'),
  };
}

function buildContract(target: Class, hints: Hints, implied: ObjectOptions = {}): Contract {
  const declarations = declarationsOf(target);
  const options = declarations.reduce((merged, { options }) => ({ ...merged, ...options }), implied);
  const factory = factoryOf(target);
  const usesNames = options.keyAsPropertyName ?? false;
  const declared = declaredMembers(target);
  const candidates = usesNames ? withDiscoveredMembers(target, declared, factory, hints) : declared;
  const ignored = declarations.flatMap((declaration) => [...declaration.ignored]);
  const keyless = candidates.filter((member) => !declared.includes(member)).map(({ name }) => name);
  const hidden = (direction: Direction): Set<string> =>
    new Set([...ignored, ...hints.excluded(target, direction), ...unexposed(target, keyless, direction, hints)]);
  const [unwritten, unread] = [hidden('write'), hidden('read')];
  const members = candidates
    .filter(({ name }) => !unwritten.has(name) || !unread.has(name))
    .map((member) => ({
      ...blaming(target, member.name, () => toMember(target, member, hints)),
      isWritten: !unwritten.has(member.name),
      isRead: !unread.has(member.name) && !member.isComputed,
    }));
  const keys = [
    ...candidates.map(({ key }) => key),
    options.versionKey,
    candidates.length === 0 && options.retiredKeys?.[0],
  ];
  const isMap = usesNames || keys.some((key) => typeof key === 'string');
  if (!isMap) members.sort((a, b) => Number(a.key) - Number(b.key));
  const contract: Contract = {
    ...emptyContract(target, hints),
    isMap,
    usesNames,
    members,
    hidden: new Set([...hiddenMembers(target, 'write', hints), ...unread]),
    hiddenKeys: declared.filter(({ name }) => unread.has(name)).flatMap(({ key, aliases = [] }) => [key, ...aliases]),
    version: options.version ?? 1,
    versionKey: options.versionKey ?? (isMap && options.version !== undefined ? DEFAULT_VERSION_KEY : undefined),
    migrations: ownDeclaration(target)?.migrations ?? [],
    retiredKeys: declarations.flatMap((declaration) => declaration.options?.retiredKeys ?? []),
    keepUnknown: options.keepUnknown ?? false,
    factory,
  };
  checkContract(contract);
  return contract;
}

type Candidate = MemberDeclaration & { readonly isDiscovered?: boolean; readonly isComputed?: boolean };

/** Base members come first. A subclass that declares one again replaces it, unless it is `#private`. */
function declaredMembers(target: Class): Candidate[] {
  const members: MemberDeclaration[] = [];
  for (const declaration of declarationsOf(target)) {
    const inherited = [...members];
    for (const member of [...declaration.members].sort((a, b) => a.order - b.order)) {
      const index = member.access
        ? -1
        : members.findIndex((old) => old.name === member.name && inherited.includes(old));
      members[index < 0 ? members.length : index] = member;
    }
  }
  return members;
}

function withDiscoveredMembers(
  target: Class,
  declared: Candidate[],
  factory: Factory | undefined,
  hints: Hints,
): Candidate[] {
  const parameters = factory?.parameters ?? [];
  const names = new Set([...discoverMembers(target, hints), ...parameters, ...declared.map(({ name }) => name)]);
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

/** A `@Key` exposes its member. Groups, and `@Exclude()` on the class, hide only those that have none. */
function unexposed(target: Class, names: readonly string[], direction: Direction, hints: Hints): string[] {
  const [hidden, exposed] = [hiddenMembers(target, direction, hints), hints.exposed(target, direction)];
  return names.filter((name) => hidden.has(name) || (hints.excludesAll(target) && !exposed.includes(name)));
}

function toMember(target: Class, declared: Candidate, hints: Hints): Omit<Member, 'isWritten' | 'isRead'> {
  const { name, key, access, maxLength, aliases = [], since = 1, until = Infinity } = declared;
  const formatter = memberFormatterOf(target, name);
  const type =
    declared.type === undefined
      ? hintedType(target, name, formatter ? undefined : hints.elementType(target, name))
      : resolveType(declared.type);
  const holdsAnything = ['any', 'typeless'].includes(withoutNil(type).kind) && declared.type !== undefined;
  return {
    name,
    key,
    followsNamingPolicy: declared.isDiscovered ?? false,
    aliases,
    type,
    isNullable: (holdsAnything && type.kind !== 'optional') || allows(type, 'nullable'),
    isOptional: holdsAnything || allows(type, 'optional'),
    formatter,
    access,
    since,
    until,
    maxLength,
  };
}

function hintedType(target: Class, name: string, element: TypeRef | undefined): Type {
  const hint = element
    ? inDeclaredCollection(element, target, name, freshInstance(target)?.[name])
    : designType(target, name);
  return resolveType(t.optional(hint ?? UNDECLARED));
}

function allows(type: Type, kind: 'nullable' | 'optional'): boolean {
  return 'inner' in type && (type.kind === kind || allows(type.inner, kind));
}

/** A subclass inherits a serialization constructor, as it does the constructor. A static factory gets it as `this`. */
function factoryOf(target: Class): Factory | undefined {
  const lineage = lineageOf(target).reverse();
  const owner = lineage.find((candidate) => ownDeclaration(candidate)?.factory);
  const declared = owner && ownDeclaration(owner)?.factory;
  if (!declared) return undefined;
  const { method, parameters } = declared;
  return {
    parameters,
    arity: method ? method.length : target.length || owner.length,
    isDeclared: parameters.length > 0 && owner === target,
    create: (members): unknown =>
      method ? method.apply(target, members as never[]) : Reflect.construct(target, members),
  };
}

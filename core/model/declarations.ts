// What decorators recorded, class by class and unchecked. Contracts are built from it on first use.
import { originalOf } from '../stand-ins';
import type { Formatter } from './formatter';
import type { Construct } from './options';
import { ensureReflection } from './reflection';
import type { Class, TypeRef, UnionTag } from './types';

ensureReflection();

/** A member's place: an index in an array, or a key in a map. */
export type MemberKey = number | string;

/** The options of `@MessagePackObject`. */
export interface ObjectOptions {
  /** Writes a map of all fields under their own names, with no need for `@Key`. */
  readonly keyAsPropertyName?: boolean;
  /** The name under which typeless data stores the class, and may build it. */
  readonly typeName?: string;
  /** Former type names that still read as this class. */
  readonly aliases?: readonly string[];
  /** Keeps members that the class does not know, and writes them back unchanged. */
  readonly keepUnknown?: boolean;
  /** How instances are made: by the constructor with no arguments, without it, or by it with one object of all members. */
  readonly construct?: Construct;
  /** Any member may be absent. Undefined is left out and stays undefined, and null stays null. */
  readonly partial?: boolean;
  /** The current version, from 1 up. */
  readonly version?: number;
  /** Where the version is stored. Needed with int keys; with string keys it defaults to `'$v'`. */
  readonly versionKey?: MemberKey;
  /** Keys of removed members. Their data is skipped, and no member may take them again. */
  readonly retiredKeys?: readonly MemberKey[];
}

/** The options of `@Key`. */
export interface KeyOptions {
  /** Former string keys that still read as this member. */
  readonly aliases?: readonly string[];
  /** The names that a member with an int key had before, which tells archives and the schema check that it is the same. */
  readonly formerNames?: readonly string[];
  /** The first version that has this member. */
  readonly since?: number;
  /** The first version that no longer has this member. */
  readonly until?: number;
  /** The most items, entries or bytes that the member may have. Checked before anything is allocated. */
  readonly maxLength?: number;
}

/** @internal */
export interface MemberAccess {
  get(instance: object): unknown;
  set?(instance: object, value: unknown): void;
}

/** @internal */
export interface MemberDeclaration extends KeyOptions {
  readonly name: string;
  readonly key: MemberKey;
  readonly type: TypeRef | undefined;
  /** Source order. Standard decorators are applied to accessors before fields, but evaluated in order. */
  readonly order: number;
  /** For `#private` members. */
  readonly access: MemberAccess | undefined;
  /** A mapped type has it from a source. */
  readonly isCarried?: boolean;
}

/** @internal */
export interface MigrationDeclaration {
  readonly from: number;
  /** Undefined when the class reads its own old layout. */
  readonly type: TypeRef | undefined;
  readonly migrate: (old: never) => unknown;
}

/** @internal */
export interface FactoryDeclaration {
  /** Undefined for the constructor. */
  readonly method: ((...members: never[]) => unknown) | undefined;
  /** Empty for all members in key order. */
  readonly parameters: readonly string[];
}

/** @internal */
export type Hook = (instance: object) => unknown;

/** @internal */
export class Declaration {
  options: ObjectOptions | undefined;
  formatter: Formatter | undefined;
  factory: FactoryDeclaration | undefined;
  /** The members that are parameter properties, each at its parameter's place. */
  readonly parameters: string[] = [];
  /** Set once a contract is built from it. A member declared later would go unnoticed. */
  isInUse = false;
  /** Set by `unregister`. */
  isRetired = false;
  /** For one of Nest's mapped types, the classes that it was made of, and the members that it took from each. */
  origins: { readonly source: Class; readonly names: readonly string[] }[] | undefined;
  readonly members: MemberDeclaration[] = [];
  readonly ignored = new Set<string>();
  readonly memberFormatters = new Map<string, Formatter>();
  readonly unionCases: [UnionTag, TypeRef][] = [];
  readonly migrations: MigrationDeclaration[] = [];
  readonly beforeSerialize = new Map<PropertyKey, Hook>();
  readonly afterDeserialize = new Map<PropertyKey, Hook>();
  /** Work that standard member decorators left for when the class is known. */
  readonly deferred: ((target: Class) => void)[] = [];
}

interface Registry {
  /** By class, or by the metadata object that standard decorators share. */
  readonly declarations: WeakMap<object, Declaration>;
  readonly namedClasses: Class[];
  retirements?: number;
}

// On the global object, so that every copy of classpack in a process sees the same classes.
const registry = ((globalThis as Record<symbol, Registry | undefined>)[Symbol.for('classpack.registry.1')] ??= {
  declarations: new WeakMap(),
  namedClasses: [],
});

// Without this symbol, tsc gives standard decorators no metadata object.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));

/** Linking asks for a class's bases dozens of times. */
const lineages = new WeakMap<Class, readonly Class[]>();

/** @internal The classes that declared a `typeName`. */
export const namedClasses = registry.namedClasses;

/** @internal The record that a decorator adds to, for a class or for standard decorators' metadata. */
export function declare(owner: object): Declaration {
  let declaration = ownDeclaration(owner);
  if (!declaration) registry.declarations.set(originalOf(owner), (declaration = new Declaration()));
  return declaration;
}

/** @internal Ties what standard decorators recorded to their class. */
export function bindDeclaration(target: Class, declaration: Declaration): void {
  registry.declarations.set(originalOf(target), declaration);
  for (const work of declaration.deferred.splice(0)) work(target);
}

/** @internal What the class itself declared, without its bases. */
export function ownDeclaration(owner: object): Declaration | undefined {
  const bound = registry.declarations.get(owner) ?? registry.declarations.get(originalOf(owner));
  if (bound || !Object.hasOwn(owner, METADATA)) return bound;
  const declaration = registry.declarations.get((owner as Record<symbol, object>)[METADATA]!);
  if (declaration) bindDeclaration(owner as Class, declaration);
  return declaration;
}

/** @internal True for a class that has `@MessagePackObject`, a formatter or the cases of a union. */
export function isDeclared(value: unknown): boolean {
  const declaration = typeof value === 'function' ? ownDeclaration(value) : undefined;
  return (
    declaration !== undefined && Boolean(declaration.options ?? declaration.formatter ?? declaration.unionCases[0])
  );
}

/** @internal The class and its bases, the furthest base first. */
export function lineageOf(given: Class): readonly Class[] {
  const known = lineages.get(given);
  if (known) return known;
  const target = originalOf(given);
  const base: unknown = Object.getPrototypeOf(target);
  const lineage = typeof base === 'function' && 'prototype' in base ? [...lineageOf(base), target] : [target];
  lineages.set(given, lineage);
  return lineage;
}

/** @internal The declarations of the class and its bases, the furthest base first. */
export function declarationsOf(target: Class): Declaration[] {
  const declarations: Declaration[] = [];
  for (const owner of lineageOf(target)) {
    const declaration = ownDeclaration(owner);
    if (declaration) declarations.push(declaration);
  }
  return declarations;
}

/** @internal The options of the class and its bases, merged. */
export function optionsOf(target: Class, implied: ObjectOptions = {}): ObjectOptions {
  return declarationsOf(target).reduce((merged, { options }) => ({ ...merged, ...options }), implied);
}

/** @internal Base members come first. A subclass that declares one again replaces it, unless it is `#private`. */
export function declaredMembers(target: Class): MemberDeclaration[] {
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

/** @internal The members with `@IgnoreMember()`, in the class or its bases. */
export function ignoredMembers(target: Class): string[] {
  return declarationsOf(target).flatMap(({ ignored }) => [...ignored]);
}

/** @internal Frees the names and the tags that the class gave itself. */
export function retire(target: Class): void {
  declare(target).isRetired = true;
  registry.retirements = retirements() + 1;
}

/** @internal What is cached of names and tags holds while this number stays the same. */
export function retirements(): number {
  return registry.retirements ?? 0;
}

/** @internal */
export function isRetired(target: Class): boolean {
  return ownDeclaration(target)?.isRetired === true;
}

/** @internal The hooks of the class and its bases. One that a subclass overrides runs once. */
export function hooksOf(target: Class, kind: 'beforeSerialize' | 'afterDeserialize'): Hook[] {
  return [...new Map(declarationsOf(target).flatMap((declaration) => [...declaration[kind]])).values()];
}

/** @internal The `@MessagePackFormatter` of a member, from the nearest class that gives it one. */
export function memberFormatterOf(target: Class, name: string): Formatter | undefined {
  return declarationsOf(target)
    .findLast(({ memberFormatters }) => memberFormatters.has(name))
    ?.memberFormatters.get(name);
}

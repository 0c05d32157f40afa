// A model is plain data, so that it can be built against any copy of the library.
import type { LeafName } from './leaves';

export interface Model {
  classes: ClassSpec[];
  bases: BaseSpec[];
  boxes: BoxSpec[];
  type: TypeSpec;
  value: ValueSpec;
  options: OptionName[];
  /** The value is written by the earlier edition of the classes, and read by the current one. */
  isOldData: boolean;
}

export const OPTIONS = [
  'pooledOutput',
  'zeroCopy',
  'preserveReferences',
  'internStrings',
  'omitDefaults',
  'namingPolicy',
  'sortKeys',
  'compression',
  'freeze',
  'oldSpec',
  'unknownMembers',
  'EnumAsStringResolver',
  'NerdbankResolver',
] as const;

export type OptionName = (typeof OPTIONS)[number];

export type TypeSpec =
  | { kind: 'leaf'; name: LeafName }
  | { kind: 'array' | 'set' | 'record' | 'nullable' | 'optional'; of: TypeSpec }
  | { kind: 'map'; key: TypeSpec; of: TypeSpec }
  | { kind: 'tuple' | 'union'; items: TypeSpec[] }
  | { kind: 'class' | 'base' | 'box'; name: string }
  /** Here `of` says which values are drawn. The library is told nothing of it, or for `hinted` only a `@Type`. */
  | { kind: 'any' | 'typeless' | 'undeclared' | 'hinted'; of: TypeSpec };

/** An abstract class whose cases are told apart by `@Union` tags or by class-transformer's discriminator. */
export interface BaseSpec {
  name: string;
  by: 'tag' | 'discriminator';
  cases: string[];
}

/** A class with one field, which user code stores. */
export interface BoxSpec {
  name: string;
  by: 'surrogate' | 'formatter';
  on: 'descriptor' | 'class' | 'member';
  of: TypeSpec;
}

export interface ClassSpec {
  name: string;
  form: 'intKeys' | 'stringKeys' | 'keyAsPropertyName' | 'contractless';
  members: MemberSpec[];
  /** The union that it is a case of. */
  base?: string | undefined;
  /** How many of its members a parent class declares. */
  inherited: number;
  factory?: { by: 'constructor' | 'static'; isBare: boolean; givesSubclass: boolean } | undefined;
  migration?: 'toPlainObject' | 'toInstance' | 'sinceUntil' | undefined;
  keepUnknown: boolean;
}

/** What a member is there for. Most only hold data. */
export type Role =
  | 'data'
  | 'ruled'
  | 'hidden'
  | 'setBeforeWriting'
  | 'countsReads'
  | 'feedsHook'
  | 'setByHook'
  | 'writeOnly'
  | 'getterOnlyList'
  | 'dependentDefault'
  | 'transformed'
  | 'extra'
  | 'retired'
  | 'beforeMigration'
  | 'afterMigration';

export interface MemberSpec {
  name: string;
  role: Role;
  type: TypeSpec;
  key?: number | string | undefined;
  /** The source of its initializer, or of its parameter's default, or of what a write-only getter returns. */
  initial?: string | undefined;
  access?: 'overPrivate' | 'overField' | 'getterOnly' | undefined;
  isParameter?: boolean | undefined;
  maxLength?: number | undefined;
  hiddenBy?: 'IgnoreMember' | 'Exclude' | 'groups' | undefined;
  exposedAs?: string | undefined;
  formerNames?: string[] | undefined;
}

export type ValueSpec =
  /** `size` is what `maxLength` measures. */
  | { kind: 'literal'; source: string; size?: number }
  | { kind: 'array' | 'set'; id: number; items: ValueSpec[] }
  | { kind: 'map' | 'record'; id: number; entries: [key: string, value: ValueSpec][] }
  | { kind: 'box'; id: number; name: string; content: ValueSpec }
  | { kind: 'instance'; id: number; name: string; members: [name: string, value: ValueSpec][]; isReordered: boolean }
  | { kind: 'shared' | 'cycle'; id: number };

/** What hidden members hold when they are written. */
export const SECRET = 'hunter2-hunter2';

export const leaf = (name: LeafName): TypeSpec => ({ kind: 'leaf', name });

export const named = <T extends { name: string }>(list: T[], name: string) => list.find((item) => item.name === name)!;

export const isHidden = ({ role }: MemberSpec) => role === 'hidden' || role === 'countsReads';

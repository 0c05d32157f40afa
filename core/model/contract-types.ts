import type { Hook, MemberAccess, MemberKey, MigrationDeclaration } from './declarations';
import type { Formatter } from './formatter';
import type { Hints } from './hints';
import type { Construct } from './options';
import type { Class, Type, UnionTag } from './types';

export interface Member {
  readonly name: string;
  /** Before any naming policy. */
  readonly key: MemberKey;
  readonly followsNamingPolicy: boolean;
  readonly aliases: readonly string[];
  readonly formerNames?: readonly string[] | undefined;
  readonly type: Type;
  /** Nil reads as null, whatever the initializer. */
  readonly isNullable: boolean;
  /** May stay undefined. */
  readonly isOptional: boolean;
  /** It holds the tag of a `t.variant`, and so is always written. */
  readonly isTag?: boolean;
  /** Undefined is left out of a map, and so kept apart from null. */
  readonly keepsUndefined?: boolean;
  /** The class is partial only through a PartialType, and this member did not come from that. */
  readonly isWhole?: boolean;
  /** False for a member that `@Exclude` hides in one direction. */
  readonly isWritten: boolean;
  readonly isRead: boolean;
  readonly formatter?: Formatter | undefined;
  readonly access?: MemberAccess | undefined;
  readonly since: number;
  /** Exclusive. */
  readonly until: number;
  readonly maxLength?: number | undefined;
}

export interface Factory {
  /** It comes from `@SerializationConstructor`, whose classes may keep fields that have no key. */
  readonly isDecorated: boolean;
  /** The members that it takes, by name. Empty for all of them in key order. */
  readonly parameters: readonly string[];
  /** The number of parameters before the first one with a default. */
  readonly arity: number;
  /** False where it is a guess which members it takes: they are not named, or were named for a base. */
  readonly isDeclared: boolean;
  create(members: unknown[]): unknown;
}

/** How a class is stored, whatever the serializer. */
export interface Contract {
  readonly class: Class;
  readonly name: string;
  readonly hints: Hints;
  readonly isMap: boolean;
  /** The class has int keys, and may be stored as a map from key to value too, as Nerdbank does. */
  readonly allowsIntKeyMap?: boolean;
  /** The class has int keys, and this is its view for JSON, which has it by names or as an array. */
  readonly isViewOfArray?: boolean;
  /** It is that of a `t.object`, whose values are plain objects. */
  readonly isShape?: boolean;
  /** A member that the data lacks is undefined, whatever its initializer. */
  readonly isPartial: boolean;
  /** That is so only through a PartialType, which has made the rules of its members optional itself. */
  readonly isPartialByMapping?: boolean;
  readonly construct: Construct;
  /** The entry that names it as a case of a `t.variant`, if no member holds that. */
  readonly tag?: readonly [key: string, tag: UnionTag] | undefined;
  /** `keyAsPropertyName`. */
  readonly usesNames: boolean;
  /** Of all versions: by key for an array, as declared for a map. */
  readonly members: readonly Member[];
  /** Fields that are left out on purpose. */
  readonly hidden: ReadonlySet<string>;
  /** The keys that those fields declare. */
  readonly hiddenKeys: readonly MemberKey[];
  readonly version: number;
  /** Undefined for a class that stores no version. */
  readonly versionKey?: MemberKey | undefined;
  readonly migrations: readonly MigrationDeclaration[];
  readonly retiredKeys: readonly MemberKey[];
  readonly keepUnknown: boolean;
  readonly factory?: Factory | undefined;
  readonly beforeSerialize: readonly Hook[];
  readonly afterDeserialize: readonly Hook[];
}

// A schema is plain data, the same in a JSON snapshot and in an archive. docs/schema-format.md specifies it.

/** What some types look like once stored. It is plain data, fit for `JSON.stringify`. */
export interface Schema {
  /** The version of this notation. */
  readonly classpackSchema: 1;
  /** The types that the schema was made for, by name. An archive's has one. */
  readonly roots: Readonly<Record<string, SchemaType>>;
  /** The classes, unions and enums that the roots lead to, by name. */
  readonly definitions: Readonly<Record<string, SchemaDefinition>>;
  /** The serializer's options that a reader must share. Those at their default are left out. */
  readonly encoding?: Readonly<Record<string, boolean | number>>;
  /** The classes that typeless values hold, each with the name or the id that it is stored under. */
  readonly typeless?: readonly { readonly tag: number | string; readonly type: SchemaType }[];
  /** The policy that gave the properties of contractless classes their keys. A function is `'custom'`. */
  readonly namingPolicy?: string;
  /** The `opaque` types that classpack's own formatters wrote, by name, each with the name of its layout. */
  readonly builtIn?: Readonly<Record<string, string>>;
  /** As a member's `via`, for the roots. */
  readonly via?: readonly string[];
  /** An archive wrote this schema, so it has every `via`. */
  readonly archived?: boolean;
  /** The changes that the append accepted, each with the number of the archive's schema that it is a change from. */
  readonly accepted?: readonly { readonly id: string; readonly schema: number }[];
}

/** A type in a {@link Schema}. A string names a type with no parts, such as `int32`. */
export type SchemaType =
  | string
  | { readonly kind: 'array' | 'set' | 'oneOrMany' | 'record' | 'nullable' | 'optional'; readonly of: SchemaType }
  | { readonly kind: 'tuple'; readonly items: readonly SchemaType[] }
  | { readonly kind: 'map'; readonly key: SchemaType; readonly of: SchemaType }
  /** `ref` names a definition. `opaque` is written by a formatter that the schema cannot see into. */
  | { readonly kind: 'ref' | 'opaque' | 'typedArray'; readonly name: string };

/** A class, union or enum in a {@link Schema}. */
export type SchemaDefinition =
  | {
      readonly kind: 'object';
      readonly layout: 'array' | 'map';
      /** Any member may be absent. With the layout `array`, the value is a map from each member's index. */
      readonly partial?: boolean;
      /** The class is contractless, so a value may have entries that `members` lacks. */
      readonly open?: boolean;
      readonly members: readonly SchemaMember[];
      readonly version?: number;
      readonly versionKey?: number | string;
      readonly retiredKeys?: readonly (number | string)[];
      /** The names that typeless data may have for it, the one that is written first. Archives leave this out. */
      readonly typeNames?: readonly string[];
      /** What versions 1, 2 and so on are read as, or null for one that cannot be read. Archives seldom have this. */
      readonly earlier?: readonly (SchemaType | null)[];
    }
  | {
      readonly kind: 'union';
      /** The tag is an entry of the case's own map, under this key. */
      readonly tagKey?: string;
      /** No tag is stored. A case's `tag` lists the kinds of MessagePack value that it is stored as. */
      readonly untagged?: boolean;
      readonly cases: readonly {
        readonly tag: number | string | null;
        readonly type: SchemaType;
        /** As a member's. */
        readonly via?: readonly string[];
      }[];
    }
  | {
      readonly kind: 'enum';
      readonly storedAs: 'value' | 'name';
      /** Its members have no names of their own, so only values are read. */
      readonly literal?: boolean;
      /** It is a `[Flags]` enum of this integer type, so a value is any combination of members. */
      readonly flags?: string;
      /** It is a .NET enum of this integer type, so a value may be one that no member has. */
      readonly integer?: string;
      readonly members: readonly { readonly name: string; readonly value: number | string }[];
    };

/** A member of a class in a {@link Schema}. */
export interface SchemaMember {
  readonly name: string;
  /** As written, after any naming policy. */
  readonly key: number | string;
  readonly type: SchemaType;
  /** Reading fails if the data has no value for it. */
  readonly required?: boolean;
  /** What is stored is what its `@Transform` gave. */
  readonly transformed?: boolean;
  readonly aliases?: readonly string[];
  /** The names that a member with an int key had before. */
  readonly formerNames?: readonly string[];
  /** The names of the descriptors that converted the value to `type` or to a part of it, such as `Stack`. */
  readonly via?: readonly string[];
  readonly maxLength?: number;
  /** @internal Stored nil leaves it with a value. Only the schema of a reader has this, and is never stored. */
  readonly hasInitializer?: boolean;
}

/** @internal */
export type DefinitionOf<Kind> = Extract<SchemaDefinition, { kind: Kind }>;

/** @internal Stands in for a schema that was lost to damage. */
export const LOST_SCHEMA: Schema = { classpackSchema: 1, roots: { unknown: 'unknown' }, definitions: {} };

/** @internal The type of an archive's records. */
export function rootOf(schema: Schema): SchemaType {
  return Object.values(schema.roots)[0] ?? 'unknown';
}

/** @internal The definition that a type names, if it is a `ref`. */
export function definitionOf(schema: Schema, type: SchemaType): SchemaDefinition | undefined {
  return typeof type !== 'string' && type.kind === 'ref' ? schema.definitions[type.name] : undefined;
}

/**
 * @internal The layout of an `opaque` type that is one of classpack's own. A schema of the first release does not say
 * which those are, and there the name is all to go by.
 */
export function formOf({ builtIn, archived }: Schema, type: SchemaType): string | undefined {
  if (typeof type === 'string' || type.kind !== 'opaque') return undefined;
  if (!builtIn) return archived ? undefined : type.name;
  return Object.hasOwn(builtIn, type.name) ? builtIn[type.name] : undefined;
}

/** @internal The values that an enum or a literal is stored as. */
export function storedValues({ members, storedAs, literal }: DefinitionOf<'enum'>): (string | number | boolean)[] {
  return [
    ...new Set(
      members.map((member) => (literal && member.name === member.value ? member.name === 'true' : member[storedAs])),
    ),
  ];
}

/** @internal The integer type of a .NET enum, any value of which may be stored. */
export function widthOf({ flags, integer }: DefinitionOf<'enum'>): string | undefined {
  return flags ?? integer;
}

/** @internal The type inside any `nullable` and `optional`. */
export function nonNil(type: SchemaType): SchemaType {
  return typeof type !== 'string' && (type.kind === 'nullable' || type.kind === 'optional') ? nonNil(type.of) : type;
}

/** @internal The type as messages show it: `Order`, `array(int32)`. */
export function showType(type: SchemaType, showRef?: (name: string) => string): string {
  if (typeof type === 'string') return type;
  if (type.kind === 'ref' && showRef) return showRef(type.name);
  if ('name' in type) return type.kind === 'opaque' ? `opaque(${type.name})` : type.name;
  const parts = 'items' in type ? type.items : 'key' in type ? [type.key, type.of] : [type.of];
  return `${type.kind}(${parts.map((part) => showType(part, showRef)).join(', ')})`;
}

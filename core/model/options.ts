import type { ValidatorOptions } from 'class-validator';
import type { Formatter, Resolver } from './formatter';
import type { TransformOptions } from './transform-options';
import type { Class } from './types';

/** Turns a member's name into its key. */
export type NamingPolicy = 'camelCase' | 'PascalCase' | 'snake_case' | 'kebab-case' | ((name: string) => string);

/** Call the constructor with no arguments, do not call it, or call it with one object of all members. */
export type Construct = 'new' | 'skip' | 'props';

/** Stores a class as an ext whose payload is bytes. */
export interface BytesExtension<V = unknown> {
  /** From -128 to 127; the spec reserves the negative ones. */
  readonly code: number;
  readonly class: Class<V>;
  encode(value: V): Uint8Array;
  decode(payload: Uint8Array): V;
}

/** Stores a class as an ext whose payload is one or more MessagePack values. */
export interface NestedExtension<V = unknown> extends Formatter<V> {
  /** From -128 to 127; the spec reserves the negative ones. */
  readonly code: number;
  readonly class: Class<V>;
}

/** The ext codes that classpack uses itself. */
export interface ExtensionCodes {
  /** Default 1; in use only with `preserveReferences`. */
  readonly reference: number;
  /** Default 98. */
  readonly lz4BlockArray: number;
  /** Default 99. */
  readonly lz4Block: number;
  /** Default 100. */
  readonly typeless: number;
}

/** Every option of a serializer, with its default filled in. */
export interface ResolvedOptions {
  /** Picks the formatter of each type. Default `StandardResolver`. */
  readonly resolver: Resolver;
  /** Runs class-validator's rules after reading. Default true. */
  readonly validate: boolean | ValidatorOptions;
  /** How output is packed. Reading unpacks both forms whatever this says. Default `'none'`. */
  readonly compression: 'none' | 'lz4Block' | 'lz4BlockArray';
  /** Returns views of a shared slab, never overwritten, in place of a new buffer each. Default false. */
  readonly pooledOutput: boolean;
  /** When false, `new Function` is never called. Default true. */
  readonly codegen: boolean;
  /** How many times a type is written, or read, before code is generated for that. Default 2000. */
  readonly codegenAfter: number;
  /** Keeps shared references and cycles. Writer and reader must both set it. Default false. */
  readonly preserveReferences: boolean;
  /** How instances are made, for the classes that do not say. Default `'new'`. */
  readonly construct: Construct;
  /** Any member of any class may be absent. Undefined is left out and stays undefined, and null stays null. Default false. */
  readonly partial: boolean;
  /** Refuses what the defaults let pass although it may lose data. Recommended for new code. Default false. */
  readonly strict: boolean;
  /** class-transformer's options. Once they are given, all its decorators hold on classes with keys too. */
  readonly transform: TransformOptions | undefined;
  /** The deepest nesting that is written or read. Default 500. */
  readonly maxDepth: number;
  /** The largest value that is read, once buffered or unpacked. Default 256 MiB. */
  readonly maxBytes: number;
  /** More classes that typeless data may name: a list, or an object that gives each its name. */
  readonly knownTypes: readonly Class[] | Readonly<Record<string, Class>>;
  /** Small ints that typeless data carries in place of these classes' names. */
  readonly typeIds: Readonly<Record<number, Class>>;
  /** Makes keys of member names, both ways. Keys that are spelled out are left alone. */
  readonly namingPolicy: NamingPolicy | undefined;
  /** Leaves out members that equal their initializer. Default false. */
  readonly omitDefaults: boolean;
  /** What reading does with a member that the class does not know. Default `'skip'`. */
  readonly unknownMembers: 'skip' | 'throw';
  /** With `'keep'`, an unknown union tag is read as an `UnknownUnionCase`. Default `'throw'`. */
  readonly unknownUnionTags: 'throw' | 'keep';
  /** Sorts every map by key, so that equal values give equal bytes. Default false. */
  readonly sortKeys: boolean;
  /** Makes equal strings in one message share their memory. Default false. */
  readonly internStrings: boolean;
  /** Deeply freezes what is read. Default false. */
  readonly freeze: boolean;
  /** Reads bins as views of the input. Default false. */
  readonly zeroCopy: boolean;
  /** Writes and reads the spec from before 2013, which has no bin, str8 or ext. Default false. */
  readonly oldSpec: boolean;
  /** Classes that are stored as ext values. */
  readonly extensions: readonly (BytesExtension | NestedExtension)[];
  /** Moves classpack's own ext codes. */
  readonly extensionCodes: ExtensionCodes;
}

/** The options of a serializer. One that is undefined takes its default. */
export type SerializerOptions = {
  readonly [Name in keyof ResolvedOptions]?:
    (Name extends 'extensionCodes' ? Partial<ExtensionCodes> : ResolvedOptions[Name]) | undefined;
};

/** Options for one call. */
export interface CallOptions {
  /** What custom formatters see as `context.state`. */
  readonly state?: Map<unknown, unknown> | undefined;
  /**
   * @internal A `reply` goes to a client, which need not have the class. A `trial` only shows that a value fits.
   * An `archive` holds what the same class writes or wrote. A `conversion` reads only in order to write again.
   */
  readonly purpose?: 'reply' | 'trial' | 'archive' | 'conversion' | undefined;
}

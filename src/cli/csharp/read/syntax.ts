// What the generator keeps of C# source: the declarations, as plain data with no method bodies.

export interface Place {
  readonly file: string;
  readonly line: number;
}

/** One level of namespace, with the using directives that were written at that level. */
export interface Scope {
  readonly namespace: string;
  readonly usings: Using[];
  readonly parent?: Scope;
}

export interface Using {
  readonly target: TypeSyntax;
  readonly alias: string | undefined;
  readonly isStatic: boolean;
}

/** Where a name was written, which decides what it means. */
export interface Site extends Place {
  /** Undefined for a name from the command line or the mapping file, which may leave out its namespace. */
  readonly scope: Scope | undefined;
  /** Under `#nullable disable`, a missing `?` says nothing. */
  readonly isOblivious: boolean;
}

export interface NamePart {
  readonly name: string;
  readonly args: readonly TypeSyntax[];
}

export type TypeSyntax = { readonly site: Site; readonly text: string } & (
  | { readonly kind: 'name'; readonly parts: readonly NamePart[]; readonly isGlobal: boolean }
  | { readonly kind: 'nullable'; readonly inner: TypeSyntax }
  | { readonly kind: 'array'; readonly element: TypeSyntax; readonly rank: number }
  | { readonly kind: 'tuple'; readonly items: readonly TypeSyntax[]; readonly labels: (string | undefined)[] }
  | { readonly kind: 'other' }
);

export type NameSyntax = Extract<TypeSyntax, { kind: 'name' }>;

export type Expression = { readonly site: Site; readonly text: string } & (
  | { readonly kind: 'integer' | 'real' | 'default' | 'other' }
  | { readonly kind: 'literal'; readonly value: string | boolean | null }
  | { readonly kind: 'char'; readonly value: string }
  | { readonly kind: 'name'; readonly name: NameSyntax }
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: Expression }
  | { readonly kind: 'binary'; readonly operator: string; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'cast'; readonly type: TypeSyntax; readonly operand: Expression }
  | { readonly kind: 'typeof'; readonly type: TypeSyntax }
  /** A collection, or an object that is made with no arguments. */
  | { readonly kind: 'new'; readonly type: TypeSyntax | undefined; readonly items: readonly Expression[] }
);

export interface Attribute {
  readonly site: Site;
  /** The class's own name: without a namespace, an alias or the suffix `Attribute`. */
  readonly name: string;
  /** The namespace that was written before it or in its alias, if any. */
  readonly qualifier: string;
  readonly typeArgs: readonly TypeSyntax[];
  /** An argument that is given as `name: value` or `Name = value` has its name. */
  readonly args: readonly { readonly name: string | undefined; readonly value: Expression }[];
}

export interface Declared {
  readonly site: Site;
  readonly name: string;
  readonly modifiers: readonly string[];
  readonly attributes: readonly Attribute[];
  /** Its doc comment, as paragraphs. */
  readonly doc: readonly string[];
}

export interface Parameter extends Declared {
  readonly type: TypeSyntax;
  readonly initializer: Expression | undefined;
}

export interface Member extends Parameter {
  readonly kind: 'field' | 'property';
  readonly getter: 'public' | 'hidden' | undefined;
  readonly setter: 'public' | 'hidden' | undefined;
}

export interface EnumMember extends Declared {
  readonly value: Expression | undefined;
}

export interface Constructor extends Declared {
  readonly parameters: readonly Parameter[];
}

export interface Method extends Constructor {
  readonly returns: TypeSyntax;
  readonly isGeneric: boolean;
}

export interface Declaration extends Declared {
  readonly kind: 'class' | 'struct' | 'interface' | 'enum';
  readonly namespace: string;
  /** The namespace, the enclosing types and the name, joined by dots. A generic part ends in a backtick and its arity. */
  readonly id: string;
  readonly outerId: string | undefined;
  /** Those of the enclosing types come first. */
  readonly typeParameters: readonly string[];
  readonly structParameters: readonly string[];
  readonly bases: readonly TypeSyntax[];
  /** Those that could be a class, which C# allows only first in the list of each part of a class. */
  readonly firstBases: readonly TypeSyntax[];
  readonly members: readonly Member[];
  readonly enumMembers: readonly EnumMember[];
  readonly constructors: readonly Constructor[];
  readonly methods: readonly Method[];
  /** Why the declaration cannot be trusted. That matters only if it is used. */
  readonly faults: readonly Remark[];
}

/** A symbol in an `#if` that nobody has said to be defined or not. */
export interface Condition extends Place {
  readonly symbol: string;
}

export interface Remark {
  readonly place: Place;
  readonly message: string;
}

export interface SourceFile {
  readonly declarations: readonly Declaration[];
  readonly globalUsings: readonly Using[];
  /** Those that may hide a whole model. */
  readonly faults: readonly Remark[];
}

/** Something in the sources that the user must mend or map. */
export class SourceError extends Error implements Remark {
  constructor(
    readonly place: Place,
    message: string,
  ) {
    super(message);
  }
}

export function attributeOf({ attributes }: Pick<Declared, 'attributes'>, ...names: string[]): Attribute | undefined {
  return attributes.find(({ name }) => names.includes(name));
}

/** The argument with that name, or else the unnamed one at that position. */
export function argumentOf({ args }: Attribute, name: string, position = -1): Expression | undefined {
  const named = args.find((arg) => arg.name?.toLowerCase() === name.toLowerCase());
  return (named ?? (args[position]?.name === undefined ? args[position] : undefined))?.value;
}

export function joinNames(...names: (string | undefined)[]): string {
  return names.filter(Boolean).join('.');
}

export function withArity(name: string, arity: number): string {
  return arity === 0 ? name : `${name}\`${arity}`;
}

export function withoutArity(id: string): string {
  return id.replace(/`\d+/g, '');
}

// All declarations together, and C#'s rules for what a name means.
import { KEYWORD_TYPES } from '../read/expressions';
import {
  type Attribute,
  type Declaration,
  type Declared,
  joinNames,
  type NamePart,
  type NameSyntax,
  type Scope,
  type Site,
  SourceError,
  type SourceFile,
  type TypeSyntax,
  type Using,
  withArity,
  withoutArity,
} from '../read/syntax';

/** A type with all its arguments. */
export interface CsType {
  /** As a declaration's id. An array is `[]` or `[,]`, and a type that was not found has the name that was written. */
  readonly id: string;
  readonly args: readonly CsType[];
  readonly declaration?: Declaration;
  /** For a type that was not found: the full names that it could have. */
  readonly candidates?: readonly string[];
  /** `marked` is a type with a `?`. `oblivious` is one that was written where a missing `?` says nothing. */
  readonly nullability?: 'marked' | 'oblivious' | undefined;
  readonly labels?: readonly (string | undefined)[];
}

/** What the SDK imports unasked, and what a project file commonly adds. */
const IMPLICIT_NAMESPACES = [
  'System',
  'System.Collections.Generic',
  'System.IO',
  'System.Linq',
  'System.Net.Http',
  'System.Threading',
  'System.Threading.Tasks',
  'Microsoft.AspNetCore.SignalR',
  'MessagePack',
];
const KEYWORDS = new Map([...KEYWORD_TYPES].reverse().map(([keyword, name]) => [`System.${name}`, keyword]));

export class Program {
  readonly declarations = new Map<string, Declaration>();
  private readonly globalUsings: readonly Using[];
  private readonly resolvingBases = new Set<Declaration>();

  constructor(
    files: readonly SourceFile[],
    private readonly isLibraryType: (id: string) => boolean,
  ) {
    this.globalUsings = files.flatMap((file) => file.globalUsings);
    for (const written of files.flatMap((file) => file.declarations)) {
      const [earlier, part] = [this.declarations.get(written.id), this.withoutAliases(written)];
      this.declarations.set(part.id, earlier ? merge(earlier, part) : part);
    }
  }

  /** `within` is the type whose declaration has the syntax. It gives type parameters their values. */
  resolve(syntax: TypeSyntax, within?: CsType): CsType {
    const resolve = (inner: TypeSyntax): CsType => this.resolve(inner, within);
    const nullability = syntax.site.isOblivious ? 'oblivious' : undefined;
    switch (syntax.kind) {
      case 'nullable': {
        const inner = resolve(syntax.inner);
        const isParameter = within?.declaration?.typeParameters.includes(syntax.inner.text);
        // A T? is a Nullable<T> only if T must be a struct. Otherwise an int stays an int.
        const isAnnotation = isParameter && !within?.declaration?.structParameters.includes(syntax.inner.text);
        return { ...inner, nullability: isAnnotation ? (inner.nullability ?? 'oblivious') : 'marked' };
      }
      case 'array':
        return { id: `[${','.repeat(syntax.rank - 1)}]`, args: [resolve(syntax.element)], nullability };
      case 'tuple':
        return { id: 'System.ValueTuple', args: syntax.items.map(resolve), labels: syntax.labels };
      case 'name': {
        const type = this.lookUp(syntax, within);
        if (type.id === 'System.Nullable`1') return { ...type.args[0]!, nullability: 'marked' };
        return { ...type, nullability: type.nullability ?? nullability };
      }
      default:
        return { id: syntax.text, args: [], candidates: [] };
    }
  }

  /** A declaration as a type, with its type parameters left open. */
  open(declaration: Declaration): CsType {
    return { id: declaration.id, declaration, args: declaration.typeParameters.map((id) => ({ id, args: [] })) };
  }

  /** The base class and the interfaces that a type lists itself. */
  basesOf(type: CsType): CsType[] {
    const { declaration } = type;
    // Looking up a base's name searches the bases, for their nested types.
    if (!declaration || this.resolvingBases.has(declaration)) return [];
    this.resolvingBases.add(declaration);
    try {
      return declaration.bases.map((base) => this.resolve(base, type));
    } finally {
      this.resolvingBases.delete(declaration);
    }
  }

  /** The type and its base classes, the type first. The last may be one that is not in the sources. */
  lineageOf(type: CsType): CsType[] {
    const lineage: CsType[] = [];
    for (let at: CsType | undefined = type; at && !lineage.some(({ id }) => id === at!.id);) {
      lineage.push(at);
      at = at.declaration?.kind === 'class' ? this.basesOf(at).find((base) => !isInterface(base)) : undefined;
    }
    return lineage.filter(({ id }, index) => index === 0 || id !== 'System.Object');
  }

  /** The type and all that it extends or implements, as far as the sources show. */
  supertypesOf(type: CsType, seen = new Set<Declaration>()): CsType[] {
    if (!type.declaration) return [type];
    if (seen.has(type.declaration)) return [];
    seen.add(type.declaration);
    return [type, ...this.basesOf(type).flatMap((base) => this.supertypesOf(base, seen))];
  }

  /** The type and those that enclose it, innermost first. */
  enclosing(type: CsType | undefined): CsType[] {
    if (!type) return [];
    const declaration = this.declarations.get(type.declaration?.outerId ?? '');
    const args = type.args.slice(0, declaration?.typeParameters.length);
    return [type, ...this.enclosing(declaration && { id: declaration.id, declaration, args })];
  }

  /** The types whose members `using static` brings into view. */
  staticImports({ scope }: Site): CsType[] {
    const usings = scopesFrom(scope).flatMap((level) => this.usingsOf(level));
    return usings.filter(({ isStatic }) => isStatic).map((using) => this.targetOf(using));
  }

  /** Whether a using directive has opened that namespace. */
  imports({ scope }: Site, namespace: string): boolean {
    const usings = scopesFrom(scope).flatMap((level) => this.usingsOf(level));
    return usings.some(({ alias, target }) => alias === undefined && target.text.replace('global::', '') === namespace);
  }

  private lookUp({ parts, isGlobal, site }: NameSyntax, within: CsType | undefined): CsType {
    const path: Step[] = parts.map(({ name, args }) => ({ name, args: args.map((arg) => this.resolve(arg, within)) }));
    const [first, ...rest] = path as [Step, ...Step[]];
    const candidates: string[] = [];
    const inNamespace = (namespace: string, steps = path): CsType | undefined => {
      candidates.push(joinNames(namespace, ...steps.map(({ name }) => name)));
      return this.inNamespace(namespace, steps);
    };
    const notFound = (): CsType => ({ id: idOf(path), args: path.flatMap(({ args }) => args), candidates });
    if (isGlobal) return inNamespace('') ?? notFound();

    const parameter = within?.declaration?.typeParameters.lastIndexOf(idOf(path)) ?? -1;
    if (parameter >= 0) return within!.args[parameter]!;
    for (const outer of this.enclosing(within)) {
      const nested =
        this.resolvingBases.has(outer.declaration!) && outer === within ? undefined : this.inType(outer, path);
      if (nested) return nested;
    }
    for (const scope of scopesFrom(site.scope)) {
      const member = inNamespace(scope.namespace);
      if (member) return member;
      const usings = this.usingsOf(scope);
      const alias = first.args.length === 0 && usings.find((using) => using.alias === first.name);
      if (alias) {
        const target = this.targetOf(alias);
        if (rest.length === 0) return target;
        return this.inType(target, rest) ?? inNamespace(target.id, rest) ?? notFound();
      }
      for (const using of usings.filter(({ alias }) => alias === undefined)) {
        const imported = using.isStatic
          ? this.inType(this.targetOf(using), path)
          : firstOf(namespacesOf(using, scope), (namespace) => inNamespace(namespace));
        if (imported) return imported;
      }
    }
    const loose = site.scope ? undefined : (inNamespace('') ?? this.byEnding(path, site));
    return loose ?? firstOf(IMPLICIT_NAMESPACES, (namespace) => inNamespace(namespace)) ?? notFound();
  }

  private inNamespace(namespace: string, path: readonly Step[]): CsType | undefined {
    for (let length = 1; length <= path.length; length++) {
      const id = joinNames(namespace, idOf(path.slice(0, length)));
      const [declaration, { args }] = [this.declarations.get(id), path[length - 1]!];
      // A project may carry its own copy of a library's type, and the library's formatter still writes it.
      if (length === path.length && this.isLibraryType(id)) return { id, args };
      if (declaration) return this.inType({ id, args, declaration }, path.slice(length));
    }
    return undefined;
  }

  private inType(outer: CsType, [step, ...rest]: readonly Step[]): CsType | undefined {
    if (!step) return outer;
    return firstOf(this.lineageOf(outer), (owner) => {
      const declaration = owner.declaration && this.declarations.get(joinNames(owner.id, idOf([step])));
      return declaration && this.inType({ id: declaration.id, args: [...owner.args, ...step.args], declaration }, rest);
    });
  }

  private byEnding(path: readonly Step[], site: Site): CsType | undefined {
    const [declaration, ...others] = [...this.declarations.values()].filter(({ id }) => id.endsWith(`.${idOf(path)}`));
    if (declaration && others.length > 0) {
      const names = [declaration, ...others].map(({ id }) => withoutArity(id)).join(' or ');
      throw new SourceError(site, `${withoutArity(idOf(path))} could be ${names}. Write its full name`);
    }
    return declaration && { id: declaration.id, declaration, args: path.flatMap(({ args }) => args) };
  }

  private usingsOf(scope: Scope): readonly Using[] {
    return scope.parent ? scope.usings : [...scope.usings, ...this.globalUsings];
  }

  /** A using directive does not see those beside it. */
  private targetOf({ target }: Using): CsType {
    const { namespace, parent } = target.site.scope!;
    const scope = { namespace, usings: [], ...(parent && { parent }) };
    const isRooted = target.kind === 'name' && !parent;
    return this.resolve({ ...target, ...(isRooted && { isGlobal: true }), site: { ...target.site, scope } });
  }

  /** Gives each attribute that was written through an alias its own name. */
  private withoutAliases(declaration: Declaration): Declaration {
    const usings = scopesFrom(declaration.site.scope).flatMap((scope) => this.usingsOf(scope));
    const unalias = (attribute: Attribute): Attribute => {
      const names = attribute.qualifier ? [] : [attribute.name, `${attribute.name}Attribute`];
      const target = usings.find(({ alias }) => alias && names.includes(alias))?.target;
      if (target?.kind !== 'name') return attribute;
      const path = target.parts.map(({ name }) => name);
      return { ...attribute, name: path.pop()!.replace(/Attribute$/, ''), qualifier: joinNames(...path) };
    };
    const mend = <D extends Declared>(declared: D): D => ({
      ...declared,
      attributes: declared.attributes.map(unalias),
    });
    const { members, enumMembers, constructors, methods } = declaration;
    return {
      ...mend(declaration),
      members: members.map(mend),
      enumMembers: enumMembers.map(mend),
      constructors: constructors.map(mend),
      methods: methods.map(mend),
    };
  }
}

type Step = Omit<NamePart, 'args'> & { readonly args: readonly CsType[] };

/** Outside the sources, this goes by .NET's naming convention. `sourceLineage` checks that where members depend on it. */
export function isInterface(type: CsType): boolean {
  return type.declaration ? type.declaration.kind === 'interface' : /^I[A-Z]/.test(simpleName(type));
}

export function isAbstract(type: CsType): boolean {
  return type.declaration?.kind === 'interface' || type.declaration?.modifiers.includes('abstract') === true;
}

export function simpleName({ id }: Pick<CsType, 'id'>): string {
  return withoutArity(id).split('.').at(-1)!;
}

/** The type as C# would write it. With `nameOf` giving ids, this tells any two types apart. */
export function showType(
  type: CsType,
  nameOf = (named: CsType) => KEYWORDS.get(named.id) ?? simpleName(named),
): string {
  const args = type.args.map((arg) => `${showType(arg, nameOf)}${arg.nullability === 'marked' ? '?' : ''}`).join(', ');
  return type.id.startsWith('[') ? `${args}${type.id}` : `${nameOf(type)}${args && `<${args}>`}`;
}

export function identityOf(type: CsType): string {
  return showType(type, ({ id }) => id);
}

function idOf(path: readonly Step[]): string {
  return joinNames(...path.map(({ name, args }) => withArity(name, args.length)));
}

function scopesFrom(scope: Scope | undefined): Scope[] {
  return scope ? [scope, ...scopesFrom(scope.parent)] : [];
}

/** Inside a namespace, a using directive may name another relative to it. */
function namespacesOf({ target }: Using, scope: Scope): string[] {
  if (target.kind !== 'name') return [];
  return scopesFrom(scope).map(({ namespace }) => joinNames(namespace, ...target.parts.map(({ name }) => name)));
}

function firstOf<T, R>(items: readonly T[], attempt: (item: T) => R | undefined): R | undefined {
  for (const item of items) {
    const result = attempt(item);
    if (result !== undefined) return result;
  }
  return undefined;
}

function merge(first: Declaration, next: Declaration): Declaration {
  if (![first, next].every(({ modifiers }) => modifiers.includes('partial'))) {
    const message = `${first.name} is also declared in ${first.site.file}. Give only one of the two files`;
    const attributes = [...first.attributes, ...next.attributes];
    return { ...first, attributes, faults: [...first.faults, { place: next.site, message }] };
  }
  // A partial property is written twice, and its attributes may be on either.
  const members = new Map(first.members.map((member) => [member.name, member]));
  for (const member of next.members) {
    const attributes = [...(members.get(member.name)?.attributes ?? []), ...member.attributes];
    const isReplaced = members.get(member.name)?.modifiers.includes('positional') ?? true;
    members.set(member.name, isReplaced ? member : { ...members.get(member.name)!, attributes });
  }
  return {
    ...first,
    members: [...members.values()],
    doc: first.doc.length > 0 ? first.doc : next.doc,
    modifiers: [...first.modifiers, ...next.modifiers],
    attributes: [...first.attributes, ...next.attributes],
    structParameters: [...first.structParameters, ...next.structParameters],
    bases: [...first.bases, ...next.bases],
    firstBases: [...first.firstBases, ...next.firstBases],
    constructors: [...first.constructors, ...next.constructors],
    methods: [...first.methods, ...next.methods],
    faults: [...first.faults, ...next.faults],
  };
}

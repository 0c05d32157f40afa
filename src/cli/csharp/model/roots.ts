// Which types are generated for their own sake. The rest are generated if these reach them.
import { attributeOf, type Declaration, SourceError, type TypeSyntax, withoutArity } from '../read/syntax';
import type { Context } from './context';
import { keyAttributeOf } from './layout';
import { type CsType, isAbstract, showType } from './program';
import { unionAttributes } from './unions';

/** The class `Hub` or `Hub<T>` that a type extends, if any. */
export function hubBaseOf(type: CsType, { program }: Context): CsType | undefined {
  if (type.declaration?.kind !== 'class' || type.declaration.bases.length === 0) return undefined;
  return program.lineageOf(type).find(({ id }) => id.startsWith('Microsoft.AspNetCore.SignalR.'));
}

/** The decorated types and the hubs, and the enums in their files and in `namedFiles`. */
export function modelsOf(context: Context, namedFiles: ReadonlySet<string>): CsType[] {
  const types = [...context.program.declarations.values()].map((declaration) => context.program.open(declaration));
  const models = new Set(types.filter((type) => isModel(type, context)));
  const files = new Set([...namedFiles, ...[...models].map(({ declaration }) => declaration!.site.file)]);
  const isNearbyEnum = ({ kind, outerId, site }: Declaration): boolean =>
    kind === 'enum' && !outerId && files.has(site.file);
  return [
    ...types.filter((type) => models.has(type) || isNearbyEnum(type.declaration!)),
    ...types.flatMap((type) => witnessedBy(type, context)),
  ];
}

/** The types that a name on the command line stands for. It may end in `*`. */
export function typesNamed(name: string, syntax: TypeSyntax | undefined, context: Context): CsType[] {
  const { program } = context;
  const place = { file: '', line: 0 };
  if (name.endsWith('*')) {
    const matching = [...program.declarations.values()]
      .filter((declaration) => withoutArity(declaration.id).startsWith(name.slice(0, -1)))
      .map((declaration) => program.open(declaration))
      .filter((type) => isModel(type, context) || isPlainData(type));
    if (matching.length > 0) return matching;
    throw new SourceError(place, `no type's full name starts with ${name.slice(0, -1)}`);
  }
  const type = syntax && program.resolve(syntax);
  if (type?.declaration) return [type];
  const generic = [...program.declarations.values()].find((each) => each.name === name && each.typeParameters[0]);
  const cure = generic ? `. Give ${showType(program.open(generic))} its arguments` : '';
  throw new SourceError(place, `the sources have no type ${name}${cure}`);
}

export function isOpen({ declaration, args }: CsType): boolean {
  return args.some(({ id }) => declaration?.typeParameters.includes(id));
}

function isModel(type: CsType, context: Context): boolean {
  const declaration = type.declaration!;
  if (unionAttributes(type, context).length > 0) return true;
  const hasKeys =
    declaration.kind !== 'interface' &&
    declaration.members.some(({ attributes }) => keyAttributeOf(attributes, context));
  if (context.settings.library === 'nerdbank') {
    if (hasKeys || attributeOf(declaration, 'GenerateShape')) return true;
  } else {
    // Subclasses inherit [MessagePackObject].
    const holders = hasKeys ? context.program.lineageOf(type) : [type];
    if (holders.some((holder) => holder.declaration && attributeOf(holder.declaration, 'MessagePackObject')))
      return true;
    if (attributeOf(declaration, 'DataContract')) return true;
  }
  return !isAbstract(type) && hubBaseOf(type, context) !== undefined;
}

function isPlainData(type: CsType): boolean {
  const { modifiers, kind, members } = type.declaration!;
  const hasData =
    kind === 'enum' || members.some((member) => member.getter === 'public' && !member.modifiers.includes('static'));
  return hasData && modifiers.includes('public') && !modifiers.includes('static') && !isAbstract(type);
}

/** Nerdbank's `[GenerateShapeFor<T>]` names a type that cannot be decorated itself. */
function witnessedBy(witness: CsType, { program, settings }: Context): CsType[] {
  if (settings.library !== 'nerdbank') return [];
  const declared = (type: CsType): CsType[] => (type.declaration ? [type] : type.args.flatMap(declared));
  return witness
    .declaration!.attributes.filter(({ name }) => /^GenerateShape(For)?$/.test(name))
    .flatMap(({ typeArgs }) => typeArgs.flatMap((syntax) => declared(program.resolve(syntax, witness))));
}

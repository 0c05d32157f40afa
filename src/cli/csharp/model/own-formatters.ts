// Finds what a class of the sources does about its own bytes, apart from listing members.
import { type Attribute, attributeOf, type Declared, SourceError } from '../read/syntax';
import type { Context } from './context';
import { INTEGER_WIDTHS, isTuple, LIBRARY_TYPES } from './library-types';
import { type CsType, isAbstract, isInterface, simpleName } from './program';

/** These are also an `IList` or an `IDictionary`, and MessagePack-CSharp writes a subclass as that, with `object` items. */
const OLD_STYLE = /^((Binding|Sorted)?List|(Observable)?Collection|(Sorted|Concurrent)?Dictionary)$/;

export function formatterAttribute(
  declared: Pick<Declared, 'attributes'>,
  { settings }: Context,
): Attribute | undefined {
  return attributeOf(declared, settings.library === 'nerdbank' ? 'MessagePackConverter' : 'MessagePackFormatter');
}

export function formatterIn(attribute: Attribute, within: CsType, { program }: Context): CsType {
  const argument = attribute.args[0]?.value;
  const syntax = attribute.typeArgs[0] ?? (argument?.kind === 'typeof' ? argument.type : undefined);
  if (syntax) return program.resolve(syntax, within);
  throw new SourceError(attribute.site, 'cannot tell which formatter this is. Write it with typeof');
}

/** The formatters that no attribute names, by the id of the type that they write. A resolver may still bring them in. */
export function looseFormatters(context: Context): Map<string, CsType[]> {
  const { program, mapping, settings } = context;
  const contract = settings.library === 'nerdbank' ? 'MessagePackConverter' : 'IMessagePackFormatter';
  const declarations = [...program.declarations.values()];
  const named = new Set(
    declarations
      .flatMap((declaration) => [declaration, ...declaration.members])
      .map((declared) => formatterAttribute(declared, context))
      .flatMap((attribute) => attribute?.typeArgs[0] ?? attribute?.args[0]?.value ?? [])
      .flatMap(({ text }) => text.match(/\w+/g) ?? []),
  );
  const found = new Map<string, CsType[]>();
  for (const declaration of declarations.filter(({ kind, name }) => kind === 'class' && !named.has(name))) {
    const formatter = program.open(declaration);
    const target = program.supertypesOf(formatter).find((type) => simpleName(type) === contract)?.args[0];
    // One for a collection or a tuple is for certain arguments only.
    const isGeneral = target && (target.declaration || (target.args.length === 0 && !isTuple(target.id)));
    if (isGeneral && !isAbstract(formatter) && mapping.entryOf(formatter)?.kind !== 'default')
      found.set(target.id, [...(found.get(target.id) ?? []), formatter]);
  }
  return found;
}

/** The library's collection that a class is written as, because it extends or implements one. */
export function collectionOf(type: CsType, context: Context): CsType | undefined {
  const { program, settings } = context;
  const declaration = type.declaration!;
  const isGenerated = settings.library === 'messagepack-3' && attributeOf(declaration, 'MessagePackObject');
  if (isAbstract(type) || isGenerated) return undefined;
  const collections = program.supertypesOf(type).filter(({ id, args }) => args.length > 0 && LIBRARY_TYPES.has(id));
  const { constructors } = declaration;
  const canBeEmpty = constructors.length === 0 || constructors.some(({ parameters }) => parameters.length === 0);
  const takesItems = constructors.some(
    ({ parameters }) =>
      parameters.length === 1 && /\bI(Enumerable|(ReadOnly)?Dictionary)</.test(parameters[0]!.type.text),
  );
  const canBeFilled = (collection: CsType): boolean =>
    canBeEmpty && (!isInterface(collection) || /^I(List|Collection|Set|Dictionary)$/.test(simpleName(collection)));
  const usable = collections.filter((collection) => takesItems || canBeFilled(collection));
  const chosen = usable.find(({ id }) => LIBRARY_TYPES.get(id)!.form === 'map') ?? usable[0];
  const isOldStyle = chosen && canBeEmpty && type.args.length === 0 && OLD_STYLE.test(simpleName(chosen));
  return isOldStyle && settings.library !== 'nerdbank' ? { ...chosen, args: chosen.args.map(asBoxed) } : chosen;
}

/** In an `object`, an integer or an enum is written at its full width, and a union without its tag. */
function asBoxed(item: CsType): CsType {
  const isChanged = INTEGER_WIDTHS.has(item.id) || item.declaration?.kind === 'enum' || isAbstract(item);
  return isChanged ? { id: 'System.Object', args: [] } : item;
}

import { argumentOf, type Attribute, SourceError } from '../read/syntax';
import type { Context } from './context';
import { type CsType, isAbstract, showType, simpleName } from './program';

export interface UnionCase {
  readonly tag: number | string;
  readonly type: CsType;
  readonly attribute: Attribute;
}

export function unionAttributes({ declaration }: CsType, { settings }: Context): Attribute[] {
  const name = settings.library === 'nerdbank' ? 'DerivedTypeShape' : 'Union';
  return declaration?.attributes.filter((attribute) => attribute.name === name) ?? [];
}

/** Empty for a type that is no union. */
export function casesOf(union: CsType, context: Context): UnionCase[] {
  const { program, constants } = context;
  return unionAttributes(union, context).map((attribute) => {
    const isNerdbank = attribute.name !== 'Union';
    if (!isNerdbank && !isAbstract(union)) {
      throw new SourceError(attribute.site, `${showType(union)} has a [Union], which C# allows only if it is abstract`);
    }
    const argument = attribute.args.map(({ value }) => value).find((value) => value.kind === 'typeof');
    const syntax = attribute.typeArgs[0] ?? argument?.type;
    if (!syntax) throw new SourceError(attribute.site, 'cannot tell which type this case is. Write it with typeof');
    const type = program.resolve(syntax, union);
    const given = isNerdbank
      ? (argumentOf(attribute, 'Tag') ?? argumentOf(attribute, 'Name'))
      : argumentOf(attribute, 'key', 0);
    if (!given && (!isNerdbank || type.args.length > 0)) throw new SourceError(attribute.site, 'give this case a tag');
    const tag = given ? constants.require(given, union).value : simpleName(type);
    return { tag: typeof tag === 'string' ? tag : Number(tag), type, attribute };
  });
}

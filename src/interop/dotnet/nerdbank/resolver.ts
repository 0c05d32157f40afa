import { ContractError } from '../../../../core/errors';
import type { Contract } from '../../../../core/model/contract-types';
import { ownDeclaration } from '../../../../core/model/declarations';
import { t } from '../../../../core/model/descriptors';
import type { Formatter, Resolver, ResolverContext } from '../../../../core/model/formatter';
import { resolveType } from '../../../../core/model/resolve-type';
import type { Class, Type } from '../../../../core/model/types';
import { noted } from '../../../../formatters/notes';
import { versionedPlan } from '../../../../formatters/object/versioned';
import { Plan } from '../../../../formatters/plan';
import { classUnion } from '../../../../formatters/union/class-union';
import { typeUnion } from '../../../../formatters/union/type-union';
import { type Case, type UnionModel, unionPlan } from '../../../../formatters/union/union';
import { StandardResolver } from '../../../../resolvers/standard-resolver';
import { partsOf } from '../collections';
import { dotnet } from '../descriptors';
import { dateTimeOffsetFormatter } from '../times';
import { nerdbankComplex, nerdbankLayout } from './collections';
import { hiFiDateTime, nerdbankBigInteger, nerdbankDecimal, nerdbankGuid, nerdbankWide } from './scalars';

/** Settings of Nerdbank's serializer that change its bytes. Each is off by default. */
export interface NerdbankOptions {
  /** Writes the short name of a union case's class in place of an int tag, as Nerdbank does when given no `Tag`. */
  readonly unionNames?: boolean;
  /** `UseDiscriminatorObjects`: a union is `{ tag: value }`. */
  readonly discriminatorObjects?: boolean;
  /** `MultiDimensionalArrayFormat.Flat`. */
  readonly flatArrays?: boolean;
  /** `WithGuidConverter(GuidStringFormat.StringD)`. */
  readonly guidAsText?: boolean;
}

const OPTION_NAMES: readonly string[] = ['unionNames', 'discriminatorObjects', 'flatArrays', 'guidAsText'];

/** The standard chain, with Nerdbank.MessagePack's layouts wherever they differ from MessagePack-CSharp's. */
export const NerdbankResolver: Resolver & {
  /** The same chain, for a Nerdbank serializer that has other settings. */
  create(options: NerdbankOptions): Resolver;
} = {
  getFormatter: (type, context) => formatterFor(type, {}, context),

  create({ ...options }) {
    const unknown = Object.keys(options).find((name) => !OPTION_NAMES.includes(name));
    if (unknown) throw new ContractError(`NerdbankResolver has no option ${unknown}`);
    return { getFormatter: (type, context) => formatterFor(type, options, context) };
  },
};

function formatterFor(type: Type, options: NerdbankOptions, context: ResolverContext): Formatter | undefined {
  const parts = type.kind === 'custom' ? partsOf(type.formatter) : undefined;
  if (parts) return nerdbankLayout(parts, options.flatArrays ?? false, context);
  const formatter = scalarFor(type, options, context) ?? StandardResolver.getFormatter(type, context);
  const { layout, union } = formatter && Plan.is(formatter) ? formatter : {};
  if (layout && !layout.contract.isMap) return versionedPlan(withIntKeyMap(layout.contract), context, withIntKeyMap);
  if (!union || (type.kind !== 'union' && type.kind !== 'class')) return formatter;
  const model = type.kind === 'union' ? typeUnion(type, context) : classUnion(type.class, [], context);
  const form = options.discriminatorObjects ? 'map' : 'array';
  return unionPlan(options.unionNames ? withNames(model) : model, context, form);
}

/** Once Nerdbank leaves defaults out, it stores a class as a map from key to value where that is smaller. */
function withIntKeyMap(contract: Contract): Contract {
  return { ...contract, allowsIntKeyMap: !contract.isMap };
}

function scalarFor(type: Type, options: NerdbankOptions, context: ResolverContext): Formatter | undefined {
  switch (type) {
    case resolveType(dotnet.guid):
    case resolveType(dotnet.nativeGuid):
      return inForm(options.guidAsText ? 'text Guid' : 'Guid', nerdbankGuid(options.guidAsText ?? false));
    case resolveType(dotnet.decimal):
    case resolveType(dotnet.nativeDecimal):
      return inForm('decimal', nerdbankDecimal);
    case resolveType(dotnet.bigInteger):
    case resolveType(t.bigint):
      return inForm('BigInteger', nerdbankBigInteger);
    case resolveType(dotnet.int128):
      return inForm('Int128', nerdbankWide('Int128'));
    case resolveType(dotnet.uint128):
      return inForm('UInt128', nerdbankWide('UInt128'));
    case resolveType(dotnet.nativeDateTime):
      return inForm('DateTime', hiFiDateTime);
    case resolveType(dotnet.dateTimeOffset):
      return inForm('DateTimeOffset', dateTimeOffsetFormatter('instant'));
    case resolveType(dotnet.complex):
      return nerdbankComplex(context);
    default:
      return undefined;
  }
}

function inForm(name: string, formatter: Formatter): Formatter {
  return noted({ form: `Nerdbank ${name}` }, formatter);
}

function withNames(model: UnionModel): UnionModel {
  const named = ([tag, type]: Case): Case => [
    typeof tag === 'number' && type.kind === 'class' ? shortName(type.class) : tag,
    type,
  ];
  return { ...model, cases: () => model.cases().map(named), caseOf: (value) => named(model.caseOf(value)) };
}

/** A `typeName` comes first, since a minifier renames classes. */
function shortName(target: Class): string {
  const { typeName = target.name } = ownDeclaration(target)?.options ?? {};
  return typeName.split(',')[0]!.split(/[.+]/).at(-1)!;
}

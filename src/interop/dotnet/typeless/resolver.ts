import { ContractError } from '../../../../core/errors';
import { t } from '../../../../core/model/descriptors';
import type { Formatter, Resolver, ResolverContext } from '../../../../core/model/formatter';
import { innerTypes, resolveType } from '../../../../core/model/resolve-type';
import type { Descriptor, Type, TypeRef } from '../../../../core/model/types';
import { isExactly, wrongValue } from '../../../../core/values';
import { noted } from '../../../../formatters/notes';
import { scalar } from '../../../../formatters/plan';
import { ContractlessStandardResolver } from '../../../../resolvers/contractless-standard-resolver';
import { DateTime } from '../date-time';
import { dotnet } from '../descriptors';
import { fixedInteger, isIntegerWidth } from '../integers';
import { nativeDateTimeFormatter } from '../times';
import { boxingFormatter } from './boxing';
import { DotnetDirectory } from './directory';

/** The options of {@link DotnetTypelessResolver}. */
export interface DotnetTypelessOptions {
  /** More names that the data may use: `t.enum(E)` for an enum, `t.typeless` for an interface that is no union. */
  readonly types?: Readonly<Record<string, TypeRef>>;
  /** Reads the values without their {@link Boxed}. Written again, they may be other types to .NET. Default false. */
  readonly unbox?: boolean;
}

const nativeDate = scalar<Date>({
  serialize(writer, value, context) {
    if (!isExactly(value, Date)) throw wrongValue('a valid Date', value);
    nativeDateTimeFormatter.serialize(writer, DateTime.fromDate(value), context);
  },
  deserialize: (reader, context) => nativeDateTimeFormatter.deserialize(reader, context).toDate(),
});

/**
 * MessagePack-CSharp's `TypelessContractlessStandardResolver`, byte for byte: values keep their .NET types,
 * dates are native, and the integers inside collections and nullables have their full width.
 */
export const DotnetTypelessResolver: Resolver & {
  /** The same chain, with options. */
  create(options: DotnetTypelessOptions): Resolver;
} = {
  getFormatter: (type, context) => formatterFor(type, {}, context),

  create({ types, unbox, ...rest }) {
    const [unknown] = Object.keys(rest);
    if (unknown) throw new ContractError(`DotnetTypelessResolver has no option ${unknown}`);
    const options = { types: { ...types }, unbox: unbox ?? false };
    return { getFormatter: (type, context) => formatterFor(type, options, context) };
  },
};

function formatterFor(type: Type, options: DotnetTypelessOptions, context: ResolverContext): Formatter | undefined {
  if (context.options.preserveReferences) {
    throw new ContractError(".NET's typeless data has no references. Turn preserveReferences off");
  }
  if (type.kind === 'typeless' || type.kind === 'any' || type.kind === 'untyped') {
    return boxingFormatter(context, new DotnetDirectory(context, options.types ?? {}), options.unbox ?? false);
  }
  if (type === resolveType(dotnet.object)) return context.getFormatter(t.typeless);
  if (type === t.date) return noted({ form: 'native DateTime' }, nativeDate);
  if (type === resolveType(dotnet.dateTime)) return noted({ form: 'native DateTime' }, nativeDateTimeFormatter);
  const holdsIntegers =
    !('cases' in type || 'fields' in type || 'schema' in type) &&
    innerTypes(type).some(({ kind }) => isIntegerWidth(kind));
  if (holdsIntegers) return context.getFormatter(withFixedIntegers(type));
  return ContractlessStandardResolver.getFormatter(type, context);
}

/** An integer that is itself a member stays compact, since MessagePack-CSharp asks no resolver about it. */
function withFixedIntegers(type: Type): Descriptor {
  const fixed = (part: Type): Descriptor => (isIntegerWidth(part.kind) ? fixedInteger(part.kind) : part);
  const { kind, ...parts } = type as Type & Record<string, Type | Type[]>;
  const entries = Object.entries(parts as Record<string, Type | Type[]>);
  return {
    kind,
    ...Object.fromEntries(entries.map(([name, part]) => [name, Array.isArray(part) ? part.map(fixed) : fixed(part)])),
  };
}

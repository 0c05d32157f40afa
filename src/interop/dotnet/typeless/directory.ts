import { t } from '../../../../core/model/descriptors';
import type { ResolverContext } from '../../../../core/model/formatter';
import type { Descriptor, TypeRef } from '../../../../core/model/types';
import type { Plan } from '../../../../formatters/plan';
import { planOf } from '../../../../formatters/plan-of';
import { systemType } from '../../../../formatters/typeless/builtin-names';
import { Directory } from '../../../../formatters/typeless/directory';
import { lookUp, withoutAssemblies, withoutAssemblyDetails } from '../../../../formatters/typeless/type-names';
import { dotnet } from '../descriptors';
import { fixedInteger, isIntegerWidth } from '../integers';

const DOTNET_TYPES = new Map<string, Descriptor>([
  ['System.Char', dotnet.char],
  ['System.Guid', dotnet.guid],
  ['System.Decimal', dotnet.decimal],
  ['System.DateTime', dotnet.nativeDateTime],
  ['System.DateTimeOffset', dotnet.dateTimeOffset],
  ['System.TimeSpan', dotnet.timeSpan],
  ['System.DateOnly', dotnet.dateOnly],
  ['System.TimeOnly', dotnet.timeOnly],
  ['System.Int128', dotnet.int128],
  ['System.UInt128', dotnet.uint128],
  ['System.Uri', t.nullable(dotnet.uri)],
  ['System.Version', t.nullable(dotnet.version)],
  ['System.Numerics.Complex', dotnet.complex],
  ['System.Collections.BitArray', t.nullable(dotnet.bitArray)],
]);

/** Adds the rest of .NET's types, and the user's enums and interfaces, to the names that typeless data may use. */
export class DotnetDirectory extends Directory {
  private readonly types: ReadonlyMap<string, TypeRef>;

  constructor(resolver: ResolverContext, types: Readonly<Record<string, TypeRef>>) {
    super(resolver);
    this.types = new Map(Object.entries(types).map(([name, type]) => [withoutAssemblyDetails(name), type]));
  }

  override named(name: string): Plan | undefined {
    const bare = withoutAssemblies(name);
    const kind = systemType(bare)?.kind ?? '';
    const type =
      lookUp(this.types, name) ?? DOTNET_TYPES.get(bare) ?? (isIntegerWidth(kind) ? fixedInteger(kind) : undefined);
    return type ? planOf(type, this.resolver) : super.named(name);
  }

  override generic(definition: string, args: Plan[]): Plan | undefined {
    const type = genericType(
      definition,
      args.map((formatter) => t.custom('element', formatter)),
    );
    return type ? planOf(type, this.resolver) : super.generic(definition, args);
  }
}

function genericType(definition: string, args: readonly Descriptor[]): Descriptor | undefined {
  const [first, second] = args as [Descriptor, Descriptor];
  if (definition.startsWith('[,')) return t.nullable(dotnet.multiArray(first, (definition.length - 1) as 2 | 3 | 4));
  const [name = '', arity] = definition.split('`');
  if (Number(arity) !== args.length) return undefined;
  if (name === 'System.ValueTuple') return t.tuple(...args);
  if (name === 'System.Tuple') return t.nullable(t.tuple(...args));
  if (definition === 'System.Collections.Generic.KeyValuePair`2') return dotnet.keyValuePair(first, second);
  return /^System\.Collections\..*Stack`1$/.test(definition) ? t.nullable(dotnet.stack(first)) : undefined;
}

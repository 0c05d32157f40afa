// Finds the C# type that has the bytes of each plan, and declares those that .NET lacks.
import { t } from '../../../core/model/descriptors';
import type { ResolverContext } from '../../../core/model/formatter';
import { typeName } from '../../../core/model/resolve-type';
import type { EnumObject, Type, TypeRef } from '../../../core/model/types';
import { entryOf, isArray } from '../../../core/values';
import { isStandard, type Plan } from '../../../formatters/plan';
import { planOf } from '../../../formatters/plan-of';
import { partsOf } from '../../interop/dotnet/collections';
import { enumType, flagsType, literalType } from './enums';
import type { CsType, Declaration, Place, Translation } from './model';
import { objectType, tupleClass } from './objects';
import { BYTES, OBJECT, SCALARS } from './scalars';
import { SUPPORT } from './support';
import { FRAMEWORK_NAMES, Names } from './syntax';
import { unionType } from './unions';

/** C# nests the items of a tuple after these. */
const TUPLE_ITEMS = 7;

const UNTAGGED = 'and C# needs a tag before each case of a union. Use @Union or t.union';
const REASONS: Partial<Record<Plan['kind'], string>> = {
  typeless: "is typeless, and its names are not those of C#'s types. Use a union",
  variant: `has its tag inside its map, ${UNTAGGED}`,
  either: `has no tag, ${UNTAGGED}`,
  oneOrMany: 'may be one value or an array of them. Give its @Key a descriptor',
};

export class Translator implements Translation {
  // A wrapped union has a class named Formatter inside it, which would hide another of that name.
  private readonly names = new Names([...FRAMEWORK_NAMES, ...Object.keys(SUPPORT), 'Formatter']);
  readonly declarations: Declaration[] = [];
  readonly problems: string[] = [];
  readonly notes: string[] = [];
  private readonly known = new Map<unknown, Map<unknown, Declaration>>();

  constructor(
    private readonly linker: ResolverContext,
    private readonly exported: ReadonlyMap<unknown, string>,
    readonly namespace: string,
  ) {}

  typeOf(plan: Plan, place: Place): CsType {
    const { kind, type, layout, union, storedAs, children } = plan;
    const reason = REASONS[kind];
    if (reason) return this.refuse(place, reason);
    if (layout) return objectType(layout, place, this);
    if (union?.envelope === 'array' && type) {
      const cases = union.cases().map(([tag, inner]) => ({ tag, plan: planOf(inner, this.linker) }));
      return unionType(type, cases, place, this);
    }
    if (kind === 'nullable' || kind === 'optional') return nullable(this.typeOf(children[0]!, place));
    if (type?.kind === 'enum' && (kind === 'enum' || kind === 'enumByName')) {
      return enumType(type.values, kind === 'enumByName', place, this);
    }
    const own = type && this.ownType(plan, type, place);
    if (own) return own;
    if (storedAs) {
      // Two objects may have one stand-in, and an initializer is not yet converted to it.
      return { ...this.typeOf(planOf(storedAs(), this.linker), place), hasSameEquality: false, spell: () => undefined };
    }
    const what = type ? `${typeName(type)} has` : 'has';
    return this.refuse(
      place,
      `${what} a formatter whose bytes only it knows. Use surrogateFormatter, which says what is stored`,
    );
  }

  nested(plan: Plan, place: Place): CsType {
    const { formatter, needsFormatter, ...type } = this.typeOf(plan, place);
    if (!needsFormatter) return type;
    return this.refuse(place, `needs ${formatter}, which C# can name only on a member. Put the value in a class`);
  }

  declare(
    identity: unknown,
    names: readonly (string | undefined)[],
    fill: (declaration: Declaration) => void,
  ): Declaration {
    const [owner, variant] = isArray(identity) ? identity : [identity];
    const variants = entryOf(this.known, owner, () => new Map<unknown, Declaration>());
    if (variants.has(variant)) return variants.get(variant)!;
    const declaration = {
      name: this.names.take(names.find(Boolean)!),
      bases: [],
      hasBaseClass: false,
      print: () => [],
    };
    variants.set(variant, declaration);
    this.declarations.push(declaration);
    fill(declaration);
    return declaration;
  }

  exportName(value: unknown): string | undefined {
    return this.exported.get(value);
  }

  refuse({ path }: Place, reason: string): CsType {
    this.problems.push(`${path}: ${reason}`);
    return OBJECT;
  }

  note({ path }: Place, text: string): void {
    this.notes.push(`${path} ${text}`);
  }

  /** Gives undefined where the chain stores the type in another form than its descriptor's. */
  private ownType(plan: Plan, type: Type, place: Place): CsType | undefined {
    if (type.kind === 'custom') {
      const isOwn = plan.deserialize === (type.formatter as Plan).deserialize;
      return isOwn ? (SCALARS.get(type) ?? this.dotnetType(plan, type, place)) : undefined;
    }
    if (!isStandard(plan)) return undefined;
    const inner = (): CsType[] => plan.children.map((child) => this.nested(child, place));
    switch (type.kind) {
      case 'array':
        return collection('List', inner());
      case 'set': {
        const items = inner();
        return collection(items[0]!.hasSameEquality ? 'HashSet' : 'List', items);
      }
      case 'map':
      case 'record': {
        const [key, value] = inner() as [CsType, CsType];
        const parts = [key.name === OBJECT.name ? { name: 'object' } : key, value];
        if (!['nullable', 'optional'].includes(plan.children[0]!.kind)) return collection('Dictionary', parts);
        return this.refuse(place, 'may have null for a key, which a Dictionary cannot. Use an array of tuples');
      }
      case 'tuple':
        if (plan.children.length === 0 || plan.children.length > TUPLE_ITEMS)
          return tupleClass(type, inner, place, this);
        return valueTuple(inner());
      case 'schema':
        return this.typeOf(plan.children[0]!, place);
      case 'literal':
        return literalType(type.values, place, this);
      case 'typedArray':
        return BYTES;
      case 'undeclared':
        this.note(place, 'has no descriptor, and so is an object');
        return OBJECT;
      default:
        return SCALARS.get(type);
    }
  }

  private dotnetType({ storedAs }: Plan, type: Type & { kind: 'custom' }, place: Place): CsType | undefined {
    const parts = partsOf(type.formatter);
    const inner = (reference: TypeRef): CsType => this.nested(planOf(reference, this.linker), place);
    switch (parts?.name) {
      case 'KeyValuePair':
        return { name: `KeyValuePair<${listOf(parts.items.map(inner))}>` };
      case 'ValueTuple':
        return parts.items.length > 0 ? valueTuple(parts.items.map(inner)) : undefined;
      case 'MultiArray':
        return multiArray(inner(parts.element), parts.rank);
      case 'flags':
      case 'enum': {
        const isByName = parts.byName || planOf(t.enum(parts.values as EnumObject), this.linker).kind === 'enumByName';
        return flagsType(parts.values, parts.width, isByName, place, this, parts.name === 'flags');
      }
      default: {
        const stored = type.name === 'Stack' ? storedAs?.() : undefined;
        return stored?.kind === 'array' ? collection('Stack', [inner(stored.element)]) : undefined;
      }
    }
  }
}

function listOf(types: readonly CsType[]): string {
  return types.map(({ name }) => name).join(', ');
}

function collection(name: string, parts: readonly CsType[]): CsType {
  const spell = (value: unknown): string | undefined => (value && isEmpty(value) ? 'new()' : undefined);
  return { name: `${name}<${listOf(parts)}>`, isReference: true, hasSameEquality: true, spell };
}

function isEmpty(value: object): boolean {
  return ((value as { size?: number }).size ?? Object.keys(value).length) === 0;
}

function valueTuple(items: readonly CsType[]): CsType {
  return { name: items.length === 1 ? `ValueTuple<${listOf(items)}>` : `(${listOf(items)})` };
}

function nullable(type: CsType): CsType {
  const { name, formatter } = type;
  if (name.endsWith('?')) return type;
  return {
    ...type,
    name: `${name}?`,
    isReference: false,
    ...(formatter && { formatter: `OrNullFormatter<${name}, ${formatter}>` }),
  };
}

/** C# has the outer array's brackets before those of its elements. */
function multiArray({ name }: CsType, rank: number): CsType {
  return { name: name.replace(/(\[,*])*$/, `[${','.repeat(rank - 1)}]$&`), isReference: true };
}

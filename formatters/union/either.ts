// `t.either`: a value with no tag, whose case shows in its first byte.
import { ContractError } from '../../core/errors';
import { enumMembers } from '../../core/model/enum-members';
import type { Formatter, ResolverContext } from '../../core/model/formatter';
import { typeName } from '../../core/model/resolve-type';
import type { Literal, TypeOfKind } from '../../core/model/types';
import { once } from '../../core/values';
import type { MessagePackReader } from '../../core/wire/reader';
import type { WireType } from '../../core/wire/tokens';
import type { Wire } from '../kind';
import { kindNamed } from '../kinds';
import { isNullable, Plan, type PlanKind } from '../plan';
import { planOf } from '../plan-of';
import { typeUnion } from './type-union';
import type { Case } from './union';

const OF_SCALARS: Readonly<Record<Exclude<Wire, readonly Wire[] | 'any'>, readonly WireType[]>> = {
  bool: ['bool'],
  int: ['int'],
  float: ['float', 'int'],
  bigint: ['int', 'bin'],
  str: ['str'],
  bin: ['bin'],
  date: ['ext'],
  timestamp: ['ext'],
};

const OF_CONTAINERS: Partial<Record<PlanKind, WireType>> = {
  array: 'array',
  tuple: 'array',
  set: 'array',
  map: 'map',
  record: 'map',
  variant: 'map',
  enumByName: 'str',
  extension: 'ext',
};

/** `spelling` gives the kind of value that stands for a stored one, where the input is not MessagePack. */
export function eitherPlan(
  type: TypeOfKind<'either'>,
  resolver: ResolverContext,
  spelling = (wire: WireType): WireType => wire,
): Plan {
  const cases = type.elements.map((inner, index) => [index, inner] as const);
  const model = typeUnion({ kind: 'union', cases }, resolver, typeName(type));
  const children = type.elements.map((inner) => planOf(inner, resolver));
  // A case that holds this very type has no form until it is linked.
  const byWire = once(() => {
    const table = new Map<WireType, Plan>();
    for (const plan of children) {
      for (const stored of wireTypesOf(plan, resolver)) {
        const wire = spelling(stored === 'bin' && resolver.options.oldSpec ? 'str' : stored);
        const rival = table.get(wire) ?? plan;
        if (rival !== plan)
          throw new ContractError(
            `${nameOf(rival)} and ${nameOf(plan)} may both be stored as ${wire}. Use t.union, or for maps t.variant`,
          );
        table.set(wire, plan);
      }
    }
    return table;
  });
  if (children.every(({ kind }) => kind !== 'unlinked')) byWire();

  function enterCase(reader: MessagePackReader): Plan | undefined {
    const wire = reader.peekType();
    // JSON may spell an integer as 2.0.
    return byWire().get(wire) ?? (wire === 'float' ? byWire().get('int') : undefined);
  }

  const formatter: Formatter = {
    serialize(writer, value, context) {
      byWire();
      const plan = children[model.caseOf(value)[0] as number]!;
      (plan.withoutId ?? plan).serialize(writer, value, context);
    },
    deserialize(reader, context) {
      const plan = enterCase(reader);
      if (!plan) throw reader.mismatch(model.name);
      return (plan.withoutId ?? plan).deserialize(reader, context);
    },
  };
  // A schema knows each case by the kind of value that it is stored as, which stays when cases are added.
  const tagged = (): Case[] =>
    children.map((plan, index) => [wireTypesOf(plan, resolver).join(' '), type.elements[index]!]);
  return new Plan(formatter, { kind: 'either', children, union: { cases: tagged, enterCase } });
}

/** The kinds of value that a plan writes. */
function wireTypesOf(plan: Plan, resolver: ResolverContext): readonly WireType[] {
  const { kind, type, layout, storedAs, children } = plan;
  if (layout)
    return layout.contract.isViewOfArray || layout.contract.allowsIntKeyMap
      ? ['array', 'map']
      : [layout.contract.isMap ? 'map' : 'array'];
  if (storedAs) return wireTypesOf(planOf(storedAs(), resolver), resolver);
  if (kind === 'either') return children.flatMap((inner) => wireTypesOf(inner, resolver));
  if (type?.kind === 'literal' && kind === 'literal') return wireTypesOfValues(type.values);
  if (type?.kind === 'enum' && kind === 'enum')
    return wireTypesOfValues(enumMembers(type.values).map(([, value]) => value));
  const container = OF_CONTAINERS[kind] ?? plan.union?.envelope;
  if (container) return [container];
  const wire = kindNamed(kind)?.wire;
  if (typeof wire === 'object') return ['array'];
  if (wire && wire !== 'any') return OF_SCALARS[wire];
  const cure = isNullable(plan) ? 'Put t.nullable or t.optional around the t.either' : 'Use t.union';
  throw new ContractError(`${nameOf(plan)} could be taken for another case. ${cure}`);
}

function wireTypesOfValues(values: readonly Literal[]): WireType[] {
  const wireTypeOf = (value: Literal): WireType => {
    if (typeof value === 'number') return Number.isSafeInteger(value) ? 'int' : 'float';
    return typeof value === 'string' ? 'str' : 'bool';
  };
  return [...new Set(values.map(wireTypeOf))];
}

function nameOf({ type, kind }: Plan): string {
  return type ? typeName(type) : kind;
}

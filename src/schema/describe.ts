// Describes types as one serializer really stores them: by what its chain of resolvers chose for each.
import { allows, membersAt } from '../../core/model/contract';
import type { Contract, Member } from '../../core/model/contract-types';
import { ownDeclaration } from '../../core/model/declarations';
import { exactly, t } from '../../core/model/descriptors';
import { enumMembers } from '../../core/model/enum-members';
import type { ResolverContext } from '../../core/model/formatter';
import { declaredSteps } from '../../core/model/migration-steps';
import { applyNamingPolicy } from '../../core/model/naming';
import type { ResolvedOptions } from '../../core/model/options';
import { innerTypes, resolveType, typeName } from '../../core/model/resolve-type';
import type { Type, TypeRef } from '../../core/model/types';
import { attempt } from '../../core/values';
import { isMadeOfUndefined } from '../../formatters/object/construction';
import { getMember, initialInstance } from '../../formatters/object/member-values';
import { isStandard, Plan } from '../../formatters/plan';
import { planOf } from '../../formatters/plan-of';
import type { MessagePackSerializer } from '../serializer/serializer';
import type { DefinitionOf, Schema, SchemaDefinition, SchemaMember, SchemaType } from './schema';

export interface Describing {
  /** Adds what matters only to data written earlier: old versions, and names in typeless data. */
  readonly withHistory: boolean;
  /** Gives another description for a plan, if it has one. `describe` is for the plans inside it. */
  readonly special?: (plan: Plan, describe: (inner: Plan) => SchemaType, define: Define) => SchemaType | undefined;
}

export type Define = (identity: unknown, name: string, describe: (name: string) => SchemaDefinition) => SchemaType;

export function describeTypes(
  roots: readonly (readonly [string, TypeRef])[],
  serializer: MessagePackSerializer,
  describing: Describing,
): Schema {
  const describer = new Describer(serializer.engine.linker, describing);
  const described = roots.map(([name, type]) => [name, describer.describe(resolveType(type), name)] as const);
  return {
    classpackSchema: 1,
    roots: Object.fromEntries(described),
    definitions: Object.fromEntries(describer.definitions) as Schema['definitions'],
    ...encodingOf(serializer.options),
  };
}

class Describer {
  /** One that is still being described is undefined. */
  readonly definitions = new Map<string, SchemaDefinition | undefined>();
  private readonly names = new Map<unknown, string>();

  constructor(
    private readonly linker: ResolverContext,
    private readonly describing: Describing,
  ) {}

  /** Enums and `t.union` have no name of their own, so each is named for the `place` where it is first met. */
  describe(type: Type, place: string, plan = planOf(type, this.linker)): SchemaType {
    const describeInner = (inner: Plan): SchemaType => this.describe(inner.type ?? resolveType(t.any), place, inner);
    const special = this.describing.special?.(plan, describeInner, this.define.bind(this));
    const { kind, layout, union, storedAs, extensionCode } = plan;
    if (special !== undefined) return special;
    if (layout)
      return layout.open ? { kind: 'opaque', name: 'contractless' } : this.describeClass(layout.contract, place);
    if (storedAs) return this.describe(storedAs(), place);
    if (union) {
      return this.define(type, type.kind === 'class' ? typeName(type) : place, (name) => ({
        kind: 'union',
        ...(type.kind === 'variant' && kind === 'variant' && { tagKey: type.tagKey }),
        ...(kind === 'either' && { untagged: true }),
        cases: union.cases().map(([tag, inner]) => ({ tag, type: this.describe(inner, `${name}[${tag}]`) })),
      }));
    }
    if (isStandard(plan) || kind === 'enumByName') return this.describeParts(type, place, kind === 'enumByName');
    if (kind === 'typeless') return kind;
    return {
      kind: 'opaque',
      name: kind === 'extension' ? `ext ${extensionCode}` : kind === 'ignored' ? kind : typeName(type),
    };
  }

  private describeParts(type: Type, place: string, isByName: boolean): SchemaType {
    const items = innerTypes(type).map((inner) => this.describe(inner, place));
    if (type.kind === 'tuple') return { kind: 'tuple', items };
    if (type.kind === 'map') return { kind: 'map', key: items[0]!, of: items[1]! };
    if ('element' in type || 'inner' in type || type.kind === 'record') return { kind: type.kind, of: items[0]! };
    if (type.kind === 'enum') {
      const members = enumMembers(type.values).map(([name, value]) => ({ name, value }));
      return this.define(type, place, () => ({ kind: 'enum', storedAs: isByName ? 'name' : 'value', members }));
    }
    if (type.kind === 'literal') {
      // A name is the value as JSON, which tells `true` from `'true'`.
      const members = type.values.map((value) => ({
        name: JSON.stringify(value),
        value: typeof value === 'boolean' ? String(value) : value,
      }));
      return this.define(type, place, () => ({ kind: 'enum', storedAs: 'value', literal: true, members }));
    }
    if (type.kind === 'typedArray') return { kind: 'typedArray', name: typeName(type) };
    if (type.kind === 'class' || type.kind === 'custom' || items.length > 0)
      return { kind: 'opaque', name: typeName(type) };
    return type.kind === 'untyped' ? 'any' : type.kind;
  }

  private describeClass(contract: Contract, place: string): SchemaType {
    return this.define(contract, contract.isShape ? place : contract.name, (name) => {
      const { version, versionKey } = contract;
      const { typeName, aliases = [] } = ownDeclaration(contract.class)?.options ?? {};
      return {
        ...this.describeMembers(contract, name, membersAt(contract, version), () => true),
        ...(versionKey !== undefined && { version, versionKey }),
        ...(this.describing.withHistory && typeName !== undefined && { typeNames: [typeName, ...aliases] }),
        ...(this.describing.withHistory && version > 1 && { earlier: this.describeEarlier(contract, name) }),
      };
    });
  }

  private describeEarlier(contract: Contract, name: string): (SchemaType | null)[] {
    const steps = declaredSteps(contract);
    return steps.map((step, at) => {
      if (!step) return null;
      const [type, version, place] = [step.type, at + 1, `${name}@${at + 1}`];
      if (type.kind !== 'class') return this.describe(type, place);
      if (type.class === contract.class) {
        const isMigrated = steps.slice(at).some((later) => later?.migrate);
        return this.define(step, place, () => this.describeDraft(contract, place, version, isMigrated));
      }
      const { layout } = planOf(exactly(type.class), this.linker);
      if (!layout || layout.open) return this.describe(type, place);
      const old = layout.contract;
      const members = membersAt(old, Math.min(version, old.version));
      return this.define(step, place, () => this.describeMembers(old, place, members, () => true));
    });
  }

  /** An old version that the class reads itself. Unless a function finishes it, it must satisfy today's class. */
  private describeDraft(contract: Contract, name: string, version: number, isMigrated: boolean): SchemaDefinition {
    const then = membersAt(contract, version);
    const today = isMigrated ? [] : membersAt(contract, contract.version);
    const lacking = today.filter(
      (member) =>
        isRequired(contract, member) && !then.some((old) => old.name === member.name || old.key === member.key),
    );
    return this.describeMembers(contract, name, [...then, ...lacking], (member) => today.includes(member));
  }

  private describeMembers(
    contract: Contract,
    name: string,
    members: readonly Member[],
    mayBeRequired: (member: Member) => boolean,
  ): DefinitionOf<'object'> {
    const { isMap, retiredKeys } = contract;
    return {
      kind: 'object',
      layout: isMap ? 'map' : 'array',
      ...(contract.isPartial && { partial: true }),
      members: members
        .filter(({ isWritten }) => isWritten)
        .map((member) =>
          this.describeMember(contract, member, name, mayBeRequired(member) && isRequired(contract, member)),
        ),
      ...(retiredKeys.length > 0 && { retiredKeys: [...retiredKeys] }),
    };
  }

  private describeMember(
    { class: target, hints }: Contract,
    member: Member,
    owner: string,
    required: boolean,
  ): SchemaMember {
    const { name, key, aliases, maxLength } = member;
    return {
      name,
      key: member.followsNamingPolicy ? applyNamingPolicy(this.linker.options.namingPolicy, key as string) : key,
      type: this.memberType(member, `${owner}.${name}`),
      ...(required && { required }),
      ...(hints.options && hints.transform(target, name, 'write') && { transformed: true }),
      ...(aliases.length > 0 && { aliases: [...aliases] }),
      ...(maxLength !== undefined && { maxLength }),
    };
  }

  private memberType({ type, formatter, isNullable, isOptional, keepsUndefined }: Member, place: string): SchemaType {
    if (!formatter)
      return keepsUndefined && !allows(type, 'optional')
        ? { kind: 'optional', of: this.describe(type, place) }
        : this.describe(type, place);
    const storedAs = Plan.is(formatter) ? formatter.storedAs?.() : undefined;
    // The member's own type may be a hint that depends on the compiler, so it does not go into the name.
    const of: SchemaType = storedAs ? this.describe(storedAs, place) : { kind: 'opaque', name: 'member formatter' };
    return isNullable || isOptional ? { kind: isNullable ? 'nullable' : 'optional', of } : of;
  }

  private define(identity: unknown, wanted: string, describe: (name: string) => SchemaDefinition): SchemaType {
    let name = this.names.get(identity);
    if (name === undefined) {
      name = wanted;
      for (let number = 2; this.definitions.has(name); number++) name = `${wanted}#${number}`;
      this.names.set(identity, name);
      this.definitions.set(name, undefined);
      this.definitions.set(name, describe(name));
    }
    return { kind: 'ref', name };
  }
}

function isRequired(contract: Contract, member: Member): boolean {
  if (member.isOptional || member.isNullable || !member.isRead) return false;
  const initial = attempt(() => getMember(member, initialInstance(contract)!));
  return initial === undefined || (contract.factory !== undefined && isMadeOfUndefined(initial));
}

function encodingOf(options: ResolvedOptions): Pick<Schema, 'encoding'> {
  const { preserveReferences, oldSpec, omitDefaults, unknownMembers, extensionCodes } = options;
  const settings = Object.entries({
    preserveReferences,
    referenceCode: preserveReferences && extensionCodes.reference !== 1 && extensionCodes.reference,
    typelessCode: extensionCodes.typeless !== 100 && extensionCodes.typeless,
    oldSpec,
    omitDefaults,
    refusesUnknownMembers: unknownMembers === 'throw',
  }).filter(([, setting]) => setting !== false);
  return settings.length > 0 ? { encoding: Object.fromEntries(settings) } : {};
}

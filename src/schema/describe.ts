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
import { kindNamed } from '../../formatters/kinds';
import { notesOf } from '../../formatters/notes';
import { isMadeOfUndefined } from '../../formatters/object/construction';
import { getMember, initialInstance } from '../../formatters/object/member-values';
import { isNullable, isStandard, Plan } from '../../formatters/plan';
import { planOf } from '../../formatters/plan-of';
import type { Directory } from '../../formatters/typeless/directory';
import type { MessagePackSerializer } from '../serializer/serializer';
import { describeOpenClass } from './describe-open';
import type { DefinitionOf, Schema, SchemaDefinition, SchemaMember, SchemaType } from './schema';
import type { TypelessName } from './typeless-names';

export interface Describing {
  /** Adds what matters only to data written earlier: old versions, and names in typeless data. */
  readonly withHistory: boolean;
  /** Describes how the types are read, which differs where a member is hidden one way. */
  readonly asReader?: boolean;
  /** The names to describe, if the types hold typeless values. */
  readonly typelessNames?: (directory: Directory) => Iterable<TypelessName>;
  /** Gives another description for a plan, if it has one. */
  readonly special?: (plan: Plan) => SchemaType | undefined;
}

/** These descriptors store their values just as they are. */
const UNCONVERTED = ['struct', 'ValueTuple', 'KeyValuePair'];

export function describeTypes(
  roots: readonly (readonly [string, TypeRef])[],
  serializer: MessagePackSerializer,
  describing: Describing,
): Schema {
  const describer = new Describer(serializer.engine.linker, describing);
  const { type: described, ...via } = describer.withVia(() =>
    roots.map(([name, type]) => [name, describer.describe(resolveType(type), name)] as const),
  );
  const typeless = describer.describeTypeless();
  const { definitions, builtIn } = describer;
  const { namingPolicy } = serializer.options;
  const isAnyOpen = [...definitions.values()].some((definition) => definition?.kind === 'object' && definition.open);
  return {
    classpackSchema: 1,
    roots: Object.fromEntries(described),
    definitions: Object.fromEntries(definitions) as Schema['definitions'],
    ...encodingOf(serializer.options),
    ...(typeless && { typeless }),
    ...(isAnyOpen && namingPolicy && { namingPolicy: typeof namingPolicy === 'string' ? namingPolicy : 'custom' }),
    ...(builtIn.size > 0 && { builtIn: Object.fromEntries(builtIn) }),
    ...via,
  };
}

export class Describer {
  /** One that is still being described is undefined. */
  readonly definitions = new Map<string, SchemaDefinition | undefined>();
  readonly builtIn = new Map<string, string>();
  private readonly names = new Map<unknown, string>();
  /** The conversions within the member or the case that is being described. */
  private via: string[] = [];
  /** Describes the discriminator of the contractless property that is being described. */
  private discriminated: (() => SchemaType) | undefined;
  private directory: Directory | undefined;

  constructor(
    private readonly linker: ResolverContext,
    private readonly describing: Describing,
  ) {}

  /** Enums and `t.union` have no name of their own, so each is named for the `place` where it is first met. */
  describe(type: Type, place: string, plan = planOf(type, this.linker)): SchemaType {
    const special = this.describing.special?.(plan);
    const { form, flags, directory } = notesOf(plan);
    const { kind, layout, union, storedAs, extensionCode } = plan;
    if (special !== undefined) return special;
    if (layout) return layout.open ? describeOpenClass(this, layout) : this.describeClass(layout.contract, place);
    if (storedAs) {
      if (type.kind === 'custom' && !UNCONVERTED.includes(type.name)) this.via.push(type.name);
      return this.describe(storedAs(), place);
    }
    if (flags) {
      const members = [...flags.members].map(([name, bits]) => ({
        name,
        value: Number.isSafeInteger(Number(bits)) ? Number(bits) : String(bits),
      }));
      const isByName = flags.byName || planOf(t.enum({ None: 0 }), this.linker).kind === 'enumByName';
      const width = type.kind === 'custom' && type.name === 'enum' ? { integer: flags.width } : { flags: flags.width };
      return this.define(type, place, () => ({
        kind: 'enum',
        storedAs: isByName ? 'name' : 'value',
        ...width,
        members,
      }));
    }
    if (kind === 'object' && this.discriminated) return this.discriminated();
    if (union) {
      return this.define(type, type.kind === 'class' ? typeName(type) : place, (name) => ({
        kind: 'union',
        ...(type.kind === 'variant' && kind === 'variant' && { tagKey: type.tagKey }),
        ...(kind === 'either' && { untagged: true }),
        cases: union
          .cases()
          .map(([tag, inner]) => ({ tag, ...this.withVia(() => this.describe(inner, `${name}[${tag}]`)) })),
      }));
    }
    // Reading a contractless property may convert more, and it is stored as the scalar all the same.
    if (type.kind === 'custom' && kind !== 'typedArray' && kindNamed(kind)?.wire) return kind;
    if (isStandard(plan) || kind === 'enumByName') return this.describeParts(type, place, kind === 'enumByName');
    if (kind === 'typeless') {
      this.directory ??= directory;
      return kind;
    }
    const name = kind === 'extension' ? `ext ${extensionCode}` : kind === 'ignored' ? kind : typeName(type);
    if (form !== undefined || (kind === 'opaque' && !plan.mayGiveAnything)) this.builtIn.set(name, form ?? name);
    return { kind: 'opaque', name };
  }

  /** Describes a plan that may have been put together with no type, as those of .NET's typeless collections are. */
  describePlan(plan: Plan, place: string, discriminated?: () => SchemaType): SchemaType {
    const outer = this.discriminated;
    this.discriminated = discriminated;
    const described = plan.type ? this.describe(plan.type, place, plan) : this.describeChildren(plan, place);
    this.discriminated = outer;
    return described;
  }

  /** The member's own type may be a hint that depends on the compiler, so it does not go into the name. */
  describeFormatter(formatter: object, place: string): SchemaType {
    const storedAs = Plan.is(formatter) ? formatter.storedAs?.() : undefined;
    return storedAs ? this.describe(storedAs, place) : { kind: 'opaque', name: 'member formatter' };
  }

  /** Undefined if no value is typeless. Names that stand only for built-in types are left out. */
  describeTypeless(): Schema['typeless'] {
    const { directory } = this;
    const names = directory && this.describing.typelessNames?.(directory);
    if (!names) return undefined;
    return [...new Set(names)].flatMap((tag) => {
      // A class that cannot be linked is an error only once a value has it.
      const plan = attempt(() => directory.formatterOf(tag));
      const type = plan && this.describePlan(plan, String(tag));
      return type && (directory.classNamed(tag) || JSON.stringify(type).includes('"ref"')) ? { tag, type } : [];
    });
  }

  withVia<T>(describe: () => T): { type: T; via?: string[] } {
    const outer = this.via;
    const via = (this.via = []);
    const type = describe();
    this.via = outer;
    return { type, ...(via.length > 0 && { via }) };
  }

  private describeChildren(plan: Plan, place: string): SchemaType {
    const { kind } = plan;
    const [first, second] = plan.children.map((child) => this.describePlan(child, place));
    if (first && second && kind === 'map') return { kind, key: first, of: second };
    if (first && (kind === 'array' || kind === 'set')) return { kind, of: first };
    return first && isNullable(plan) ? { kind: 'nullable', of: first } : 'any';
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
        .filter(({ isWritten, isRead }) => isWritten || (isRead && this.describing.asReader))
        .map((member) => {
          const required = member.isWritten && mayBeRequired(member) && isRequired(contract, member);
          return this.describeMember(contract, member, name, required);
        }),
      ...(retiredKeys.length > 0 && { retiredKeys: [...retiredKeys] }),
    };
  }

  private describeMember(contract: Contract, member: Member, owner: string, required: boolean): SchemaMember {
    const { class: target, hints } = contract;
    const { name, key, aliases, formerNames = [], maxLength } = member;
    return {
      name,
      key: member.followsNamingPolicy ? applyNamingPolicy(this.linker.options.namingPolicy, key as string) : key,
      ...this.withVia(() => this.memberType(member, `${owner}.${name}`)),
      ...(required && { required }),
      ...(hints.options && hints.transform(target, name, 'write') && { transformed: true }),
      ...(aliases.length > 0 && { aliases: [...aliases] }),
      ...(formerNames.length > 0 && { formerNames: [...formerNames] }),
      ...(maxLength !== undefined && { maxLength }),
      ...(this.describing.asReader && hasInitializer(contract, member) && { hasInitializer: true }),
    };
  }

  private memberType({ type, formatter, isNullable, isOptional, keepsUndefined }: Member, place: string): SchemaType {
    if (!formatter)
      return keepsUndefined && !allows(type, 'optional')
        ? { kind: 'optional', of: this.describe(type, place) }
        : this.describe(type, place);
    const of = this.describeFormatter(formatter, place);
    return isNullable || isOptional ? { kind: isNullable ? 'nullable' : 'optional', of } : of;
  }

  define(identity: unknown, wanted: string, describe: (name: string) => SchemaDefinition): SchemaType {
    let name = this.names.get(identity);
    if (name === undefined) {
      name = wanted;
      for (let number = 2; this.definitions.has(name); number++) name = `${wanted}#${number}`;
      this.names.set(identity, name);
      this.definitions.set(name, undefined);
      // The conversions inside a definition are its own, and not those of the member that first leads to it.
      this.definitions.set(name, this.withVia(() => describe(name!)).type);
    }
    return { kind: 'ref', name };
  }
}

function isRequired(contract: Contract, member: Member): boolean {
  if (member.isOptional || member.isNullable || !member.isRead) return false;
  const initial = attempt(() => getMember(member, initialInstance(contract)!));
  return initial === undefined || (contract.factory !== undefined && isMadeOfUndefined(initial));
}

function hasInitializer(contract: Contract, member: Member): boolean {
  if (member.isNullable || !member.isRead || contract.isPartial) return false;
  const initial = attempt(() => getMember(member, initialInstance(contract)!)) ?? undefined;
  return initial !== undefined && !(contract.factory !== undefined && isMadeOfUndefined(initial));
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

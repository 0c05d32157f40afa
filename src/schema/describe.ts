// Describes types as one serializer really stores them: by what its chain of resolvers chose for each.
import { contractOf, membersAt } from '../../core/model/contract';
import type { Contract, Member } from '../../core/model/contract-types';
import { ownDeclaration } from '../../core/model/declarations';
import { exactly } from '../../core/model/descriptors';
import { enumMembers } from '../../core/model/enum-members';
import { declaredSteps } from '../../core/model/migration-steps';
import { applyNamingPolicy } from '../../core/model/naming';
import type { ResolvedOptions } from '../../core/model/options';
import { resolveType, typeName } from '../../core/model/resolve-type';
import type { Type, TypeRef } from '../../core/model/types';
import { getMember, initialInstance } from '../../formatters/object/member-values';
import { shapeOf, type WireShape } from '../../formatters/traits';
import type { MessagePackSerializer } from '../serializer/serializer';
import type { DefinitionOf, Schema, SchemaDefinition, SchemaMember, SchemaType } from './schema';

/** `withHistory` adds what matters only to data written earlier: old versions, and names in typeless data. */
export function describeTypes(
  roots: readonly (readonly [string, TypeRef])[],
  serializer: MessagePackSerializer,
  { withHistory }: { withHistory: boolean },
): Schema {
  const describer = new Describer(serializer, withHistory);
  return {
    classpackSchema: 1,
    roots: Object.fromEntries(roots.map(([name, type]) => [name, describer.describe(resolveType(type), name)])),
    definitions: Object.fromEntries(describer.definitions) as Schema['definitions'],
    ...encodingOf(serializer.options),
  };
}

class Describer {
  /** One that is still being described is undefined. */
  readonly definitions = new Map<string, SchemaDefinition | undefined>();
  private readonly names = new Map<unknown, string>();

  constructor(
    private readonly serializer: MessagePackSerializer,
    private readonly withHistory: boolean,
  ) {}

  /** Enums and `t.union` have no name of their own, so each is named for the `place` where it is first met. */
  describe(type: Type, place: string, shape: WireShape = this.serializer.wireShape(type)): SchemaType {
    switch (shape.kind) {
      case 'standard':
      case 'enumByName':
        return this.describeParts(type, place, shape.kind === 'enumByName');
      case 'object':
        return this.describeClass(shape.layout.contract);
      case 'union':
        return this.define(type, type.kind === 'class' ? typeName(type) : place, (name) => ({
          kind: 'union',
          cases: shape.cases().map(([tag, inner]) => ({ tag, type: this.describe(inner, `${name}[${tag}]`) })),
        }));
      case 'surrogate':
        return this.describe(shape.type, place);
      case 'typeless':
        return 'typeless';
      case 'extension':
        return { kind: 'opaque', name: `ext ${shape.code}` };
      default:
        return { kind: 'opaque', name: shape.kind === 'opaque' ? typeName(type) : shape.kind };
    }
  }

  private describeParts(type: Type, place: string, isByName: boolean): SchemaType {
    const describe = (inner: Type): SchemaType => this.describe(inner, place);
    if ('element' in type) return { kind: type.kind, of: describe(type.element) };
    if ('inner' in type) return { kind: type.kind, of: describe(type.inner) };
    switch (type.kind) {
      case 'tuple':
        return { kind: 'tuple', items: type.elements.map(describe) };
      case 'map':
        return { kind: 'map', key: describe(type.key), of: describe(type.value) };
      case 'record':
        return { kind: 'record', of: describe(type.value) };
      case 'enum':
        return this.define(type, place, () => ({
          kind: 'enum',
          storedAs: isByName ? 'name' : 'value',
          members: enumMembers(type.values).map(([name, value]) => ({ name, value })),
        }));
      case 'typedArray':
        return { kind: 'typedArray', name: typeName(type) };
      case 'class':
      case 'custom':
      case 'union':
        return { kind: 'opaque', name: typeName(type) };
      default:
        return type.kind === 'untyped' ? 'any' : type.kind;
    }
  }

  private describeClass(contract: Contract): SchemaType {
    return this.define(contract, contract.name, (name) => {
      const { version, versionKey } = contract;
      const { typeName, aliases = [] } = ownDeclaration(contract.class)?.options ?? {};
      return {
        ...this.describeMembers(contract, name, membersAt(contract, version), () => true),
        ...(versionKey !== undefined && { version, versionKey }),
        ...(this.withHistory && typeName !== undefined && { typeNames: [typeName, ...aliases] }),
        ...(this.withHistory && version > 1 && { earlier: this.describeEarlier(contract, name) }),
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
      if (this.serializer.wireShape(resolveType(exactly(type.class))).kind !== 'object') {
        return this.describe(type, place);
      }
      const old = contractOf(type.class);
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
      members: members
        .filter(({ isWritten }) => isWritten)
        .map((member) => this.describeMember(member, name, mayBeRequired(member) && isRequired(contract, member))),
      ...(retiredKeys.length > 0 && { retiredKeys: [...retiredKeys] }),
    };
  }

  private describeMember(member: Member, owner: string, required: boolean): SchemaMember {
    const { name, key, aliases, maxLength } = member;
    return {
      name,
      key: member.followsNamingPolicy ? applyNamingPolicy(this.serializer.options.namingPolicy, key as string) : key,
      type: this.memberType(member, `${owner}.${name}`),
      ...(required && { required }),
      ...(aliases.length > 0 && { aliases: [...aliases] }),
      ...(maxLength !== undefined && { maxLength }),
    };
  }

  private memberType({ type, formatter, isNullable, isOptional }: Member, place: string): SchemaType {
    if (!formatter) return this.describe(type, place);
    const shape = shapeOf(formatter);
    // The member's own type may be a hint that depends on the compiler, so it does not go into the name.
    const of: SchemaType =
      shape.kind === 'surrogate' ? this.describe(shape.type, place) : { kind: 'opaque', name: 'member formatter' };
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
  try {
    const initial = getMember(member, initialInstance(contract) ?? {});
    // NaN comes of arithmetic on a constructor argument that was not there.
    return initial === undefined || (contract.factory !== undefined && Number.isNaN(initial));
  } catch {
    return true;
  }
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

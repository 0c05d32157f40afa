// A JSON Schema (draft 2020-12) for what `toJson` gives with no type, which is the shape on the wire.
import type { ResolvedOptions } from '../../core/model/options';
import type { TypeRef } from '../../core/model/types';
import type { Wire } from '../../formatters/kind';
import { kindNamed } from '../../formatters/kinds';
import { notesOf } from '../../formatters/notes';
import type { Plan } from '../../formatters/plan';
import { describeTypes } from '../schema/describe';
import {
  definitionOf,
  type DefinitionOf,
  nonNil,
  rootOf,
  type Schema,
  type SchemaDefinition,
  type SchemaMember,
  type SchemaType,
  storedValues,
} from '../schema/schema';
import { serializerOf } from '../serializer/serializer-option';
import type { JsonOptions } from './options';
import { BASE64, ISO_8601, NOT_FINITE } from './scalars';

/** A JSON Schema, as plain data. */
export type JsonSchema = Record<string, unknown>;

/**
 * Describes how the serializer lays out a type, as a JSON Schema (draft 2020-12) that `toJson(bytes)` satisfies.
 * @throws ContractError for a mistake in the type.
 */
export function getJsonSchema(type: TypeRef, options?: JsonOptions): JsonSchema {
  const serializer = serializerOf(options);
  const root = serializer.engine.roots.ofType(type);
  const schema = describeTypes([[root.name, root.type]], serializer, { withHistory: false, special });
  return new Translator(schema, serializer.options).document();
}

/** Instances, and not their class, decide what a contractless class stores. Flags may be combined in any way. */
function special(plan: Plan): SchemaType | undefined {
  if (plan.layout?.open) return { kind: 'opaque', name: 'contractless' };
  return notesOf(plan).flags && { kind: 'opaque', name: 'flags' };
}

class Translator {
  /** The definition of the root is the document itself. */
  private readonly top: SchemaDefinition | undefined;

  constructor(
    private readonly schema: Schema,
    private readonly options: ResolvedOptions,
  ) {
    this.top = definitionOf(schema, rootOf(schema));
  }

  document(): JsonSchema {
    const all = Object.entries(this.schema.definitions).map(
      ([name, definition]) => [name, { title: name, ...this.definition(definition) }] as const,
    );
    const others = all.filter(([name]) => this.schema.definitions[name] !== this.top);
    return {
      $schema: 'https://json-schema.org/draft/2020-12/schema',
      ...(this.top ? all.find((entry) => !others.includes(entry))![1] : this.type(rootOf(this.schema))),
      ...(others.length > 0 && { $defs: Object.fromEntries(others) }),
    };
  }

  /** With `preserveReferences`, a reference may stand for whatever has an identity. */
  private type(type: SchemaType, maxLength?: number): JsonSchema {
    if (typeof type !== 'string' && (type.kind === 'nullable' || type.kind === 'optional')) {
      return orNull(this.type(nonNil(type), maxLength));
    }
    const shape = this.shape(type);
    const limit = LENGTH_KEYWORDS[String(shape.type)];
    if (maxLength !== undefined && limit && !shape.pattern) shape[limit] = maxLength;
    const hasIdentity = limit !== undefined || definitionOf(this.schema, type)?.kind.match(/object|union/);
    return this.options.preserveReferences && hasIdentity ? anyOf(shape, objectOf({ $ref: integer() })) : shape;
  }

  private shape(type: SchemaType): JsonSchema {
    if (typeof type === 'string') return this.scalar(type);
    switch (type.kind) {
      case 'tuple':
        return tupleOf(type.items.map((item) => this.type(item)));
      case 'oneOrMany':
        return orNull(
          anyOf(this.type(type.of), { type: 'array', items: orNull(anyOf(this.type(type.of), { type: 'array' })) }),
        );
      case 'record':
        return { type: 'object', additionalProperties: this.type(type.of) };
      case 'map':
        return { type: 'object', ...this.keys(type.key), additionalProperties: this.type(type.of) };
      case 'ref':
        return { $ref: definitionOf(this.schema, type) === this.top ? '#' : `#/$defs/${pointerTo(type.name)}` };
      case 'typedArray':
        return this.scalar('bytes');
      case 'opaque':
        return opaque(type.name);
      default:
        return { type: 'array', items: this.type(type.of) };
    }
  }

  private scalar(name: string): JsonSchema {
    const { wire = 'any', integers = [] } = kindNamed(name) ?? {};
    return wire === 'int' ? integer(...integers) : this.stored(wire);
  }

  private stored(wire: Wire): JsonSchema {
    if (typeof wire !== 'string') return tupleOf(wire.map((item) => this.stored(item)));
    const bytes = this.options.oldSpec ? { type: 'string' } : base64();
    const date = { type: 'string', pattern: ISO_8601.source };
    const schemas: Record<typeof wire, JsonSchema> = {
      bool: { type: 'boolean' },
      int: integer(),
      float: anyOf({ type: 'number' }, { enum: [...NOT_FINITE] }),
      bigint: anyOf(integer(), bytes),
      str: { type: 'string' },
      bin: bytes,
      date,
      timestamp: anyOf(date, objectOf({ seconds: integer(), nanoseconds: integer(0, 999_999_999) })),
      any: {},
    };
    return schemas[wire];
  }

  private keys(type: SchemaType): JsonSchema {
    const definition = definitionOf(this.schema, type);
    if (definition?.kind === 'enum') return { propertyNames: { enum: storedValues(definition).map(String) } };
    return this.shape(type).type === 'integer' ? { propertyNames: { type: 'string', pattern: '^-?\\d+$' } } : {};
  }

  private definition(definition: SchemaDefinition): JsonSchema {
    if (definition.kind === 'enum') return { enum: storedValues(definition) };
    if (definition.kind === 'object') return this.object(definition);
    const { tagKey, untagged } = definition;
    if (untagged) return anyOf(...definition.cases.map(({ type }) => this.type(type)));
    if (tagKey !== undefined) {
      const tagged = (tag: unknown): JsonSchema => ({
        type: 'object',
        properties: { [tagKey]: { const: tag } },
        required: [tagKey],
      });
      return anyOf(...definition.cases.map(({ tag, type }) => ({ allOf: [tagged(tag), this.type(type)] })));
    }
    const cases = definition.cases.map(({ tag, type }) => tupleOf([{ const: tag }, this.type(type)]));
    const unknownTag = { not: { enum: [null, ...definition.cases.flatMap(({ tag }) => tag ?? [])] } };
    return anyOf(...cases, ...(this.options.unknownUnionTags === 'keep' ? [tupleOf([unknownTag, {}])] : []));
  }

  /** Members that the class lacks are allowed, as data from a later release has them. */
  private object({ layout, partial, members, version, versionKey }: DefinitionOf<'object'>): JsonSchema {
    const byKey = new Map(members.map((member) => [member.key, this.member(member, partial)]));
    const required = members.filter((member) => member.required).map(({ key }) => key);
    if (versionKey !== undefined) {
      // Data with no version has version 1.
      byKey.set(versionKey, { title: 'version', enum: version === 1 ? [1, null] : [version] });
      if (version !== 1) required.push(versionKey);
    }
    if (layout === 'map' || partial)
      return { type: 'object', properties: Object.fromEntries(byKey), required: required.map(String) };
    const count = (keys: readonly unknown[]): number => Math.max(-1, ...(keys as number[])) + 1;
    const prefixItems = Array.from({ length: count([...byKey.keys()]) }, (_, key) => byKey.get(key) ?? {});
    return { type: 'array', ...(byKey.size > 0 && { prefixItems }), minItems: count(required) };
  }

  /** Null stands for the initializer of a member that has one. In a partial class it does not. */
  private member({ name, type, required, maxLength }: SchemaMember, isPartial = false): JsonSchema {
    const present = typeof type !== 'string' && type.kind === 'optional' ? type.of : type;
    return {
      title: name,
      ...this.type(isPartial ? present : required ? type : { kind: 'optional', of: type }, maxLength),
    };
  }
}

const LENGTH_KEYWORDS: Partial<Record<string, string>> = {
  string: 'maxLength',
  array: 'maxItems',
  object: 'maxProperties',
};

function opaque(name: string): JsonSchema {
  if (name === 'contractless') return { type: 'object' };
  const code = /^ext (-?\d+)$/.exec(name)?.[1];
  return code ? objectOf({ $ext: { const: Number(code) }, data: base64() }) : { description: name };
}

function base64(): JsonSchema {
  return { type: 'string', contentEncoding: 'base64', pattern: BASE64.source };
}

function integer(minimum?: number, maximum?: number): JsonSchema {
  return { type: 'integer', ...(minimum !== undefined && { minimum, maximum }) };
}

function tupleOf(prefixItems: JsonSchema[]): JsonSchema {
  const { length } = prefixItems;
  return { type: 'array', ...(length > 0 && { prefixItems }), minItems: length, maxItems: length };
}

function objectOf(properties: Record<string, JsonSchema>): JsonSchema {
  return { type: 'object', properties, required: Object.keys(properties), additionalProperties: false };
}

function orNull(schema: JsonSchema): JsonSchema {
  return Object.keys(schema).length === 0 ? schema : anyOf(schema, { type: 'null' });
}

function anyOf(...schemas: JsonSchema[]): JsonSchema {
  const flat = schemas.flatMap((schema) => (schema.anyOf as JsonSchema[] | undefined) ?? [schema]);
  return flat.length === 0 ? { not: {} } : flat.length === 1 ? flat[0]! : { anyOf: flat };
}

/** A name as a step of a JSON Pointer in a URI fragment. */
function pointerTo(name: string): string {
  return encodeURIComponent(name.replaceAll('~', '~0').replaceAll('/', '~1'));
}

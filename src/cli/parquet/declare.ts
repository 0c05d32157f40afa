// Gives columns the types that a schema declares, so that they do not depend on which values happen to be there.
import { FormatError, MessagePackError } from '../../../core/errors';
import type { MessagePackReader } from '../../../core/wire/reader';
import { kindNamed } from '../../../formatters/kinds';
import { caseName, type Forms, nameOf } from '../../archive/dump-values';
import { labelsOf } from '../../json/labels';
import { VERSION_LABEL } from '../../json/named-contract';
import {
  type DefinitionOf,
  definitionOf,
  nonNil,
  rootOf,
  type Schema,
  type SchemaDefinition,
  type SchemaType,
  storedValues,
  widthOf,
} from '../../schema/schema';
import type { Column, Kind } from './column';
import { interopOf } from './interop';

const TYPE_FIELD = '$type';
const itemField = (index: number): string => `_${index + 1}`;

/** The forms of values that match the columns which `declare` makes. */
export function formsFor(schema: Schema): Forms {
  return {
    union: (_tag, name, value) => ({ [TYPE_FIELD]: name, [name]: value }),
    tuple: (items) => Object.fromEntries(items.map((item, index) => [itemField(index), item])),
    record: (entries) => entries,
    reference() {
      throw new FormatError('refers to a shared value, which only its class can find. Add --module');
    },
    special(type, session) {
      const definition = definitionOf(schema, type);
      if (definition?.kind === 'enum') return digitsOfUnnamed(definition, session.reader);
      const interop = interopOf(schema, type);
      if (!interop) return undefined;
      const { reader } = session;
      const { position, depth, itemsLeft } = reader;
      try {
        const value = interop.formatter.deserialize(reader, session);
        return interop.convert ? interop.convert(value as never) : value;
      } catch (error) {
        if (!(error instanceof MessagePackError)) throw error;
        Object.assign(reader, { position, depth, itemsLeft });
        return undefined;
      }
    },
  };
}

function isText({ flags, storedAs }: DefinitionOf<'enum'>): boolean {
  return !flags || storedAs === 'name';
}

/** A .NET enum may have a value with no name, which must not turn its column of names into a struct. */
function digitsOfUnnamed(definition: DefinitionOf<'enum'>, reader: MessagePackReader): string | undefined {
  if (!widthOf(definition) || !isText(definition) || reader.peekType() !== 'int') return undefined;
  const value = reader.readBigInt();
  const label = labelsOf(definition).get(Number.isSafeInteger(Number(value)) ? Number(value) : String(value));
  return label ? nameOf(label) : String(value);
}

const KIND_OF_WIRE: Readonly<Record<string, Kind>> = {
  bool: 'boolean',
  str: 'string',
  bin: 'bytes',
  date: 'timestamp',
  timestamp: 'timestamp',
};

export function declare(root: Column, schema: Schema): void {
  const open = new Set<SchemaDefinition>();
  visit(root, rootOf(schema));

  function visit(column: Column | undefined, declared: SchemaType): void {
    if (!column || column.isJson) return;
    const type = nonNil(declared);
    const definition = definitionOf(schema, type);
    // Parquet has no type that holds itself.
    if (definition && open.has(definition)) column.isJson = true;
    else if (definition) {
      open.add(definition);
      visitDefinition(column, definition);
      open.delete(definition);
    } else if (typeof type === 'string') visitScalar(column, type);
    else visitParts(column, type);
  }

  function visitScalar(column: Column, name: string): void {
    const { wire, integers } = kindNamed(name) ?? {};
    if (wire === 'float') column.of('float').declare(name === 'float32' ? 32 : 64);
    else if (integers) column.of('integer').declare(...integers);
    else if (typeof wire === 'string' && KIND_OF_WIRE[wire]) column.of(KIND_OF_WIRE[wire]);
  }

  function visitParts(column: Column, type: Exclude<SchemaType, string>): void {
    switch (type.kind) {
      case 'oneOrMany':
        column.isLoose = true;
        visit(column, type.of);
        return visit(column.of('list').item, type.of);
      case 'array':
      case 'set':
        return visit(column.of('list').item, type.of);
      case 'record':
      case 'map':
        visit(column.of('map').key, 'key' in type ? type.key : 'string');
        return visit(column.of('map').value, type.of);
      case 'tuple':
        return type.items.forEach((item, index) => visit(column.of('struct').field(itemField(index)), item));
      case 'typedArray': {
        const element = /^(?:Big)?((?:Int|Uint|Float)\d+)/.exec(type.name)?.[1]!.toLowerCase();
        return element && type.name !== 'Uint8Array' ? visit(column.of('list').item, element) : visit(column, 'bytes');
      }
      default: {
        const { kind } = interopOf(schema, type) ?? {};
        if (kind === 'integer') visit(column, 'bigint');
        else if (kind) column.of(kind);
      }
    }
  }

  function visitDefinition(column: Column, definition: SchemaDefinition): void {
    if (definition.kind === 'object') {
      const struct = column.of('struct');
      for (const { name, type } of definition.members) visit(struct.field(name), type);
      if (definition.versionKey !== undefined) visit(struct.field(VERSION_LABEL), 'int32');
    } else if (definition.kind === 'enum') {
      if (definition.literal) for (const value of storedValues(definition)) column.admit(value);
      else visit(column, isText(definition) ? 'string' : definition.flags!);
    } else if (definition.untagged || definition.tagKey !== undefined) {
      if (definition.tagKey !== undefined) column.of('struct').field(definition.tagKey);
      for (const { type } of definition.cases) visit(column, type);
    } else {
      const struct = column.of('struct');
      visit(struct.field(TYPE_FIELD), 'string');
      for (const { tag, type } of definition.cases) {
        const label = labelsOf(definition).get(tag);
        if (label) visit(struct.field(caseName(definition, label, tag)), type);
      }
    }
  }
}

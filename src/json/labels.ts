import { entryOf, shorten } from '../../core/values';
import { LONGEST_HASHED } from '../../formatters/v8-hash';
import { type Schema, type SchemaDefinition, type SchemaType, showType } from '../schema/schema';
import { VERSION_LABEL } from './named-contract';

/** A name as JSON, and the type of what it names. */
export interface Label {
  readonly json: string;
  readonly type: SchemaType;
}

type Key = number | string | null;

/** By the key, tag or enum value that stands for each in the data. */
export interface Labels {
  get(key: Key): Label | undefined;
}

/** A name is printed for each value that has it, so a huge one would make the output quadratic. */
const LONGEST_NAME = 256;

const known = new WeakMap<SchemaDefinition, Labels>();

/** An earlier version of a class has the `versionKey` of the current one. */
export function labelsOf(definition: SchemaDefinition, versionKey?: number | string): Labels {
  let labels = known.get(definition);
  if (!labels) {
    const entries = entriesOf(definition, versionKey).filter(([key]) => String(key).length < LONGEST_HASHED / 2);
    const table = new Map(entries.map(([key, label]) => [hashable(key), label]));
    known.set(definition, (labels = { get: (key) => table.get(hashable(key)) }));
  }
  return labels;
}

/** A schema may come from a file, whose maker could pick numbers or long strings that all collide. */
function hashable(key: Key): Key {
  return typeof key === 'number' && key === (key & 0xff) ? key : `${typeof key} ${key}`;
}

const typelessLabels = new WeakMap<Schema, Labels>();

/** The classes that a stored schema has for typeless names. */
export function typelessLabelsOf(schema: Schema): Labels {
  return entryOf(typelessLabels, schema, () => labelsOf({ kind: 'union', cases: schema.typeless ?? [] }));
}

function entriesOf(definition: SchemaDefinition, inheritedKey?: number | string): [Key, Label][] {
  switch (definition.kind) {
    case 'enum':
      // Most values of flags have no one name, so all of them stay as they are stored.
      return definition.flags
        ? []
        : definition.members.map((member) => [member[definition.storedAs], label(member.name)]);
    case 'union':
      return definition.cases.map(({ tag, type }) => [tag, label(showType(type), type)]);
    case 'object': {
      const { members, versionKey = inheritedKey } = definition;
      const version = versionKey === undefined ? [] : [{ key: versionKey, name: VERSION_LABEL, type: 'any' }];
      return [...version, ...members].map(({ key, name, type }) => [key, label(name, type)]);
    }
  }
}

function label(name: string, type: SchemaType = 'any'): Label {
  return { json: JSON.stringify(shorten(name, LONGEST_NAME)), type };
}

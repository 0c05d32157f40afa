import { shorten } from '../../core/values';
import { type SchemaDefinition, type SchemaType, showType } from '../schema/schema';
import { VERSION_LABEL } from './named-contract';

/** A name as JSON, and the type of what it names. */
export interface Label {
  readonly json: string;
  readonly type: SchemaType;
}

/** By the key, tag or enum value that stands for each in the data. */
export type Labels = ReadonlyMap<number | string | null, Label>;

/** A name is printed for each value that has it, so a huge one would make the output quadratic. */
const LONGEST_NAME = 256;

const known = new WeakMap<SchemaDefinition, Labels>();

/** An earlier version of a class has the `versionKey` of the current one. */
export function labelsOf(definition: SchemaDefinition, versionKey?: number | string): Labels {
  let labels = known.get(definition);
  if (!labels) known.set(definition, (labels = new Map(entriesOf(definition, versionKey))));
  return labels;
}

function entriesOf(definition: SchemaDefinition, inheritedKey?: number | string): [number | string | null, Label][] {
  switch (definition.kind) {
    case 'enum':
      return definition.members.map((member) => [member[definition.storedAs], label(member.name)]);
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

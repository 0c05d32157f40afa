// What the printer needs to know of a type: its schema, and those of the classes behind typeless names.
import { applyNamingPolicy } from '../../core/model/naming';
import type { Type } from '../../core/model/types';
import type { Plan } from '../../formatters/plan';
import { planOf } from '../../formatters/plan-of';
import { Directory } from '../../formatters/typeless/directory';
import { describeTypes } from '../schema/describe';
import type { Schema, SchemaDefinition, SchemaType } from '../schema/schema';
import type { MessagePackSerializer } from '../serializer/serializer';
import { isBigInteger } from './big-integers';

export interface Names {
  readonly schema: Schema;
  /** For the value behind a typeless name. Gives undefined for a name that the serializer does not know. */
  readonly behind?: (name: string | number) => Names | undefined;
  /** Members keep their keys, and the schema only says which of them are typeless. */
  readonly isUnnamed?: boolean;
  /** Is called with the reader at each value, and at each key that is no member's. */
  readonly observe?: (type: SchemaType, isKey: boolean) => void;
}

const known = new WeakMap<Plan, Names>();

export function namesOf(type: Type, serializer: MessagePackSerializer): Names {
  const { linker } = serializer.engine;
  const root = planOf(type, linker);
  if (known.has(root)) return known.get(root)!;
  const schema = describeTypes([['root', type]], serializer, { withHistory: true, special });
  const withPolicy = (definition: SchemaDefinition): SchemaDefinition =>
    definition.kind === 'object'
      ? {
          ...definition,
          members: definition.members.map((member) => ({
            ...member,
            name: applyNamingPolicy(linker.options.namingPolicy, member.name),
          })),
        }
      : definition;
  const definitions = Object.fromEntries(
    Object.entries(schema.definitions).map(([name, each]) => [name, withPolicy(each)]),
  );
  let directory: Directory | undefined;
  const behind = (name: string | number): Names | undefined => {
    const inner = (directory ??= new Directory(linker)).formatterOf(name)?.type;
    return inner && { ...namesOf(inner, serializer), isUnnamed: true };
  };
  known.set(root, { schema: { ...schema, definitions }, behind });
  return known.get(root)!;
}

/** .NET's BigInteger shares its bin with `t.bigint`. */
function special(plan: Plan): SchemaType | undefined {
  return isBigInteger(plan) ? 'bigint' : undefined;
}

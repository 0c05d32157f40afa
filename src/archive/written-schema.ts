import type { TypeRef } from '../../core/model/types';
import { byName } from '../schema/check';
import { describeTypes } from '../schema/describe';
import type { Schema } from '../schema/schema';
import { namesIn, type TypelessName } from '../schema/typeless-names';
import type { MessagePackSerializer } from '../serializer/serializer';

/** What the schema of an append remembers. */
export interface Acceptance {
  readonly accepted: NonNullable<Schema['accepted']>;
  /** A change is accepted for the class as it is now, so the schema has that even if no new record does. */
  readonly typelessNames: readonly TypelessName[];
}

/**
 * The schema that an archive stores. A typeless value may hold any registered class, and a later change to one that no
 * record has must not count against the archive. So such a class joins the schema with the first block that has it.
 */
export class WrittenSchema {
  private readonly names: Set<TypelessName>;
  private schema: Schema;
  private number: number | undefined;

  constructor(
    private readonly type: TypeRef,
    private readonly serializer: MessagePackSerializer,
    private readonly acceptance: Acceptance = { accepted: [], typelessNames: [] },
  ) {
    this.names = new Set(acceptance.typelessNames);
    this.schema = this.describe();
  }

  /** Adds the classes that these whole records hold as typeless values. */
  cover(records: Uint8Array): void {
    if (!this.schema.typeless) return;
    const { size } = this.names;
    for (const name of namesIn(records, this.serializer.options)) this.names.add(name);
    if (this.names.size === size) return;
    this.schema = this.describe();
    this.number = undefined;
  }

  /** The number of the schema in the archive, to which it is added if it is new. */
  numberIn(builder: { addSchema(schema: Schema): number }): number {
    return (this.number ??= builder.addSchema(this.schema));
  }

  private describe(): Schema {
    const { accepted } = this.acceptance;
    // The same classes then give the same schema, in whichever order the records have them.
    const typelessNames = (): TypelessName[] => [...this.names].sort();
    const describe = (withHistory: boolean): Schema =>
      describeTypes(byName([this.type]), this.serializer, { withHistory, typelessNames });
    const schema = describe(false);
    if (accepted.length === 0) return { ...schema, archived: true };
    // A change to how an old version is read is accepted for that as it is now, too.
    const history = describe(true);
    const isOld = (name: string): boolean =>
      !Object.hasOwn(schema.definitions, name) && accepted.some(({ id }) => id.includes(`:${name}`));
    return {
      ...(Object.keys(history.definitions).some(isOld) ? withoutTypeNames(history) : schema),
      archived: true,
      accepted,
    };
  }
}

/** An archive lists the names that its records have, and must not bind a class to any other. */
function withoutTypeNames(schema: Schema): Schema {
  const entries = Object.entries(schema.definitions).map(([name, definition]) => [
    name,
    Object.fromEntries(Object.entries(definition).filter(([field]) => field !== 'typeNames')),
  ]);
  return { ...schema, definitions: Object.fromEntries(entries) as Schema['definitions'] };
}

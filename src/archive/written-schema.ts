import type { TypeRef } from '../../core/model/types';
import { byName } from '../schema/check';
import { describeTypes } from '../schema/describe';
import type { Schema } from '../schema/schema';
import { namesIn, type TypelessName } from '../schema/typeless-names';
import type { MessagePackSerializer } from '../serializer/serializer';

/**
 * The schema that an archive stores. A typeless value may hold any registered class, and a later change to one that no
 * record has must not count against the archive. So such a class joins the schema with the first block that has it.
 */
export class WrittenSchema {
  private readonly names = new Set<TypelessName>();
  private schema: Schema;
  private number: number | undefined;

  constructor(
    private readonly type: TypeRef,
    private readonly serializer: MessagePackSerializer,
    private readonly accepted: Schema['accepted'] = [],
  ) {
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
    const { accepted } = this;
    // The same classes then give the same schema, in whichever order the records have them.
    const typelessNames = (): TypelessName[] => [...this.names].sort();
    const schema = describeTypes(byName([this.type]), this.serializer, { withHistory: false, typelessNames });
    return { ...schema, archived: true, ...(accepted?.length ? { accepted } : {}) };
  }
}

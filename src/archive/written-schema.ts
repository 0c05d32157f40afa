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

  constructor(
    private readonly type: TypeRef,
    private readonly serializer: MessagePackSerializer,
    private readonly accepted: Schema['accepted'] = [],
  ) {
    this.schema = this.describe();
  }

  /** The schema of these whole records and of all before them. It stays the same object until it has to grow. */
  covering(records: Uint8Array): Schema {
    if (!this.schema.typeless) return this.schema;
    const { size } = this.names;
    for (const name of namesIn(records, this.serializer.options)) this.names.add(name);
    if (this.names.size > size) this.schema = this.describe();
    return this.schema;
  }

  private describe(): Schema {
    const { accepted } = this;
    // The same classes then give the same schema, in whichever order the records have them.
    const typelessNames = (): TypelessName[] => [...this.names].sort();
    const schema = describeTypes(byName([this.type]), this.serializer, { withHistory: false, typelessNames });
    return { ...schema, archived: true, ...(accepted?.length ? { accepted } : {}) };
  }
}

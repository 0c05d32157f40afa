import { entryOf } from '../../core/values';
import { serialize } from '../index';
import { LOST_SCHEMA, type Schema } from '../schema/schema';
import { ArchiveBuilder } from './builder';
import type { Salvage } from './salvage';

/** The bytes of a sound archive, in the format of the damaged one, with each of its intact blocks as it was packed. */
export async function* rebuild(salvage: Salvage): AsyncGenerator<Uint8Array> {
  const { schemas } = salvage;
  const numbers = new Map<Schema, number>();
  let started: ArchiveBuilder | undefined;
  // The header is known only once salvaging has passed it.
  const builder = (): ArchiveBuilder =>
    (started ??= ArchiveBuilder.create(serialize(salvage.metadata ?? {}), salvage.format));
  const numberOf = (schema: Schema): number => entryOf(numbers, schema, () => builder().addSchema(renumbered(schema)));

  /** What an append accepted names earlier schemas by number, and the loss of one moves those behind it. */
  function renumbered(schema: Schema): Schema {
    const accepted = schema.accepted?.flatMap(({ id, schema: old }) => {
      const number = schemas[old] && numbers.get(schemas[old]);
      return number === undefined ? [] : { id, schema: number };
    });
    return accepted ? { ...schema, accepted } : schema;
  }

  let next = 0;
  for await (const { frame, schema } of salvage.batches()) {
    while (next <= frame.schema && next in schemas) numberOf(schemas[next++]!);
    builder().addBlock(frame, numberOf(schema));
    yield* builder().take();
  }
  // A schema with no block may still tell what was accepted.
  Object.values(schemas).forEach(numberOf);
  if (numbers.size === 0) numberOf(LOST_SCHEMA);
  builder().finish();
  yield* builder().take();
}

import { serialize } from '../index';
import { LOST_SCHEMA, type Schema } from '../schema/schema';
import { ArchiveBuilder } from './builder';
import type { Salvage } from './salvage';

/** The bytes of a sound archive, in the format of the damaged one, with each of its intact blocks as it was packed. */
export async function* rebuild(salvage: Salvage): AsyncGenerator<Uint8Array> {
  const begin = (): ArchiveBuilder => ArchiveBuilder.create(serialize(salvage.metadata ?? {}), salvage.format);
  const numbers = new Map<Schema, number>();
  let builder: ArchiveBuilder | undefined;
  for await (const { frame, schema } of salvage.batches()) {
    builder ??= begin();
    if (!numbers.has(schema)) numbers.set(schema, builder.addSchema(schema));
    builder.addBlock(frame, numbers.get(schema)!);
    yield* builder.take();
  }
  if (!builder) (builder = begin()).addSchema(salvage.schemas[0] ?? LOST_SCHEMA);
  builder.finish();
  yield* builder.take();
}

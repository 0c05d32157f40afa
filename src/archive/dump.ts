import type { MessagePackError } from '../../core/errors';
import { entryOf } from '../../core/values';
import { copyBytes } from '../../core/wire/input';
import type { Schema } from '../schema/schema';
import { serializerOf } from '../serializer/serializer-option';
import type { Batch } from './batch';
import { Dumper, type Forms, objectOf } from './dump-values';
import { checkArchiveOptions, type ReadArchiveOptions } from './options';
import { inRecord } from './record-error';
import { selectBatches } from './select';
import type { ArchiveSource } from './source';

/** The options of `dumpArchive`. Of the serializer, only the limits apply. */
export type DumpArchiveOptions = Pick<ReadArchiveOptions, 'serializer' | 'start' | 'end' | 'salvage' | 'onError'>;

/** The forms that the command `dump` prints. */
const FORMS: Forms = {
  union: ($tag, $type, value) => ({ $tag, $type, value }),
  tuple: (items) => items,
  record: objectOf,
  reference: ($ref) => ({ $ref }),
};

/**
 * Gives an archive's records as plain data, with the names that its own schema has for members, enum values and
 * union cases. It needs no classes, so nothing is migrated or validated.
 * @throws ArchiveError on reaching damage, after the records that come before it.
 */
export function dumpArchive(source: ArchiveSource, options: DumpArchiveOptions = {}): AsyncIterableIterator<unknown> {
  return dumpBatches(selectBatches(source, options), options);
}

/** @internal */
export async function* dumpBatches(
  batches: AsyncIterable<Batch>,
  options: DumpArchiveOptions,
): AsyncIterableIterator<unknown> {
  checkArchiveOptions(options);
  const serializer = serializerOf(options);
  const dumpers = new Map<Schema, Dumper>();
  for await (const batch of batches) {
    const dumper = entryOf(dumpers, batch.schema, () => new Dumper(batch.schema, serializer, FORMS));
    while (batch.hasMore) {
      const [record, bytes] = [batch.record, batch.take()];
      let value: unknown;
      try {
        value = dumper.dump(bytes);
      } catch (thrown) {
        const error = inRecord(thrown, record) as MessagePackError & { record: number };
        if (!options.onError) throw error;
        await options.onError(error, copyBytes(bytes, 0, bytes.length));
        continue;
      }
      yield value;
    }
  }
}

// Picks the blocks that a read asks for, by scan, by index or by salvage.
import { isCount } from '../schema/parse';
import { serializerOf } from '../serializer/serializer-option';
import type { Batch } from './batch';
import { Catalog } from './catalog';
import { type ReadArchiveOptions, requireOption } from './options';
import { Salvage } from './salvage';
import { Scan } from './scan';
import { type ArchiveSource, randomAccess } from './source';
import { batchesOf } from './unpack-ahead';

/** Each batch has at least one record. */
export async function* selectBatches(source: ArchiveSource, options: ReadArchiveOptions): AsyncGenerator<Batch> {
  const { start = 0, end = Infinity, salvage } = options;
  requireOption(isCount(start), 'start', 'an integer from 0 up', start);
  requireOption(isCount(end) || end === Infinity, 'end', 'an integer from 0 up', end);
  requireOption(!salvage || typeof salvage === 'function', 'salvage', 'a function that takes the report', salvage);
  const { maxBytes } = serializerOf(options).options;
  if (salvage) {
    const salvager = new Salvage(source, maxBytes);
    for await (const batch of salvager.batches()) if (batch.narrow(start, end).hasMore) yield batch;
    return salvage(salvager.report());
  }

  const ranges = start > 0 ? randomAccess(source) : undefined;
  const scan = ranges ? await (await Catalog.open(ranges, maxBytes)).scanFor(start, end) : new Scan(source, maxBytes);
  yield* batchesOf(scan, start, end);
}

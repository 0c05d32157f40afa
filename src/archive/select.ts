// Picks the blocks that a read asks for, by scan, by index or by salvage.
import { ArchiveError, LimitError } from '../../core/errors';
import { isCount } from '../schema/parse';
import type { Schema } from '../schema/schema';
import { serializerOf } from '../serializer/serializer-option';
import type { Batch } from './batch';
import { Catalog } from './catalog';
import { type ReadArchiveOptions, requireOption } from './options';
import { Salvage } from './salvage';
import { Scan } from './scan';
import { type ArchiveSource, randomAccess, type RandomAccessSource } from './source';
import { batchesOf } from './unpack-ahead';

/** Each batch has at least one record. */
export async function* selectBatches(source: ArchiveSource, options: ReadArchiveOptions): AsyncGenerator<Batch> {
  const { start = 0, end = Infinity, salvage } = options;
  requireOption(isCount(start), 'start', 'an integer from 0 up', start);
  requireOption(isCount(end) || end === Infinity, 'end', 'an integer from 0 up', end);
  requireOption(!salvage || typeof salvage === 'function', 'salvage', 'a function that takes the report', salvage);
  const { maxBytes } = serializerOf(options).options;
  const ranges = randomAccess(source);
  const catalog = ranges && start > 0 && !salvage ? await Catalog.open(ranges, maxBytes) : undefined;
  const lookAhead = ranges && (() => allSchemas(ranges, maxBytes, catalog));
  const salvager = salvage && new Salvage(source, maxBytes);
  const batches = salvager
    ? salvager.batches()
    : batchesOf(catalog ? await catalog.scanFor(start, end) : new Scan(source, maxBytes), start, end);
  for await (const batch of batches) {
    batch.lookAhead = lookAhead;
    if (batch.narrow(start, end).hasMore) yield batch;
  }
  if (salvager) salvage(salvager.report());
}

/** Damage, or a frame that is too large, is reported when the read comes to it. Here it only hides some schemas. */
async function allSchemas(source: RandomAccessSource, maxBytes: number, opened?: Catalog): Promise<Schema[]> {
  try {
    const catalog = opened ?? (await Catalog.open(source, maxBytes));
    return (await catalog.schemas()).map(({ schema }) => schema);
  } catch (error) {
    if (!(error instanceof ArchiveError || error instanceof LimitError)) throw error;
    const salvager = new Salvage(source, maxBytes);
    await salvager.searchAhead().catch((stop: unknown) => {
      if (!(stop instanceof LimitError)) throw stop;
    });
    return Object.values(salvager.schemas);
  }
}

import type { Formatter } from '../../core/model/formatter';
import type { CallOptions } from '../../core/model/options';
import type { Infer, TypeRef } from '../../core/model/types';
import { ReadReferences } from '../../formatters/references/read-references';
import { packedCodeAt } from '../engine/compression';
import type { Engine } from '../engine/engine';
import type { Root } from '../engine/roots';
import type { SchemaChange } from '../schema/change';
import { byName, changesSince, refusal } from '../schema/check';
import { describeTypes } from '../schema/describe';
import type { Schema } from '../schema/schema';
import { serializerOf } from '../serializer/serializer-option';
import type { Batch } from './batch';
import type { ReadArchiveOptions } from './options';
import { damaged } from './read-frame';
import { inRecord } from './record-error';
import { selectBatches } from './select';
import type { ArchiveSource } from './source';

/** Changes that would give wrong values with no error. Any other is left to fail on a record that it affects. */
const MISREADINGS: readonly SchemaChange['kind'][] = [
  'key-moved',
  'enum-renumbered',
  'tag-renumbered',
  'encoding-changed',
];

/**
 * Reads the records in the bytes of an archive, migrated and validated, a block at a time.
 * @throws ArchiveError on reaching damage, after the records that come before it.
 * @throws ContractError if the stored schema shows that `type` would misread the records.
 */
export function decodeArchive<R extends TypeRef>(
  source: ArchiveSource,
  type: R,
  options: ReadArchiveOptions = {},
): AsyncIterableIterator<Infer<R>> {
  return decodeBatches(selectBatches(source, options), type, options);
}

/** @internal */
export function decodeBatches<R extends TypeRef>(
  batches: AsyncIterable<Batch>,
  type: R,
  options: ReadArchiveOptions,
): AsyncIterableIterator<Infer<R>> {
  return new RecordIterator(decoders(batches, type, options)) as AsyncIterableIterator<Infer<R>>;
}

async function* decoders(
  batches: AsyncIterable<Batch>,
  type: TypeRef,
  options: ReadArchiveOptions,
): AsyncGenerator<BatchDecoder> {
  const serializer = serializerOf(options);
  const root = serializer.engine.roots.ofType(type);
  const current = describeTypes(byName([root.type]), serializer, { withHistory: true });
  const roots = new Map<Schema, Root>();
  for await (const batch of batches) {
    if (!roots.has(batch.schema)) {
      const changes = changesSince(batch.schema, current, true, options);
      const misreadings = changes.filter(({ kind }) => MISREADINGS.includes(kind));
      if (misreadings.length > 0) throw refusal("this type would misread the archive's records", misreadings);
      const mayShiftIds = serializer.options.preserveReferences && changes.some(({ kind }) => kind === 'retyped');
      roots.set(batch.schema, mayShiftIds ? refusingReferences(root) : root);
    }
    yield new BatchDecoder(batch, serializer.engine, roots.get(batch.schema)!);
  }
}

/** A member of another type may take another number of ids, so only records without references can be trusted. */
function refusingReferences(root: Root): Root {
  const deserialize: Formatter['deserialize'] = (reader, context) => {
    context.perMessage(ReadReferences).distrustIds();
    return root.plan.deserialize(reader, context);
  };
  return { ...root, plan: root.plan.wrappedIn({ deserialize }) };
}

const FROM_ARCHIVE: CallOptions = { purpose: 'archive' };

type Result = IteratorResult<unknown, undefined>;

class BatchDecoder {
  constructor(
    private readonly batch: Batch,
    private readonly engine: Engine,
    private readonly root: Root,
  ) {}

  get hasMore(): boolean {
    return this.batch.hasMore;
  }

  /** Gives a promise only if an async rule applies to the record. */
  next(): Result | Promise<Result> {
    const { batch, engine, root } = this;
    const { record } = batch;
    const bytes = batch.take();
    if (packedCodeAt(bytes, 0, bytes.length, engine.options) !== undefined) {
      throw damaged(batch.frame, 'has a record that is packed a second time');
    }
    try {
      const result = { value: engine.decode(bytes, 0, root, FROM_ARCHIVE), done: false } as const;
      const verdict = engine.acceptAsync(result.value, root);
      return verdict ? resultAfter(verdict, result, record) : result;
    } catch (error) {
      throw inRecord(error, record);
    }
  }
}

async function resultAfter(verdict: Promise<void>, result: Result, record: number): Promise<Result> {
  try {
    await verdict;
    return result;
  } catch (error) {
    throw inRecord(error, record);
  }
}

/** An async generator would do the same, at the cost of several promises for each record. */
class RecordIterator implements AsyncIterableIterator<unknown> {
  private decoder: BatchDecoder | undefined;
  /** The last of the calls that could not be answered at once. Later calls wait for it. */
  private waiting: Promise<Result> | undefined;

  constructor(private readonly decoders: AsyncGenerator<BatchDecoder>) {}

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<Result> {
    if (this.waiting || !this.decoder?.hasMore) return this.inTurn(() => this.nextOfAnyBatch());
    try {
      const result = this.decoder.next();
      return result instanceof Promise ? this.inTurn(() => result) : Promise.resolve(result);
    } catch (error) {
      return this.inTurn(() => {
        throw error;
      });
    }
  }

  return(): Promise<Result> {
    return this.inTurn(() => this.close());
  }

  private async nextOfAnyBatch(): Promise<Result> {
    if (!this.decoder?.hasMore) this.decoder = (await this.decoders.next()).value as BatchDecoder | undefined;
    return this.decoder?.next() ?? { value: undefined, done: true };
  }

  private inTurn(work: () => Result | Promise<Result>): Promise<Result> {
    const turn: Promise<Result> = (this.waiting ?? Promise.resolve())
      .then(work, work)
      .catch(async (error: unknown) => {
        await this.close();
        throw error;
      })
      .finally(() => {
        if (this.waiting === turn) this.waiting = undefined;
      });
    return (this.waiting = turn);
  }

  private async close(): Promise<Result> {
    this.decoder = undefined;
    await this.decoders.return(undefined);
    return { value: undefined, done: true };
  }
}

import { located, setErrorPlace } from '../../core/error-path';
import { MessagePackError } from '../../core/errors';
import { tooLarge } from '../../core/limits';
import type { CallOptions } from '../../core/model/options';
import type { Infer, TypeRef } from '../../core/model/types';
import { copyBytes } from '../../core/wire/input';
import { endOfValue } from '../../core/wire/tokens';
import { mayBePacked, packedCodeAt } from '../engine/compression';
import type { Engine } from '../engine/engine';
import type { Root } from '../engine/roots';
import { Session } from '../engine/session';
import { serializerOf } from '../serializer/serializer-option';
import type { Batch } from './batch';
import { checkArchiveOptions, type ReadArchiveOptions } from './options';
import { damaged } from './read-frame';
import { inRecord } from './record-error';
import { ReadGuard, type Remembers } from './schema-guard';
import { selectBatches } from './select';
import type { ArchiveSource } from './source';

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
  remembers: Remembers = () => true,
): AsyncIterableIterator<Infer<R>> {
  return new RecordIterator(decoders(batches, type, options, remembers)) as AsyncIterableIterator<Infer<R>>;
}

async function* decoders(
  batches: AsyncIterable<Batch>,
  type: TypeRef,
  options: ReadArchiveOptions,
  remembers: Remembers,
): AsyncGenerator<BatchDecoder> {
  checkArchiveOptions(options);
  const { engine } = serializerOf(options);
  const guard = new ReadGuard(type, options, remembers);
  for await (const batch of batches) yield new BatchDecoder(batch, engine, await guard.rootFor(batch), options.onError);
}

const FROM_ARCHIVE: CallOptions = { purpose: 'archive' };

type Result = IteratorResult<unknown, undefined>;

class BatchDecoder {
  /** Its reader stays open on the whole block, since opening it costs more than reading a small record. */
  private readonly session: Session;

  constructor(
    private readonly batch: Batch,
    private readonly engine: Engine,
    private readonly root: Root,
    private readonly onError: ReadArchiveOptions['onError'],
  ) {
    this.session = new Session(engine.linker);
    this.session.reader.open(batch.bytes);
  }

  get hasMore(): boolean {
    return this.batch.hasMore;
  }

  /** Gives a promise only if an async rule applies to the record, or it fails. That has no result if `onError` got it. */
  next(): Result | Promise<Result | undefined> {
    const { batch, engine, root } = this;
    const { record, bytes, position: start } = batch;
    if (mayBePacked(bytes, start) && packedCodeAt(bytes, start, bytes.length, engine.options) !== undefined) {
      throw damaged(batch.frame, 'has a record that is packed a second time');
    }
    let value: unknown;
    try {
      value = this.read(start);
    } catch (error) {
      // This throws if the fault is the block's.
      return this.failed(error, record, batch.take());
    }
    const end = this.session.reader.position;
    batch.passTo(end);
    try {
      const result = { value, done: false } as const;
      const verdict = engine.acceptAsync(value, root);
      return verdict ? this.resultAfter(verdict, result, record, bytes.subarray(start, end)) : result;
    } catch (error) {
      return this.failed(error, record, bytes.subarray(start, end));
    }
  }

  /** A record is measured beforehand only if it could be too large, since reading it finds its end anyway. */
  private read(start: number): unknown {
    const { session, root } = this;
    const { bytes } = this.batch;
    const { maxBytes } = this.engine.options;
    try {
      beginAt(session, start);
      if (bytes.length - start > maxBytes && endOfValue(bytes, start, start + maxBytes) < 0)
        throw tooLarge(maxBytes, start);
      return root.plan.deserialize(session.reader, session);
    } catch (thrown) {
      const error = located(thrown, root.name, session.reader.position);
      throw error.offset === undefined ? error : setErrorPlace(error, error.path, error.offset - start);
    }
  }

  private async resultAfter(
    verdict: Promise<void>,
    result: Result,
    record: number,
    bytes: Uint8Array,
  ): Promise<Result | undefined> {
    try {
      await verdict;
      return result;
    } catch (error) {
      return this.failed(error, record, bytes);
    }
  }

  private async failed(thrown: unknown, record: number, bytes: Uint8Array): Promise<undefined> {
    const { onError } = this;
    if (!onError) throw inRecord(thrown, record);
    const error = inRecord(thrown instanceof MessagePackError ? thrown : located(thrown, this.root.name), record);
    // A copy, so that keeping it does not keep the whole block.
    await onError(error as MessagePackError & { record: number }, copyBytes(bytes, 0, bytes.length));
    return undefined;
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
      return result instanceof Promise
        ? this.inTurn(async () => (await result) ?? this.nextOfAnyBatch())
        : Promise.resolve(result);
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
    for (;;) {
      if (!this.decoder?.hasMore) this.decoder = (await this.decoders.next()).value as BatchDecoder | undefined;
      if (!this.decoder) return { value: undefined, done: true };
      const result = await this.decoder.next();
      if (result) return result;
    }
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

/** Starts on another record of the block that the session's reader has open. */
function beginAt(session: Session, start: number): void {
  const { reader } = session;
  session.end();
  session.begin(FROM_ARCHIVE);
  reader.depth = 0;
  reader.position = start;
  reader.itemsLeft = reader.end - start;
}

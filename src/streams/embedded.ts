// A byte stream of unknown length, between two values: any number of bins, and then an empty one.
import { ContractError } from '../../core/errors';
import type { ResolvedOptions } from '../../core/model/options';
import type { ByteInput } from '../../core/wire/input';
import { MessagePackWriter } from '../../core/wire/writer';
import { Flow } from './flow';
import { bytesOf } from './inbox';
import { type ByteSource, openBytes, type StreamInput } from './input';
import { type Source, STOPPED } from './source';

type Chunk = Uint8Array<ArrayBuffer>;

/** The most that a bin 16 holds. A reader that takes each bin whole then needs little memory too. */
const BIN_BYTES = 0xffff;

export function writeEmbedded(bytes: ByteSource, options: ResolvedOptions, signal?: AbortSignal): Flow<Chunk> {
  const source = openBytes(bytes, signal);
  return new Flow(source, binsOf(source, options));
}

async function* binsOf(source: Source<ByteInput>, { oldSpec }: ResolvedOptions): AsyncGenerator<Chunk, undefined> {
  const writer = new MessagePackWriter();
  writer.oldSpec = oldSpec;
  const toBin = (payload: Uint8Array): Chunk => {
    source.check();
    writer.clear();
    writer.writeBytes(payload);
    return writer.toBytes();
  };
  for (let next = await source.next(); !next.done; next = await source.next()) {
    const chunk = bytesOf(next.value, '$');
    for (let at = 0; at < chunk.length; at += BIN_BYTES) yield toBin(chunk.subarray(at, at + BIN_BYTES));
  }
  yield toBin(new Uint8Array(0));
}

/** One embedded byte stream, as it is read. */
export class EmbeddedBytes {
  /** What is unread of the current bin. */
  private bytesLeft = 0;
  private isEnded = false;
  private isPassed = false;
  private waiting: Promise<void> | undefined;

  constructor(
    private readonly input: StreamInput,
    /** One that comes just before it, and may not have been read to its end. */
    private previous: EmbeddedBytes | undefined,
  ) {}

  /** Gives the bytes as they arrive, so the size of a bin does not matter. */
  async *chunks(): AsyncGenerator<Chunk, undefined> {
    const { inbox, source } = this.input;
    try {
      while (!this.isPassed) {
        source.check();
        if (this.isEnded) return;
        const size = this.claim();
        if (size > 0) yield inbox.takeCopy(size);
        else await this.wait();
      }
    } catch (error) {
      await source.close(error);
      if (error !== STOPPED) throw error;
    }
    throw new ContractError('the stream has moved on. Read embedded bytes to their end before the next value');
  }

  /** Passes over what is left. */
  async skip(): Promise<void> {
    this.isPassed = !this.isEnded;
    while (!this.isEnded) {
      const size = this.claim();
      if (size > 0) this.input.inbox.drop(size);
      else await this.wait();
    }
  }

  /** Counts what has arrived of the current bin as read, and returns its size. */
  private claim(): number {
    const size = Math.min(this.bytesLeft, this.input.inbox.length);
    this.bytesLeft -= size;
    return size;
  }

  /** A reader that was given up on may still be waiting when the skipping starts, so the two share the wait. */
  private wait(): Promise<void> {
    return (this.waiting ??= (this.bytesLeft > 0 ? this.input.pullMore() : this.openBin()).then(() => {
      this.waiting = undefined;
    }));
  }

  private async openBin(): Promise<void> {
    await this.previous?.skip();
    this.previous = undefined;
    const { input } = this;
    const { type, size, length } = await input.peekHeader();
    if (type !== 'bin' && !(type === 'str' && input.options.oldSpec)) throw input.mismatch('embedded bytes', type);
    input.inbox.drop(size);
    this.bytesLeft = length;
    this.isEnded = length === 0;
  }
}

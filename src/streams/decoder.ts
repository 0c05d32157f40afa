import { ContractError } from '../../core/errors';
import type { ByteInput } from '../../core/wire/input';
import { bytesOf, Inbox } from './inbox';
import type { MessageReader } from './messages';
import { Scanner } from './scanner';

/**
 * Takes chunks as they come. Iterating gives the values that are whole so far, and `for await` runs async
 * validation rules too. After a value that throws for its type or its rules, iterating again goes on with the next.
 */
export interface Decoder<V> extends Iterable<V>, AsyncIterable<V> {
  /**
   * Copies a chunk in. If it is malformed, or starts a value that is too large or far too deep, iterating
   * throws after the values before that, and so does every later call.
   */
  feed(chunk: ByteInput): void;
  /**
   * Says that no more will come. Values that are whole can still be read.
   * @throws TruncatedError if the input ends inside a value.
   */
  end(): void;
}

/** @internal */
export class PushDecoder<V> implements Decoder<V> {
  private readonly inbox: Inbox;
  private readonly scanner: Scanner;
  /** The sizes of the whole values in the inbox, from `nextIndex` on. */
  private sizes: number[] = [];
  private nextIndex = 0;
  /** Once set, there is no telling where a later value starts. */
  private fault: { readonly error: unknown } | undefined;
  private isEnded = false;

  constructor(private readonly messages: MessageReader<V>) {
    const { maxBytes, maxDepth, zeroCopy } = messages.engine.options;
    this.inbox = new Inbox(zeroCopy);
    this.scanner = new Scanner(messages.root.name, maxDepth);
    this.scanner.begin(0, maxBytes);
  }

  feed(chunk: ByteInput): void {
    const { inbox, scanner } = this;
    this.throwFault();
    if (this.isEnded) throw new ContractError('the decoder has ended. Make a new one', { path: scanner.name });
    const bytes = bytesOf(chunk, scanner.name);
    try {
      for (let at = 0; at < bytes.length;) {
        at = inbox.add(bytes, at);
        while (inbox.scanWith(scanner)) {
          this.sizes.push(scanner.position - scanner.start);
          scanner.begin(scanner.position, this.messages.engine.options.maxBytes);
        }
      }
    } catch (error) {
      this.fault = { error };
    }
  }

  end(): void {
    const { received } = this.inbox;
    this.isEnded = true;
    if (this.scanner.start < received) this.fault ??= { error: this.scanner.truncated(received) };
    this.throwFault();
  }

  *[Symbol.iterator](): Generator<V, void> {
    while (this.sizes.length > 0) {
      const { offset } = this.inbox;
      yield this.messages.read(this.takeNext(), offset);
    }
    this.throwFault();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<V, void> {
    while (this.sizes.length > 0) {
      const { offset } = this.inbox;
      yield this.messages.readAsync(this.takeNext(), offset);
    }
    this.throwFault();
  }

  private takeNext(): Uint8Array {
    const size = this.sizes[this.nextIndex++]!;
    // Shifting a long array would move all of it each time.
    if (this.nextIndex * 2 >= this.sizes.length) {
      this.sizes = this.sizes.slice(this.nextIndex);
      this.nextIndex = 0;
    }
    return this.inbox.take(size);
  }

  private throwFault(): void {
    if (this.fault) throw this.fault.error;
  }
}

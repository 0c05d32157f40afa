import { located } from '../../core/error-path';
import { type MessagePackError, TruncatedError } from '../../core/errors';
import { tooDeep, tooLarge } from '../../core/limits';
import { childCount, headerSize, invalidHead, NEVER_USED, tokenSize } from '../../core/wire/tokens';

/**
 * `maxDepth` is for formatters to enforce, and they count less than the bytes show for raw, unknown and custom
 * values. Nesting this far beyond it is refused here, so that it is not buffered up to `maxBytes` first.
 */
const DEPTH_MARGIN = 1000;

/** Finds where values end in bytes that arrive bit by bit. It goes on where it stopped, so no token is passed twice. */
export class Scanner {
  /** Where the current value starts, counted from the start of the stream like every position here. */
  start = 0;
  /** Where its next token starts, which may be beyond what has arrived. */
  position = 0;
  private tokensLeft = 1;
  private maxBytes = Infinity;
  /** For each container that may still be open, what `tokensLeft` will be at its end. */
  private readonly floors: number[] = [];
  private depth = 0;

  /** `name` is the path in errors. */
  constructor(
    public name: string,
    private readonly maxDepth: number,
  ) {}

  /** Starts on `count` values, which may take `maxBytes` in all. */
  begin(start: number, maxBytes: number, count = 1): void {
    this.start = this.position = start;
    this.maxBytes = maxBytes;
    this.tokensLeft = count;
    this.depth = 0;
  }

  /**
   * Scans up to `end` in `bytes`, whose first byte lies at `origin`. Says whether the value is whole.
   * @throws LimitError as soon as the lengths that it declares add up to too much.
   */
  scan(bytes: Uint8Array, origin: number, end: number): boolean {
    const limit = this.start + this.maxBytes - origin;
    let at = this.position - origin;
    let left = this.tokensLeft;
    while (left > 0 && at < end) {
      const head = bytes[at]!;
      if (head < 0x80) {
        at++;
        left--;
        continue;
      }
      if (head === NEVER_USED) throw located(invalidHead(origin + at), this.name);
      if (at + headerSize(head) > end) break;
      const children = childCount(bytes, at);
      if (children > 0) this.open(left - 1, origin + at);
      left += children - 1;
      at += tokenSize(bytes, at);
      // Each token that is still to come takes a byte at least.
      if (at + left > limit) throw located(tooLarge(this.maxBytes, this.start), this.name);
    }
    this.position = origin + at;
    this.tokensLeft = left;
    return left === 0 && at <= end;
  }

  /** The error for a stream that ends after `length` bytes. Its offset is that of the value that was cut. */
  truncated(length: number): MessagePackError {
    const reason = `the input ends after ${length} bytes, inside a value`;
    return new TruncatedError(reason, { path: this.name, offset: this.start });
  }

  /** Containers that have ended are noticed only here, so scalars cost nothing. */
  private open(floor: number, offset: number): void {
    while (this.depth > 0 && this.floors[this.depth - 1]! > floor) this.depth--;
    this.floors[this.depth++] = floor;
    if (this.depth > this.maxDepth + DEPTH_MARGIN) throw located(tooDeep(this.maxDepth, offset), this.name);
  }
}

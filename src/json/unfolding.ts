import { LimitError } from '../../core/errors';
import { MessagePackWriter } from '../../core/wire/writer';

const ALWAYS_ALLOWED = 16 * 1024 * 1024;
const MOST_GROWTH = 16;

/** Writes shared values out each time. A few bytes of references can stand for a tree of any size, so it has a limit. */
export class UnfoldingWriter extends MessagePackWriter {
  private readonly limit: number;

  /** `foldedSize` is that of the value with its references. */
  constructor(foldedSize: number) {
    super();
    this.limit = Math.max(ALWAYS_ALLOWED, foldedSize * MOST_GROWTH);
  }

  /** @internal */
  override reserve(size: number): number {
    if (this.length <= this.limit) return super.reserve(size);
    throw new LimitError(`JSON has no references, and without them this passes ${this.limit} bytes. Use MessagePack`);
  }
}

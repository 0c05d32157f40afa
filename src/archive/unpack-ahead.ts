// Has the next blocks unpacked, on other threads where the runtime has them, while the caller works on one.
import { Batch } from './batch';
import { unpackBlock } from './bodies';
import type { Scan } from './scan';

const MOST_BLOCKS = 8;
const MOST_BYTES = 8 * 1024 * 1024;

/** The scan's records from `start` up to `end`. Each batch has at least one, and errors come in their turn. */
export async function* batchesOf(scan: Scan, start = 0, end = Infinity): AsyncGenerator<Batch> {
  const blocks = scan.blocks();
  const queue: { readonly batch: Promise<Batch>; readonly size: number }[] = [];
  let [queuedBytes, given] = [0, 0];

  function enqueue(batch: Promise<Batch>, size: number): void {
    batch.catch(() => {});
    queue.push({ batch, size });
    queuedBytes += size;
  }

  /** Returns false if no more blocks are needed. */
  async function advance(): Promise<boolean> {
    const next = await blocks.next();
    if (next.done) return false;
    const { frame, schema } = next.value;
    const blockEnd = frame.records + frame.count;
    if (start < Math.min(blockEnd, end)) {
      const batch = unpackBlock(frame, scan.format).then((bytes) => new Batch(frame, schema, bytes).narrow(start, end));
      enqueue(batch, frame.unpackedSize);
    }
    return blockEnd < end;
  }

  // The lead grows with what has been taken, so that a caller who wants one record pays for one block.
  const hasRoom = (): boolean => queue.length <= Math.min(given, MOST_BLOCKS) && queuedBytes < MOST_BYTES;
  try {
    for (let hasMore = true; ; given++) {
      while (hasMore && (queue.length === 0 || (hasRoom() && scan.mayLookAhead))) {
        hasMore = await advance().catch((error: Error) => (enqueue(Promise.reject(error), 0), false));
      }
      const first = queue.shift();
      if (!first) return;
      queuedBytes -= first.size;
      yield await first.batch;
    }
  } finally {
    await blocks.return(undefined);
  }
}

import { randomUUID } from 'node:crypto';
import { type FileHandle, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type ArchiveSource, chunksOf, randomAccess, type RandomAccessSource } from '../archive/source';
import { rangesOf, sourceOf, withFile, writeAll } from '../integrations/node/file-system';
import { blamingFile, CommandError } from './failure';
import { clearProgress, progressMeter } from './progress';

/**
 * Runs `work` on a file, or on standard input for `-` or no name, and shows progress as it is read.
 * Failures get the input's name. `chunksOf(source)` gives the bytes in order.
 */
export async function withInput<T>(path: string | undefined, work: (source: ArchiveSource) => Promise<T>): Promise<T> {
  if (path === undefined && process.stdin.isTTY) throw new CommandError('name a file, or pipe one in. See --help');
  try {
    if (path === undefined || path === '-')
      return await blamingFile('standard input', () => work(metered(process.stdin)));
    return await blamingFile(path, () => withFile(path, 'r', async (file) => work(metered(await sourceOf(file)))));
  } finally {
    clearProgress();
  }
}

/** Like `withInput`, for work that reads the input more than once. A pipe is first copied to a temporary file. */
export function withRanges<T>(path: string | undefined, work: (source: RandomAccessSource) => Promise<T>): Promise<T> {
  return withInput(path, (source) => {
    const ranges = randomAccess(source);
    return ranges ? work(ranges) : withCopy(chunksOf(source), work);
  });
}

/** Runs `work` on a temporary file of the chunks. The file loses its name at once, so no crash can leave it behind. */
export function withCopy<T>(
  chunks: AsyncIterable<Uint8Array>,
  work: (source: RandomAccessSource) => Promise<T>,
): Promise<T> {
  const path = join(tmpdir(), `classpack-${randomUUID()}`);
  const fillAndWork = async (file: FileHandle): Promise<T> => {
    await rm(path);
    let size = 0;
    for await (const chunk of chunks) {
      await writeAll(file, chunk, size);
      size += chunk.length;
    }
    return work(rangesOf(file));
  };
  return withFile(path, 'wx+', fillAndWork, 0o600);
}

function metered(source: ArchiveSource): ArchiveSource {
  const ranges = randomAccess(source);
  const show = progressMeter(ranges?.size);
  if (!ranges) return meteredChunks(source, show);
  return {
    get size() {
      return ranges.size;
    },
    read(offset, length) {
      show(offset);
      return ranges.read(offset, length);
    },
  };
}

async function* meteredChunks(source: ArchiveSource, show: (done: number) => void): AsyncGenerator<Uint8Array> {
  let done = 0;
  for await (const chunk of chunksOf(source)) {
    show((done += chunk.length));
    yield chunk;
  }
}

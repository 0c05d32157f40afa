import { type ArchiveSource, chunksOf, randomAccess } from '../archive/source';
import { sourceOf, withFile } from '../integrations/node/file-system';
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

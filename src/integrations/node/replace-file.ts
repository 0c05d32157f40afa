import { constants, type Stats } from 'node:fs';
import { access, type FileHandle, rename, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { ArchiveError } from '../../../core/errors';
import { copyOwner, ifExists, patiently, realTarget, syncFolder, withFile, writeAll } from './file-system';
import { type Lock, withLock } from './lock';

export type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** A file that this process alone may write for now. */
export interface Target extends Lock {
  /** With symbolic links resolved, so that they stay links, and all names of a file share one lock. */
  readonly path: string;
  /** Undefined if there is no such file yet. */
  readonly existing: Stats | undefined;
}

/** @throws ArchiveError if `path` has another writer, or is not a regular file. */
export async function asOnlyWriter<T>(given: string | URL, work: (target: Target) => Promise<T>): Promise<T> {
  const path = await realTarget(given);
  if ((await ifExists(stat(path)))?.isFile() === false) throw new ArchiveError(`${path} is not a regular file`);
  return withLock(path, async (lock) => work({ ...lock, path, existing: await ifExists(stat(path)) }));
}

/** Writes a new file beside the old one, and gives it the old one's name only once all of it is on disk. */
export async function replaceFile({ path, existing, scratchPath }: Target, chunks: Chunks): Promise<void> {
  // A rename asks only for the folder's permission, and would replace a read-only file.
  if (existing) await access(path, constants.W_OK);
  const fill = async (file: FileHandle): Promise<void> => {
    let position = 0;
    for await (const chunk of chunks) {
      await writeAll(file, chunk, position);
      position += chunk.length;
    }
    if (existing) await copyPermissions(existing, file);
    await file.sync();
  };
  await withFile(scratchPath, 'wx', fill, existing ? 0o600 : 0o666);
  await patiently(() => rename(scratchPath, path));
  await syncFolder(dirname(path));
}

async function copyPermissions(from: Stats, file: FileHandle): Promise<void> {
  const { mode } = from;
  await copyOwner(from, file);
  if ((await file.stat()).mode !== mode) await file.chmod(mode & 0o7777);
}

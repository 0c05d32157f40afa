import { fstatSync, type Stats } from 'node:fs';
import { type FileHandle, open, readlink, realpath } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import type { ArchiveSource, RandomAccessSource } from '../../archive/source';

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as NodeJS.ErrnoException | undefined)?.code ?? '');
}

/** Turns "no such file" into undefined. */
export async function ifExists<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return undefined;
    throw error;
  }
}

/** The pauses between tries, in milliseconds. */
export const PAUSES = [5, 10, 20, 40, 80, 160, 320, 640, 1280];

/** Windows, and its shares, refuse to rename or remove a file for as long as a virus scanner or an indexer has it open. */
export function mayBeBusy(error: unknown): boolean {
  return hasCode(error, 'EPERM', 'EACCES', 'EBUSY');
}

/** Tries again for a few seconds if a file may only be busy. */
export async function patiently<T>(work: () => Promise<T>): Promise<T> {
  for (const pause of PAUSES) {
    try {
      return await work();
    } catch (error) {
      if (!mayBeBusy(error)) throw error;
    }
    await sleep(pause);
  }
  return work();
}

/** Only root may give a file away, but any member of its group may keep that. */
export async function copyOwner({ uid, gid }: Stats, file: FileHandle): Promise<void> {
  await file
    .chown(uid, gid)
    .catch(() => file.chown(-1, gid))
    .catch(() => {});
}

/** The file that writing to `path` would change or make, through any symbolic links. */
export async function realTarget(path: string | URL): Promise<string> {
  const given = typeof path === 'string' ? path : fileURLToPath(path);
  const existing = await ifExists(realpath(given));
  if (existing !== undefined) return existing;
  const folder = await realpath(dirname(given));
  const name = join(folder, basename(given));
  const link = await readlink(name).catch(() => undefined);
  // `join` would cancel a ".." against a folder that may itself be a link.
  return link === undefined ? name : realTarget(isAbsolute(link) ? link : folder + sep + link);
}

/** One write may take only part of the bytes, as when the disk fills up. */
export async function writeAll(file: FileHandle, bytes: Uint8Array, position: number): Promise<void> {
  for (let done = 0; done < bytes.length;) {
    done += (await file.write(bytes, done, bytes.length - done, position + done)).bytesWritten;
  }
}

/** Makes a change of names in the folder survive a power cut. */
export async function syncFolder(path: string): Promise<void> {
  try {
    await withFile(path, 'r', (folder) => folder.sync());
  } catch (error) {
    // Windows and some network file systems cannot sync a folder.
    if (!hasCode(error, 'EISDIR', 'EPERM', 'EACCES', 'EINVAL', 'ENOTSUP')) throw error;
  }
}

export async function withFile<T>(
  path: string | URL,
  flags: string | number,
  work: (file: FileHandle) => Promise<T>,
  mode?: number,
): Promise<T> {
  const file = await open(path, flags, mode);
  try {
    return await work(file);
  } finally {
    await file.close();
  }
}

/** A pipe or a device can only be read in order. */
export async function sourceOf(file: FileHandle): Promise<ArchiveSource> {
  return (await file.stat()).isFile() ? rangesOf(file) : file.createReadStream({ autoClose: false });
}

export function rangesOf(file: FileHandle): RandomAccessSource {
  return {
    get size() {
      return fstatSync(file.fd).size;
    },
    async read(offset, length) {
      const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, offset);
      return buffer.subarray(0, bytesRead);
    },
  };
}

import { open } from 'node:fs/promises';
import type { Infer, TypeRef } from '../../../core/model/types';
import type { Batch } from '../../archive/batch';
import { decodeBatches } from '../../archive/decode';
import { encodeArchive, type Records } from '../../archive/encode';
import * as inspection from '../../archive/inspect';
import type { ArchiveOptions, ReadArchiveOptions, WriteArchiveOptions } from '../../archive/options';
import { selectBatches } from '../../archive/select';
import { sourceOf, withFile } from './file-system';
import { asOnlyWriter, replaceFile } from './replace-file';

/**
 * Writes records as an archive, in place of any file at `path`. Once it resolves, the archive is on disk.
 * If it fails or the process dies, the old file stays whole.
 * @throws ArchiveError if the file has another writer.
 */
export function writeArchive<R extends TypeRef>(
  path: string | URL,
  type: R,
  records: Records<R>,
  options?: WriteArchiveOptions,
): Promise<void> {
  return asOnlyWriter(path, (target) => replaceFile(target, encodeArchive(type, records, options)));
}

/**
 * Reads an archive's records, migrated and validated. The file is open from the first record until the loop ends.
 * @throws ArchiveError on reaching damage, after the records that come before it.
 */
export function readArchive<R extends TypeRef>(
  path: string | URL,
  type: R,
  options: ReadArchiveOptions = {},
): AsyncIterableIterator<Infer<R>> {
  return decodeBatches(fileBatches(path, options), type, options);
}

/**
 * Tells what an archive holds, from its header and index.
 * @throws ArchiveError if either is damaged.
 */
export function inspectArchive(path: string | URL, options?: ArchiveOptions): Promise<inspection.ArchiveInfo> {
  return withFile(path, 'r', async (file) => inspection.inspectArchive(await sourceOf(file), options));
}

/**
 * Reads a whole archive, with no need for its classes, and checks every checksum, block and index.
 * @throws ArchiveError at the first damage.
 */
export function verifyArchive(path: string | URL, options?: ArchiveOptions): Promise<inspection.ArchiveInfo> {
  return withFile(path, 'r', async (file) => inspection.verifyArchive(await sourceOf(file), options));
}

/** @internal */
export async function* fileBatches(path: string | URL, options: ReadArchiveOptions): AsyncGenerator<Batch> {
  const file = await open(path);
  try {
    yield* selectBatches(await sourceOf(file), options);
  } finally {
    await file.close();
  }
}

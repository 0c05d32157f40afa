import { type DumpArchiveOptions, dumpBatches } from '../../archive/dump';
import { fileBatches } from './archive-files';

/**
 * Gives an archive's records as plain data, with the names that its own schema has for members, enum values and
 * union cases. The file is open from the first record until the loop ends.
 * @throws ArchiveError on reaching damage, after the records that come before it.
 */
export function dumpArchive(path: string | URL, options: DumpArchiveOptions = {}): AsyncIterableIterator<unknown> {
  return dumpBatches(fileBatches(path, options), options);
}

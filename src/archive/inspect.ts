import type { Schema } from '../schema/schema';
import { serializerOf } from '../serializer/serializer-option';
import { Batch } from './batch';
import { unpackBlock } from './bodies';
import { Catalog, type IndexInFile } from './catalog';
import { APPENDING, FORMAT_VERSION } from './frame';
import { type ArchiveOptions, checkArchiveOptions } from './options';
import { type Ending, Scan } from './scan';
import { type ArchiveSource, randomAccess } from './source';

/** What an archive holds. */
export interface ArchiveInfo {
  /** The version of the archive format. */
  readonly formatVersion: number;
  /** What was given as `metadata` when the archive was made. */
  readonly metadata: Record<string, unknown>;
  /** The schema of each type that records were written with, the earliest first. */
  readonly schemas: readonly Schema[];
  /** The number of records. */
  readonly records: number;
  /** Each block's place in the file, and its records: from `start` up to but not including `end`. */
  readonly blocks: readonly { readonly offset: number; readonly start: number; readonly end: number }[];
  /** An append is under way, or has crashed. Its records are not part of the archive. */
  readonly hasUnfinishedAppend: boolean;
}

/**
 * Tells what an archive holds, from its header and index. A stream has to be read to its end for that.
 * @throws ArchiveError if a part that it reads is damaged.
 */
export async function inspectArchive(source: ArchiveSource, options?: ArchiveOptions): Promise<ArchiveInfo> {
  checkArchiveOptions(options);
  const ranges = randomAccess(source);
  if (!ranges) return verifyArchive(source, options);
  const catalog = await Catalog.open(ranges, serializerOf(options).options.maxBytes);
  const indexes: IndexInFile[] = [];
  for await (const index of catalog.indexes()) indexes.push(index);
  indexes.reverse();
  return infoOf(catalog.ending, {
    metadata: catalog.metadata,
    schemas: (await catalog.schemas()).map(({ schema }) => schema),
    offsets: indexes.flatMap(({ offsets }) => offsets),
    firstRecords: indexes.flatMap(({ firstRecords }) => firstRecords),
  });
}

/**
 * Reads a whole archive, with no need for its classes, and checks every checksum, block and index.
 * @throws ArchiveError at the first damage.
 */
export async function verifyArchive(source: ArchiveSource, options?: ArchiveOptions): Promise<ArchiveInfo> {
  checkArchiveOptions(options);
  const scan = new Scan(source, serializerOf(options).options.maxBytes);
  for await (const { frame, schema } of scan.blocks()) new Batch(frame, schema, unpackBlock(frame)).check();
  return infoOf(scan.ending!, scan);
}

function infoOf(
  { frame: { records }, state }: Ending,
  { metadata = {}, schemas, offsets, firstRecords }: Pick<Scan, 'metadata' | 'schemas' | 'offsets' | 'firstRecords'>,
): ArchiveInfo {
  return {
    formatVersion: FORMAT_VERSION,
    metadata,
    schemas,
    records,
    blocks: offsets.map((offset, at) => ({ offset, start: firstRecords[at]!, end: firstRecords[at + 1] ?? records })),
    hasUnfinishedAppend: state === APPENDING,
  };
}

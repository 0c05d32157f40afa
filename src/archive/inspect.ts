import type { Schema } from '../schema/schema';
import { serializerOf } from '../serializer/serializer-option';
import { Catalog, type IndexInFile, sizeUpTo } from './catalog';
import { CODECS } from './codecs';
import { APPENDING } from './frame';
import type { ArchiveOptions } from './options';
import { type Ending, Scan } from './scan';
import { type ArchiveSource, randomAccess } from './source';
import { batchesOf } from './unpack-ahead';

/** What an archive holds. */
export interface ArchiveInfo {
  /** The version of the archive format. */
  readonly formatVersion: number;
  /** The size of the archive in bytes, without what an unfinished append has added. */
  readonly size: number;
  /** How its blocks are packed. Format 1 keeps no list of that, so there it is how the first block is packed. */
  readonly codecs: readonly ('none' | 'lz4' | 'deflate' | 'zstd')[];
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
  const ranges = randomAccess(source);
  if (!ranges) return verifyArchive(source, options);
  const catalog = await Catalog.open(ranges, serializerOf(options).options.maxBytes);
  const indexes: IndexInFile[] = [];
  for await (const index of catalog.indexes()) indexes.push(index);
  indexes.reverse();
  const offsets = indexes.flatMap((index) => index.offsets);
  const directory = await catalog.directory();
  return infoOf(catalog.ending, {
    format: catalog.format,
    directory,
    firstCodec: directory || offsets[0] === undefined ? undefined : (await catalog.headAt(offsets[0]))?.codec,
    metadata: await catalog.metadata(),
    schemas: (await catalog.schemas()).map(({ schema }) => schema),
    offsets,
    firstRecords: indexes.flatMap(({ firstRecords }) => firstRecords),
  });
}

/**
 * Reads a whole archive, with no need for its classes, and checks every checksum, block and index.
 * @throws ArchiveError at the first damage.
 */
export async function verifyArchive(source: ArchiveSource, options?: ArchiveOptions): Promise<ArchiveInfo> {
  const scan = new Scan(source, serializerOf(options).options.maxBytes);
  for await (const batch of batchesOf(scan)) batch.check();
  return infoOf(scan.ending!, scan);
}

type Findings = Pick<Scan, 'format' | 'firstCodec' | 'metadata' | 'schemas' | 'offsets' | 'firstRecords'> & {
  readonly directory: Scan['directory'] | undefined;
};

function infoOf(ending: Ending, findings: Findings): ArchiveInfo {
  const { format, directory, firstCodec, metadata = {}, schemas, offsets, firstRecords } = findings;
  const { records } = ending.frame;
  const codecs = format === 1 ? [firstCodec] : directory!.codecs;
  return {
    formatVersion: format,
    size: sizeUpTo(ending),
    codecs: CODECS.filter((_, codec) => codecs.includes(codec)),
    metadata,
    schemas,
    records,
    blocks: offsets.map((offset, at) => ({ offset, start: firstRecords[at]!, end: firstRecords[at + 1] ?? records })),
    hasUnfinishedAppend: ending.state === APPENDING,
  };
}

// An append adds frames behind the archive's end, and then commits them by changing the one state byte at that end.
// No other byte of the old archive is written again, so at every moment the file holds the old records, or all of them.
import type { FileHandle } from 'node:fs/promises';
import type { TypeRef } from '../../../core/model/types';
import { ArchiveBuilder } from '../../archive/builder';
import { Catalog, sizeUpTo } from '../../archive/catalog';
import { encodeArchive, RecordEncoder, type Records } from '../../archive/encode';
import { APPENDING, CLOSED, CONTINUED } from '../../archive/frame';
import type { WriteArchiveOptions } from '../../archive/options';
import { checkSchema, refusal } from '../../schema/check';
import { serializerOf } from '../../serializer/serializer-option';
import { rangesOf, withFile, writeAll } from './file-system';
import type { Lock } from './lock';
import { asOnlyWriter, replaceFile } from './replace-file';

/** The options of {@link appendArchive}. `metadata` and `id` count only if the call makes the archive. */
export interface AppendArchiveOptions extends WriteArchiveOptions {
  /** The `id` of each schema change that you know to be harmless. */
  readonly accept?: readonly string[] | undefined;
}

/**
 * Adds records to an archive, or makes one if there is none. Once it resolves, they are on disk. If it fails or the
 * process dies, the archive holds none of them or all of them, and stays readable.
 * @throws ContractError if `type` could not read the records that are already there.
 * @throws ArchiveError if the file has another writer, or its header or end is damaged.
 */
export function appendArchive<R extends TypeRef>(
  path: string | URL,
  type: R,
  records: Records<R>,
  options: AppendArchiveOptions = {},
): Promise<void> {
  return asOnlyWriter(path, async (target) => {
    if (!target.existing?.size) return replaceFile(target, encodeArchive(type, records, options));
    await withFile(target.path, 'r+', async (file) => {
      const serializer = serializerOf(options);
      const catalog = await Catalog.open(rangesOf(file), serializer.options.maxBytes);
      // Reading a range passes over the metadata, but records are not added behind a damaged header.
      await catalog.metadata();
      const stored = (await catalog.schemas()).map(({ schema }) => schema);
      const changes = checkSchema(stored, type, options);
      if (changes.length > 0) throw refusal('this type could not read the records that the archive has', changes);

      const encoder = new RecordEncoder(type, options, catalog.format);
      const builder = await ArchiveBuilder.resume(catalog);
      await new Append(file, catalog, target).run(encoder.encode(records, builder));
    });
  });
}

class Append {
  private readonly stateAt: number;

  constructor(
    private readonly file: FileHandle,
    private readonly catalog: Catalog,
    private readonly lock: Lock,
  ) {
    this.stateAt = sizeUpTo(catalog.ending) - 1;
  }

  async run(chunks: AsyncIterable<Uint8Array>): Promise<void> {
    let position = this.stateAt + 1;
    try {
      await this.begin();
      for await (const chunk of chunks) {
        await this.write(chunk, position);
        position += chunk.length;
      }
      await this.file.datasync();
      await this.setState(CONTINUED);
    } catch (error) {
      // Wherever this stops, the archive is intact, and the next append does the rest.
      await this.undo().catch(() => {});
      throw error;
    }
    // This only spares readers a look at the state before, so it needs no sync, and its failure is not the append's.
    if (this.catalog.format > 1) await this.write(Uint8Array.of(CLOSED), position - 1).catch(() => {});
  }

  /** Tells readers to ignore what follows the end, and drops what an earlier crash left there. */
  private async begin(): Promise<void> {
    await this.setState(APPENDING);
    await this.file.truncate(this.stateAt + 1);
  }

  private async undo(): Promise<void> {
    await this.begin();
    await this.file.datasync();
    await this.setState(CLOSED);
  }

  private async setState(state: number): Promise<void> {
    await this.write(Uint8Array.of(state), this.stateAt);
    await this.file.datasync();
  }

  private async write(bytes: Uint8Array, position: number): Promise<void> {
    await this.lock.confirm();
    await writeAll(this.file, bytes, position);
  }
}

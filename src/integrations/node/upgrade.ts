import { inspect } from 'node:util';
import { ContractError, TypeMismatchError } from '../../../core/errors';
import type { TypeRef } from '../../../core/model/types';
import { packerOf } from '../../archive/codecs';
import { decodeBatches } from '../../archive/decode';
import { encodeArchive } from '../../archive/encode';
import type { ArchiveInfo } from '../../archive/inspect';
import { checkArchiveOptions, type ReadArchiveOptions, type WriteArchiveOptions } from '../../archive/options';
import { inRecord } from '../../archive/record-error';
import { classWithHook, refusingToDrop, unfrozen } from '../../archive/rewriting';
import type { SchemaChange } from '../../schema/change';
import type { MessagePackSerializer } from '../../serializer/serializer';
import { serializerOf } from '../../serializer/serializer-option';
import { fileBatches, inspectArchive } from './archive-files';
import { asOnlyWriter, replaceFile } from './replace-file';

/** The options of {@link upgradeArchive}. `metadata` and `compression` default to the archive's own. */
export interface UpgradeArchiveOptions extends WriteArchiveOptions, Pick<ReadArchiveOptions, 'accept' | 'onWarning'> {
  /** Refuses whatever might lose or change a value. Default true, since the old records are gone afterwards. */
  readonly strict?: boolean | undefined;
}

const LEAVE_RECORDS_OUT = ['start', 'end', 'salvage', 'onError'] as const;

/**
 * Rewrites an archive in place, with its records migrated to `type`, in the newest format and in full blocks.
 * If it fails or the process dies, the old file stays whole.
 * @throws ContractError if the stored schemas show that a value might be lost or changed.
 * @throws ArchiveError if the file is damaged, or has another writer.
 */
export async function upgradeArchive(
  path: string | URL,
  type: TypeRef,
  options: UpgradeArchiveOptions = {},
): Promise<void> {
  checkArchiveOptions(options);
  const refused = LEAVE_RECORDS_OUT.find((name) => (options as ReadArchiveOptions)[name] !== undefined);
  if (refused) throw new ContractError(`an upgrade keeps every record, so it has no option ${refused}`);
  const serializer = serializerOf(options);
  await asOnlyWriter(path, async (target) => {
    const info = await inspectArchive(target.path, { serializer });
    const { metadata = info.metadata, compression = await codecOf(target.path, info, serializer) } = options;
    const records = recordsOf(target.path, type, options) as AsyncIterable<never>;
    await replaceFile(target, encodeArchive(type, records, { ...options, metadata, compression }));
  });
}

async function* recordsOf(path: string, type: TypeRef, options: UpgradeArchiveOptions): AsyncGenerator<unknown> {
  const { strict = true, accept = [] } = options;
  // Records may hold more than their schema says, as when a class with `keepUnknown` wrote them.
  const mayDrop = !strict || accept.some((id) => id.startsWith('member-dropped:'));
  const given = unfrozen(serializerOf(options));
  const serializer = mayDrop ? given : refusingToDrop(given);
  const reading = { ...options, serializer, strict };
  try {
    const records = decodeBatches(fileBatches(path, reading), type, reading, isNewName);
    yield* strict && classWithHook(type, given) ? unchangedByHooks(records, type, given) : records;
  } catch (error) {
    if (error instanceof TypeMismatchError && error.message.includes('The member is unknown'))
      error.message += '. To keep it, give the class keepUnknown. To drop it, list its key in retiredKeys';
    throw error;
  }
}

const IN_FULL = { depth: null, maxArrayLength: null, maxStringLength: null, getters: true, sorted: true };

/** A hook that sets the time of saving, say, would overwrite that of every record. */
async function* unchangedByHooks(
  records: AsyncIterable<unknown>,
  type: TypeRef,
  serializer: MessagePackSerializer,
): AsyncGenerator<unknown> {
  const { engine } = serializer;
  let number = 0;
  for await (const record of records) {
    const before = inspect(record, IN_FULL);
    const again = engine.decode(engine.serialize(record, type), 0, engine.roots.ofType(type));
    if (inspect(again, IN_FULL) !== before) {
      const cure = 'If that is meant, pass strict: false, or --no-strict';
      throw inRecord(new ContractError(`@BeforeSerialize changes it when it is written again. ${cure}`), number);
    }
    number++;
    yield again;
  }
}

/** An append that accepted a loss left the old values in the file, so it does not speak for a rewrite. */
function isNewName({ kind }: SchemaChange): boolean {
  return kind === 'key-reused';
}

const MOST_TRIED = 8;

/** Format 1 had no better codec to choose, so it gets the default. */
async function codecOf(
  path: string,
  { formatVersion, codecs, blocks }: ArchiveInfo,
  serializer: MessagePackSerializer,
): Promise<WriteArchiveOptions['compression']> {
  if (formatVersion === 1) return undefined;
  const packing = codecs.filter((codec) => codec !== 'none');
  if (packing.length > 0) return packing.length === 1 ? packing[0] : undefined;
  // The blocks of small appends are stored under any codec. Only one that packing would shrink shows that none was chosen.
  for await (const { bytes, frame } of fileBatches(path, { serializer, end: blocks[MOST_TRIED]?.start })) {
    const packed = await Promise.all((['deflate', 'lz4'] as const).map((name) => packerOf(name)(bytes, frame.count)));
    if (packed.every(({ body }) => body.length < bytes.length)) return 'none';
  }
  return undefined;
}

// Picks the blocks that a read asks for, by scan, by index or by salvage.
import { endOfValue } from '../../core/wire/tokens';
import { isCount } from '../schema/parse';
import { serializerOf } from '../schema/serializer-option';
import { unpackAndCheckBlock, unpackBlock } from './bodies';
import { Catalog } from './catalog';
import { type ReadArchiveOptions, requireOption } from './options';
import { Salvage } from './salvage';
import { type Block, Scan } from './scan';
import { type ArchiveSource, randomAccess } from './source';

/** The wanted records of one block: from `start` up to `end`, which are all that `bytes` should hold. */
export interface Batch extends Block {
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly end: number;
}

export async function* selectBatches(source: ArchiveSource, options: ReadArchiveOptions): AsyncGenerator<Batch> {
  const { start = 0, salvage } = options;
  let { end = Infinity } = options;
  requireOption(isCount(start), 'start', 'an integer from 0 up', start);
  requireOption(isCount(end) || end === Infinity, 'end', 'an integer from 0 up', end);
  requireOption(!salvage || typeof salvage === 'function', 'salvage', 'a function that takes the report', salvage);
  const { maxBytes } = serializerOf(options).options;
  if (salvage) {
    const salvager = new Salvage(source, maxBytes);
    for await (const block of salvager.blocks()) yield* wanted(block, start, end, block.records);
    return salvage(salvager.report());
  }

  const ranges = start > 0 ? randomAccess(source) : undefined;
  const catalog = ranges && (await Catalog.open(ranges, maxBytes));
  const entry = await catalog?.entryFor(start);
  if (catalog && !entry) return;
  // What is appended from now on may have a schema that the catalog does not know.
  if (catalog) end = Math.min(end, catalog.ending.frame.records);
  for await (const block of new Scan(source, maxBytes, entry).blocks()) {
    yield* wanted(block, start, end);
    if (block.frame.records + block.frame.count >= end) return;
  }
}

function wanted({ frame, schema }: Block, from: number, to: number, unpacked?: Uint8Array): Batch[] {
  const start = Math.max(from, frame.records);
  const end = Math.min(to, frame.records + frame.count);
  if (start >= end) return [];
  if (end - start === frame.count) return [{ frame, schema, start, end, bytes: unpacked ?? unpackBlock(frame) }];
  const bytes = unpacked ?? unpackAndCheckBlock(frame);
  const first = afterValues(bytes, 0, start - frame.records);
  return [{ frame, schema, start, end, bytes: bytes.subarray(first, afterValues(bytes, first, end - start)) }];
}

function afterValues(bytes: Uint8Array, start: number, count: number): number {
  let at = start;
  for (let left = count; left > 0; left--) at = endOfValue(bytes, at, bytes.length);
  return at;
}

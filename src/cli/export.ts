import { Command, InvalidArgumentError, Option } from 'commander';
import { entryOf } from '../../core/values';
import { Dumper } from '../archive/dump-values';
import { encodeArchive } from '../archive/encode';
import { type ArchiveInfo, inspectArchive } from '../archive/inspect';
import { inRecord } from '../archive/record-error';
import { selectBatches } from '../archive/select';
import type { RandomAccessSource } from '../archive/source';
import type { MessagePackSerializer } from '../index';
import type { Schema } from '../schema/schema';
import { CommandError } from './failure';
import { withCopy, withRanges } from './input';
import { archiveArgument, counted, limitedBy, maxBytesOption, parseCount } from './options';
import { type OutputOptions, withOutputOptions, writeOutput } from './output';
import { Column, Table } from './parquet/column';
import { declare, formsFor } from './parquet/declare';
import { exactJson } from './parquet/exact-json';
import { loadLibrary, parquetChunks, type Rows } from './parquet/write';
import {
  type ModuleOptions,
  openRecords,
  readingOf,
  warnOfHooks,
  withModuleOptions,
  withStrictOption,
} from './reading';

interface Range {
  readonly start: number;
  readonly end: number;
}

interface ExportOptions extends OutputOptions, ModuleOptions, Partial<Range> {
  readonly blocks?: Range;
}

export function exportCommand(): Command {
  const blocks = new Option('--blocks <start:end>', 'only these blocks, from 0 and without the end, as in 100:200');
  return withStrictOption(withModuleOptions(withOutputOptions(new Command('export')), 'to migrate and validate them'))
    .description("write an archive's records as Parquet")
    .addArgument(archiveArgument())
    .option('--start <record>', 'the first record to write, from 0', parseCount)
    .option('--end <record>', 'the first record not to write', parseCount)
    .addOption(blocks.argParser(parseBlocks).conflicts(['start', 'end']))
    .addOption(maxBytesOption())
    .action(async (path: string | undefined, options: ExportOptions) => {
      const library = await loadLibrary();
      const reading = options.module === undefined ? undefined : await readingOf(options.module, options);
      const { serializer } = limitedBy({ maxBytes: options.maxBytes ?? reading?.options.serializer.options.maxBytes });

      async function* chunks(source: RandomAccessSource, info: ArchiveInfo, range: Range): AsyncGenerator<Uint8Array> {
        const rows = rowsOf(source, range, serializer);
        const root = new Column(new Table());
        for (const schema of info.schemas) declare(root, schema);
        // A first pass finds the types that hold every value, since Parquet cannot change one halfway.
        const survey = rows((record) => root.admit(record));
        while (!(await survey.next()).done);
        yield* parquetChunks(library, root, rows, exactJson(info.metadata));
      }

      await withRanges(path, async (source) => {
        const info = await inspectArchive(source, { serializer });
        const range = rangeOf(info, options);
        if (!reading) return writeOutput(options, chunks(source, info, range), { isBinary: true });
        // Migrations run once, into a temporary archive, so both passes see the same values.
        const type = reading.typeFor(info.schemas.at(-1));
        warnOfHooks(type, reading.options.serializer);
        const opened = await openRecords(source, { ...reading, typeFor: () => type }, range);
        const unshared = reading.options.serializer.with({ preserveReferences: false });
        const migrated = encodeArchive(type, opened?.records ?? [], { serializer: unshared, compression: 'lz4' });
        return withCopy(migrated, async (copy) => {
          const { schemas, records } = await inspectArchive(copy, { serializer });
          const parquet = chunks(copy, { ...info, schemas }, { start: 0, end: records });
          return writeOutput(options, parquet, { isBinary: true });
        });
      });
    });
}

function rowsOf(source: RandomAccessSource, range: Range, serializer: MessagePackSerializer): Rows {
  return async function* (take) {
    const dumpers = new Map<Schema, Dumper>();
    for await (const batch of selectBatches(source, { ...range, serializer })) {
      const { schema } = batch;
      const dumper = entryOf(dumpers, schema, () => new Dumper(schema, serializer, formsFor(schema)));
      while (batch.hasMore) {
        const [record, bytes] = [batch.record, batch.take()];
        try {
          take(dumper.dump(bytes));
        } catch (error) {
          throw inRecord(error, record);
        }
      }
      yield;
    }
  };
}

/** It ends with the records that are there now, so that an append cannot come between the two passes. */
function rangeOf({ records, blocks }: ArchiveInfo, options: ExportOptions): Range {
  if (!options.blocks) return { start: options.start ?? 0, end: Math.min(options.end ?? records, records) };
  const { start, end } = options.blocks;
  if (start > blocks.length) throw new CommandError(`the archive has only ${counted(blocks.length, 'block')}`);
  return { start: blocks[start]?.start ?? records, end: blocks[end]?.start ?? records };
}

function parseBlocks(text: string): Range {
  const [, start, end] = /^(\d{0,15}):(\d{0,15})$/.exec(text) ?? [];
  const range = { start: Number(start), end: end === '' ? Infinity : Number(end) };
  if (range.start <= range.end) return range;
  throw new InvalidArgumentError('It must be like 100:200, with the first block and the first one to leave out.');
}

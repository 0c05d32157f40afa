import { Command } from 'commander';
import type { ResolvedOptions } from '../../core/model/options';
import type { Batch } from '../archive/batch';
import { inRecord } from '../archive/record-error';
import { selectBatches } from '../archive/select';
import { MessagePackReader } from '../index';
import { printJson } from '../json/print';
import { printable } from './failure';
import { withInput } from './input';
import { archiveArgument, limitedBy, type LimitOptions, maxBytesOption, parseCount } from './options';
import { inPieces, type OutputOptions, withOutputOptions, writeOutput } from './output';

interface DumpOptions extends OutputOptions, LimitOptions {
  readonly start?: number;
  readonly end?: number;
}

export function dumpCommand(): Command {
  return withOutputOptions(new Command('dump'))
    .description("print an archive's records as JSON Lines, with names from its own schema")
    .addArgument(archiveArgument())
    .option('--start <record>', 'the first record to print, from 0', parseCount)
    .option('--end <record>', 'the first record not to print', parseCount)
    .addOption(maxBytesOption())
    .action((path: string | undefined, options: DumpOptions) => {
      const { serializer } = limitedBy(options);
      return withInput(path, (source) =>
        writeOutput(options, lines(selectBatches(source, { ...options, serializer }), serializer.options)),
      );
    });
}

async function* lines(batches: AsyncIterable<Batch>, options: ResolvedOptions): AsyncGenerator<Uint8Array> {
  const reader = new MessagePackReader(new Uint8Array(0));
  reader.keepScratch();
  function* linesOf(batch: Batch): Generator<string> {
    while (batch.hasMore) yield nextLine(batch, reader, options);
  }
  for await (const batch of batches) yield* inPieces(linesOf(batch));
}

function nextLine(batch: Batch, reader: MessagePackReader, options: ResolvedOptions): string {
  const { record, schema } = batch;
  reader.open(batch.take());
  try {
    return `${printable(printJson(reader, options, { schema }, 'people'))}\n`;
  } catch (error) {
    throw inRecord(error, record);
  } finally {
    reader.close();
  }
}

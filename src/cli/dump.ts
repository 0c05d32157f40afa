import { Command } from 'commander';
import type { ResolvedOptions } from '../../core/model/options';
import { unpackAndCheckBlock } from '../archive/bodies';
import { inRecord } from '../archive/record-error';
import { type Batch, selectBatches } from '../archive/select';
import { MessagePackReader } from '../index';
import { printJson } from '../json/print';
import { printable } from './failure';
import { withInput } from './input';
import { archiveArgument, limitedBy, type LimitOptions, maxBytesOption, parseCount } from './options';
import { type OutputOptions, withOutputOptions, writeOutput } from './output';

interface DumpOptions extends OutputOptions, LimitOptions {
  readonly start?: number;
  readonly end?: number;
}

const PIECE_LENGTH = 64 * 1024;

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

async function* lines(batches: AsyncIterable<Batch>, options: ResolvedOptions): AsyncGenerator<string> {
  for await (const { frame, schema, bytes, start, end } of batches) {
    const reader = new MessagePackReader(bytes);
    let piece = '';
    for (let record = start; record < end; record++) {
      const { position } = reader;
      try {
        piece += `${printable(printJson(reader, options, schema))}\n`;
      } catch (error) {
        unpackAndCheckBlock(frame);
        throw inRecord(error, record, position);
      }
      if (piece.length < PIECE_LENGTH) continue;
      yield piece;
      piece = '';
    }
    if (reader.remaining > 0) unpackAndCheckBlock(frame);
    yield piece;
  }
}

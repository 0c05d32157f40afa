import { Command } from 'commander';
import { verifyArchive } from '../archive/inspect';
import type { ArchiveSource } from '../archive/source';
import { describeFailure, warn } from './failure';
import { withInput, withRanges } from './input';
import { counted, limitedBy, maxBytesOption } from './options';
import { printLines } from './output';
import {
  type ModuleOptions,
  openRecords,
  type Reading,
  readingOf,
  withModuleOptions,
  withStrictOption,
} from './reading';

const MOST_SHOWN = 20;

export function verifyCommand(): Command {
  return withStrictOption(withModuleOptions(new Command('verify'), 'to read and validate each of them too'))
    .description('check every checksum, block and index of one or more archives')
    .argument('[archives...]', 'the archives; standard input if it is - or left out')
    .addOption(maxBytesOption())
    .action(async (paths: string[], options: ModuleOptions) => {
      const reading = options.module === undefined ? undefined : await readingOf(options.module, options);
      for (const path of paths.length > 0 ? paths : [undefined]) {
        await verify(path, options, reading).catch((error: unknown) => {
          warn(describeFailure(error));
          process.exitCode = 1;
        });
      }
    });
}

async function verify(path: string | undefined, options: ModuleOptions, reading: Reading | undefined): Promise<void> {
  const { serializer } = reading?.options ?? limitedBy(options);
  const info = await (reading ? withRanges : withInput)(path, async (source: ArchiveSource) => {
    const verified = await verifyArchive(source, { serializer });
    if (reading) await readAll(path ?? '-', source, reading, verified.records);
    return verified;
  });
  const contents = `${counted(info.records, 'record')} in ${counted(info.blocks.length, 'block')}`;
  const note = info.hasUnfinishedAppend ? ', followed by an append that has not finished' : '';
  await printLines([`${path ?? '-'}: ok, ${contents}${note}`]);
}

async function readAll(name: string, source: ArchiveSource, reading: Reading, end: number): Promise<void> {
  let failures = 0;
  const onError = (error: unknown): void => {
    if (++failures <= MOST_SHOWN) warn(`${name}: ${describeFailure(error)}`);
  };
  const opened = await openRecords(source, reading, { end, onError });
  while (opened && !(await opened.records.next()).done);
  if (failures > 0) throw new Error(`${failures.toLocaleString('en-US')} of ${counted(end, 'record')} cannot be read`);
}

import { Command } from 'commander';
import { verifyArchive } from '../archive/inspect';
import { describeFailure, warn } from './failure';
import { withInput } from './input';
import { counted, limitedBy, type LimitOptions, maxBytesOption } from './options';
import { printLines } from './output';

export function verifyCommand(): Command {
  return new Command('verify')
    .description('check every checksum, block and index of one or more archives')
    .argument('[archives...]', 'the archives; standard input if it is - or left out')
    .addOption(maxBytesOption())
    .action(async (paths: string[], options: LimitOptions) => {
      for (const path of paths.length > 0 ? paths : [undefined]) {
        await verify(path, options).catch((error: unknown) => {
          warn(describeFailure(error));
          process.exitCode = 1;
        });
      }
    });
}

async function verify(path: string | undefined, options: LimitOptions): Promise<void> {
  const info = await withInput(path, (source) => verifyArchive(source, limitedBy(options)));
  const contents = `${counted(info.records, 'record')} in ${counted(info.blocks.length, 'block')}`;
  const note = info.hasUnfinishedAppend ? ', followed by an append that has not finished' : '';
  await printLines([`${path ?? '-'}: ok, ${contents}${note}`]);
}

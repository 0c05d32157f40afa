import { Command } from 'commander';
import { inspectArchive } from '../integrations/node/archive-files';
import { upgradeArchive, type UpgradeArchiveOptions } from '../integrations/node/upgrade';
import { rootOf, showType } from '../schema/schema';
import { blamingFile } from './failure';
import { blockSizeOption, compressionOption, counted, maxBytesOption } from './options';
import { printLines } from './output';
import { type ModuleOptions, readingOf, withModuleOptions } from './reading';

type UpgradeOptions = ModuleOptions & Pick<UpgradeArchiveOptions, 'compression' | 'blockSize'>;

export function upgradeCommand(): Command {
  return withModuleOptions(new Command('upgrade'), 'to migrate them to')
    .description("rewrite an archive in place with today's classes, in the newest format and in full blocks")
    .argument('<archive>', 'the archive')
    .option('--no-strict', 'only warn of a change that might lose values, and drop unknown members')
    .addOption(compressionOption("the archive's own, or deflate for format 1"))
    .addOption(blockSizeOption())
    .addOption(maxBytesOption())
    .action(async (path: string, options: UpgradeOptions, command: Command) => {
      const { module, compression, blockSize } = options;
      if (module === undefined) command.error('upgrade needs --module, for the class of the records');
      const reading = await readingOf(module, options);
      const { serializer } = reading.options;
      const summary = await blamingFile(path, async () => {
        const before = await inspectArchive(path, { serializer });
        await upgradeArchive(path, reading.typeFor(before.schemas.at(-1)), {
          ...reading.options,
          compression,
          blockSize,
        });
        const { records, schemas, size } = await inspectArchive(path, { serializer });
        const sizes = `from ${before.size.toLocaleString('en-US')} to ${counted(size, 'byte')}`;
        return `upgraded ${counted(records, 'record')} to ${showType(rootOf(schemas[0]!))}, ${sizes}`;
      });
      await printLines([`${path}: ${summary}`]);
    });
}

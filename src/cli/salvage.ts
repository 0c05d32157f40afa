import { Command } from 'commander';
import { rebuild } from '../archive/rebuild';
import { Salvage, type SalvageReport } from '../archive/salvage';
import { warn } from './failure';
import { withInput } from './input';
import { archiveArgument, counted, limitedBy, type LimitOptions, maxBytesOption } from './options';
import { type OutputOptions, withOutputOptions, writeOutput } from './output';

/** Unlike a failure, it leaves a whole new archive. */
const RECORDS_LOST = 3;

export function salvageCommand(): Command {
  return withOutputOptions(new Command('salvage'))
    .description('copy every intact block of a damaged archive into a new one, and report what was lost')
    .addArgument(archiveArgument())
    .option('--fail-on-loss', `exit with ${RECORDS_LOST} if records were lost, or may have been`)
    .addOption(maxBytesOption())
    .action(async (path: string | undefined, options: OutputOptions & LimitOptions & { failOnLoss?: boolean }) => {
      const report = await withInput(path, async (source) => {
        const salvage = new Salvage(source, limitedBy(options).serializer.options.maxBytes);
        await writeOutput(options, rebuild(salvage), { isBinary: true });
        return salvage.report();
      });
      printReport(report);
      if (options.failOnLoss && report.lost.length > 0) process.exitCode = RECORDS_LOST;
    });
}

function printReport({ records, lost, damage }: SalvageReport): void {
  for (const { offset, reason } of damage) warn(`damage at byte ${offset}: ${reason}`);
  for (const { start, end } of lost) {
    warn(
      end === undefined
        ? `lost any records from ${start} on`
        : `lost ${counted(end - start, 'record')}, ${start} to ${end - 1}`,
    );
  }
  warn(`salvaged ${counted(records, 'record')}${lost.length === 0 ? ', and lost none' : ''}`);
}

import { Command } from 'commander';
import { type ArchiveInfo, inspectArchive } from '../archive/inspect';
import { DEFAULT_OPTIONS } from '../serializer/default-options';
import { MessagePackReader, serialize } from '../index';
import { printJson } from '../json/print';
import { definitionOf, rootOf, type Schema, showType } from '../schema/schema';
import { withInput } from './input';
import { archiveArgument, limitedBy, type LimitOptions, maxBytesOption } from './options';
import { printLines } from './output';

export function inspectCommand(): Command {
  return new Command('inspect')
    .description('show what an archive holds, from its header and index')
    .addArgument(archiveArgument())
    .option('--json', 'print one line of JSON, with every block and schema')
    .addOption(maxBytesOption())
    .action(async (path: string | undefined, options: LimitOptions & { json?: boolean }) => {
      const info = await withInput(path, (source) => inspectArchive(source, limitedBy(options)));
      await printLines(options.json ? [asJson(info)] : summary(info));
    });
}

function summary({ formatVersion, records, blocks, metadata, schemas, hasUnfinishedAppend }: ArchiveInfo): string[] {
  const rows = [
    ['format', formatVersion],
    ['records', records],
    ['blocks', blocks.length],
    ['metadata', asJson(metadata)],
    ...schemas.map((schema) => ['type', showRoot(schema)] as const),
    ...(hasUnfinishedAppend ? ([['note', 'an append is under way, or has crashed']] as const) : []),
  ] as const;
  return rows.map(([label, value]) => `${label.padEnd(10)}${value}`);
}

function showRoot(schema: Schema): string {
  const root = rootOf(schema);
  const definition = definitionOf(schema, root);
  if (definition?.kind !== 'object') return showType(root);
  const members = definition.members.map(({ name, type }) => `${name}: ${showType(type)}`);
  return `${showType(root)}, version ${definition.version ?? 1} { ${members.join(', ')} }`;
}

/** Metadata may hold bigints, bytes and dates. */
function asJson(value: unknown): string {
  return printJson(new MessagePackReader(serialize(value)), DEFAULT_OPTIONS, undefined, 'people');
}

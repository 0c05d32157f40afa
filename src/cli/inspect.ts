import { Command } from 'commander';
import { type ArchiveInfo, inspectArchive } from '../archive/inspect';
import { DEFAULT_OPTIONS } from '../serializer/default-options';
import { MessagePackReader, serialize } from '../index';
import { printJson } from '../json/print';
import { definitionOf, rootOf, type Schema, type SchemaDefinition, showType } from '../schema/schema';
import { withInput } from './input';
import { archiveArgument, counted, limitedBy, type LimitOptions, maxBytesOption } from './options';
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

function summary(info: ArchiveInfo): string[] {
  const { formatVersion, size, codecs, records, blocks, metadata, schemas, hasUnfinishedAppend } = info;
  const rows = [
    ['format', formatVersion],
    ['records', records],
    ['blocks', blocks.length],
    ['size', counted(size, 'byte')],
    ['codec', codecs.join(', ') || 'none'],
    ['metadata', asJson(metadata)],
    ...schemas.flatMap((schema) => showTypes(schema).map((line, at) => [at === 0 ? 'type' : '', line] as const)),
    ...(hasUnfinishedAppend ? ([['note', 'an append is under way, or has crashed']] as const) : []),
  ] as const;
  return rows.map(([label, value]) => `${label.padEnd(10)}${value}`);
}

/** The root, and then each class, union and enum that it leads to. */
function showTypes(schema: Schema): string[] {
  const root = rootOf(schema);
  const first = definitionOf(schema, root);
  const nested = Object.entries(schema.definitions).filter(([, definition]) => definition !== first);
  return [
    first ? showDefinition(showType(root), first) : showType(root),
    ...nested.map(([name, definition]) => `  ${showDefinition(name, definition)}`),
  ];
}

function showDefinition(name: string, definition: SchemaDefinition): string {
  const listing = (what: string, parts: string[]): string => `${name}, ${what} { ${parts.join(', ')} }`;
  switch (definition.kind) {
    case 'object': {
      const members = definition.members.map((member) => `${member.name}: ${showType(member.type)}`);
      return listing(`version ${definition.version ?? 1}`, members);
    }
    case 'union': {
      const cases = definition.cases.map(({ tag, type }) => `${tag}: ${showType(type)}`);
      return listing('union', cases);
    }
    case 'enum': {
      const { literal, members } = definition;
      const values = members.map((each) => (literal ? each.name : `${each.name} = ${JSON.stringify(each.value)}`));
      return listing(literal ? 'one of' : definition.flags ? 'flags' : 'enum', values);
    }
  }
}

/** Metadata may hold bigints, bytes and dates. */
function asJson(value: unknown): string {
  return printJson(new MessagePackReader(serialize(value)), DEFAULT_OPTIONS, undefined, 'people');
}

import { Command } from 'commander';
import { Cursor } from '../archive/cursor';
import { hasMagic, PREAMBLE_SIZE } from '../archive/frame';
import { inspectArchive } from '../archive/inspect';
import { type ArchiveSource, randomAccess } from '../archive/source';
import { deserialize, fromJson } from '../index';
import { checkSchema, showChange } from '../schema/check';
import { parseSchemas } from '../schema/parse';
import type { Schema } from '../schema/schema';
import { type ClassOptions, loadClasses, repeated, typeOption } from './classes';
import { CommandError, describeFailure } from './failure';
import { withInput } from './input';
import { counted } from './options';
import { printLines } from './output';

const MAX_SNAPSHOT_BYTES = 64 * 1024 * 1024;

export function checkCommand(): Command {
  return new Command('check')
    .description('list each change in classes that would break stored data')
    .argument('<module>', 'a JavaScript module that exports the classes')
    .argument('[stored...]', 'snapshots and archives; standard input if it is - or left out')
    .addOption(typeOption('compare with this export, whatever the stored type was called'))
    .option('--accept <id>', 'pass a change that you know to be harmless; may be repeated', repeated)
    .action(async (module: string, paths: string[], options: ClassOptions & { accept?: string[] }) => {
      const { types, serializer } = await loadClasses(module, options);
      const [first, ...others] = Object.values(types);
      const lines: string[] = [];
      for (const path of paths.length > 0 ? paths : [undefined]) {
        const stored = await withInput(path, readSchemas);
        const changes = checkSchema(stored, others.length > 0 ? types : first!, { ...options, serializer });
        lines.push(...changes.map((change) => `${path ?? '-'}: ${showChange(change)}`));
      }
      await printLines(lines.length > 0 ? lines : ['ok: no change breaks stored data']);
      if (lines.length > 0) throw new CommandError(`${counted(lines.length, 'change')} would break stored data`);
    });
}

async function readSchemas(source: ArchiveSource): Promise<readonly Schema[]> {
  const cursor = new Cursor(source);
  if (hasMagic(await cursor.peek(PREAMBLE_SIZE)))
    return (await inspectArchive(randomAccess(source) ?? cursor.rest())).schemas;
  const bytes = await cursor.peek(MAX_SNAPSHOT_BYTES + 1);
  if (bytes.length > MAX_SNAPSHOT_BYTES) throw new Error('this is not an archive, and is too large for a snapshot');
  return parseSchemas(parseSnapshot(bytes));
}

function parseSnapshot(bytes: Uint8Array): unknown {
  try {
    return deserialize(fromJson(bytes));
  } catch (cause) {
    throw new Error(`this is neither an archive nor JSON: ${describeFailure(cause)}`, { cause });
  }
}

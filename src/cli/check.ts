import { Command } from 'commander';
import { Cursor } from '../archive/cursor';
import { hasMagic, PREAMBLE_SIZE } from '../archive/frame';
import { inspectArchive } from '../archive/inspect';
import { type ArchiveSource, randomAccess } from '../archive/source';
import { deserialize, fromJson } from '../index';
import { reviewOf } from '../schema/check';
import { parseSchemas } from '../schema/parse';
import { judge, showChange } from '../schema/review';
import type { Schema } from '../schema/schema';
import { serializerOf } from '../serializer/serializer-option';
import { type ClassOptions, loadClasses, repeated, typeOption } from './classes';
import { CommandError, describeFailure, warn } from './failure';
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
    .option('--strict', 'also fail on a change that is often meant, such as a member that is no longer read')
    .action(check);
}

interface CheckOptions extends ClassOptions {
  readonly accept?: string[];
  readonly strict?: boolean;
}

async function check(module: string, paths: string[], options: CheckOptions): Promise<void> {
  const classes = await loadClasses(module, options);
  const serializer = serializerOf(classes);
  const [first, ...others] = Object.values(classes.types);
  const { accept = [], strict = serializer.options.strict } = options;
  const unmatched = new Set(accept);
  const lines: string[] = [];
  for (const path of paths.length > 0 ? paths : [undefined]) {
    const { schemas, isArchive } = await withInput(path, readSchemas);
    const review = reviewOf(others.length > 0 ? classes.types : first!, serializer, isArchive);
    const { refused, warnings } = judge(review.findings(schemas, accept), 'unchecked', strict);
    for (const { change } of schemas.flatMap((schema) => review.of(schema).findings)) unmatched.delete(change.id);
    for (const change of warnings) warn(`warning: ${path ?? '-'}: ${showChange(change)}`);
    lines.push(...refused.map((change) => `${path ?? '-'}: ${showChange(change)}`));
  }
  for (const id of unmatched) warn(`--accept ${id} matches no change. Remove it, or check its spelling`);
  await printLines(lines.length > 0 ? lines : ['ok: no change breaks stored data']);
  if (lines.length > 0) throw new CommandError(`${counted(lines.length, 'change')} would break stored data`);
}

async function readSchemas(source: ArchiveSource): Promise<{ schemas: readonly Schema[]; isArchive: boolean }> {
  const cursor = new Cursor(source);
  if (hasMagic(await cursor.peek(PREAMBLE_SIZE)))
    return { ...(await inspectArchive(randomAccess(source) ?? cursor.rest())), isArchive: true };
  const bytes = await cursor.peek(MAX_SNAPSHOT_BYTES + 1);
  if (bytes.length > MAX_SNAPSHOT_BYTES) throw new Error('this is not an archive, and is too large for a snapshot');
  return { schemas: parseSchemas(parseSnapshot(bytes)), isArchive: false };
}

function parseSnapshot(bytes: Uint8Array): unknown {
  try {
    return deserialize(fromJson(bytes));
  } catch (cause) {
    throw new Error(`this is neither an archive nor JSON: ${describeFailure(cause)}`, { cause });
  }
}

// What the commands share that read an archive as the classes of a module.
import type { Command } from 'commander';
import { ownDeclaration } from '../../core/model/declarations';
import { resolveType } from '../../core/model/resolve-type';
import type { TypeRef } from '../../core/model/types';
import type { Batch } from '../archive/batch';
import { decodeBatches } from '../archive/decode';
import type { ReadArchiveOptions } from '../archive/options';
import { classWithHook, unfrozen } from '../archive/rewriting';
import { selectBatches } from '../archive/select';
import type { ArchiveSource } from '../archive/source';
import { MessagePackSerializer } from '../index';
import { showChange } from '../schema/review';
import type { Schema } from '../schema/schema';
import { loadClasses, repeated } from './classes';
import { CommandError, warn } from './failure';
import type { LimitOptions } from './options';

export interface ModuleOptions extends LimitOptions {
  readonly module?: string;
  readonly type?: string;
  readonly accept?: string[];
  readonly strict?: boolean;
}

export interface Reading {
  readonly options: ReadArchiveOptions & { readonly serializer: MessagePackSerializer };
  /** The export that reads records of this schema. */
  typeFor(schema: Schema | undefined): TypeRef;
}

export function withModuleOptions(command: Command, purpose: string): Command {
  return command
    .option('-m, --module <module>', `a module that exports the class of the records, ${purpose}`)
    .option('-t, --type <export>', "which of its exports that is, if it does not have the stored class's name")
    .option('--accept <id>', 'pass a change to the classes that you know to be harmless; may be repeated', repeated)
    .hook('preAction', () => {
      const idle = ['type', 'accept', 'strict', 'exact'].find((name) => command.getOptionValueSource(name) === 'cli');
      if (idle && command.opts().module === undefined) command.error(`--${idle} needs --module`);
    });
}

export function withStrictOption(command: Command): Command {
  return command.option('--strict', 'refuse a change to the classes that would otherwise be a warning');
}

export async function readingOf(module: string, { type, accept, strict, maxBytes }: ModuleOptions): Promise<Reading> {
  const { types, serializer = new MessagePackSerializer() } = await loadClasses(module, type ? { type: [type] } : {});
  const options = {
    serializer: unfrozen(maxBytes === undefined ? serializer : serializer.with({ maxBytes })),
    accept,
    strict,
    onWarning: (change) => warn(`warning: ${showChange(change)}`),
  } satisfies ReadArchiveOptions;
  function typeFor(schema: Schema | undefined): TypeRef {
    const all = [...new Set(Object.values(types))];
    if (all.length === 1) return all[0]!;
    const [name = ''] = Object.keys(schema?.roots ?? {});
    const namesake = Object.hasOwn(types, name) ? types[name] : undefined;
    if (namesake && !all.some((other) => migratesFrom(other, namesake))) return namesake;
    throw new CommandError(`${module} exports ${Object.keys(types).join(', ')}. Pick one with --type`);
  }
  return { options, typeFor };
}

/** For the commands whose output is the records as they would be written today. */
export function warnOfHooks(type: TypeRef, serializer: MessagePackSerializer): void {
  const name = classWithHook(type, serializer);
  if (name) warn(`warning: the @BeforeSerialize of ${name} runs on each record, and the output has what it sets`);
}

/** Then the stored name may be that of an old version, which the module still exports. */
function migratesFrom(heir: TypeRef, old: TypeRef): boolean {
  const steps = typeof heir === 'function' && heir !== old ? (ownDeclaration(heir)?.migrations ?? []) : [];
  return steps.some(({ type }) => type !== undefined && resolveType(type) === resolveType(old));
}

/** Picks the type by the newest schema, or in a stream by the first. With no records, it gives undefined. */
export async function openRecords(
  source: ArchiveSource,
  reading: Reading,
  more: ReadArchiveOptions,
): Promise<{ type: TypeRef; records: AsyncIterableIterator<unknown> } | undefined> {
  const options = { ...reading.options, ...more };
  const batches = selectBatches(source, options);
  const first = await batches.next();
  if (first.done) return undefined;
  const type = reading.typeFor((await first.value.lookAhead?.())?.at(-1) ?? first.value.schema);
  async function* all(head: Batch): AsyncGenerator<Batch> {
    yield head;
    yield* batches;
  }
  return { type, records: decodeBatches(all(first.value), type, options) };
}

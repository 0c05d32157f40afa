import { Command } from 'commander';
import type { ResolvedOptions } from '../../core/model/options';
import type { TypeRef } from '../../core/model/types';
import { attempt } from '../../core/values';
import { inRecord } from '../archive/record-error';
import { selectBatches } from '../archive/select';
import type { ArchiveSource } from '../archive/source';
import { MessagePackReader, type MessagePackSerializer } from '../index';
import { START } from '../json/lines';
import type { Names } from '../json/names';
import { printJson } from '../json/print';
import { snapshotSchema } from '../schema/check';
import type { Schema } from '../schema/schema';
import { variantOf } from '../serializer/variants';
import { printable, warn } from './failure';
import { withInput } from './input';
import { escapedRecord, recordReader } from './json/records';
import { UntypedValues } from './json/untyped';
import { archiveArgument, limitedBy, maxBytesOption, parseCount } from './options';
import { inPieces, type OutputOptions, PIECE_LENGTH, withOutputOptions, writeOutput } from './output';
import {
  type ModuleOptions,
  openRecords,
  type Reading,
  readingOf,
  warnOfHooks,
  withModuleOptions,
  withStrictOption,
} from './reading';

interface DumpOptions extends OutputOptions, ModuleOptions {
  readonly start?: number;
  readonly end?: number;
  readonly exact?: boolean;
}

interface Printed {
  readonly text: string;
  /** `pack` may take it back as another value. */
  readonly mayChange: boolean;
}

export function dumpCommand(): Command {
  return withStrictOption(withModuleOptions(withOutputOptions(new Command('dump')), 'to migrate and validate them'))
    .description("print an archive's records as JSON Lines, with names from its own schema")
    .addArgument(archiveArgument())
    .option('--start <record>', 'the first record to print, from 0', parseCount)
    .option('--end <record>', 'the first record not to print', parseCount)
    .option('--exact', 'print a record as its bytes if pack would not get it back from its JSON')
    .addOption(maxBytesOption())
    .action(async (path: string | undefined, options: DumpOptions) => {
      const reading = options.module === undefined ? undefined : await readingOf(options.module, options);
      await withInput(path, (source) =>
        writeOutput(options, reading ? migratedLines(source, reading, options) : storedLines(source, options)),
      );
    });
}

async function* storedLines(source: ArchiveSource, options: DumpOptions): AsyncGenerator<Uint8Array> {
  const { serializer } = limitedBy(options);
  const print = printer(serializer.options);
  const lineOf = liner();
  for await (const batch of selectBatches(source, { start: options.start, end: options.end, serializer })) {
    yield* inPieces(
      (function* () {
        while (batch.hasMore) {
          const [record, bytes] = [batch.record, batch.take()];
          yield lineOf(record, () => print(bytes, batch.schema));
        }
      })(),
    );
  }
}

async function* migratedLines(source: ArchiveSource, reading: Reading, options: DumpOptions): AsyncGenerator<string> {
  const opened = await openRecords(source, reading, { start: options.start, end: options.end });
  if (!opened) return;
  warnOfHooks(opened.type, reading.options.serializer);
  const print = instancePrinter(opened.type, reading.options.serializer, options.exact ?? false);
  const lineOf = liner();
  let [piece, record] = ['', options.start ?? 0];
  try {
    for await (const value of opened.records) {
      piece += lineOf(record++, () => print(value));
      if (piece.length < PIECE_LENGTH) continue;
      const full = piece;
      piece = '';
      yield full;
    }
  } finally {
    // The records before one that fails are printed too.
    if (piece !== '') yield piece;
  }
}

/** Prints a value as it would be stored today. */
function instancePrinter(type: TypeRef, given: MessagePackSerializer, isExact: boolean): (value: unknown) => Printed {
  const serializer = variantOf(given, { compression: 'none', omitDefaults: false });
  const schema = snapshotSchema(type, { serializer });
  const print = printer(serializer.options);
  const read = recordReader(type, serializer, undefined);
  return (value) => {
    const bytes = serializer.engine.serialize(value, type);
    const printed = print(bytes, schema);
    if (!isExact) return printed;
    const { text } = printed;
    const again = attempt(() => serializer.engine.serialize(read({ text, start: START }), type));
    return { text: again && Buffer.compare(again, bytes) === 0 ? text : escapedRecord(bytes), mayChange: false };
  };
}

const behind = (): undefined => undefined;

function printer(options: ResolvedOptions): (record: Uint8Array, schema: Schema) => Printed {
  const reader = new MessagePackReader(new Uint8Array(0));
  reader.keepScratch();
  function print(record: Uint8Array, names: Names): string {
    reader.open(record);
    reader.depth = 0;
    try {
      return printJson(reader, options, names, 'people');
    } finally {
      reader.close();
    }
  }
  return (record, schema) => {
    const values = new UntypedValues(reader, schema);
    // With `behind`, a typeless value that JSON would change gets its type, and a key that JSON would change is refused.
    const text = attempt(() => print(record, { schema, behind, observe: values.observe }));
    return { text: text ?? print(record, { schema }), mayChange: text === undefined || values.isAnyChanged };
  };
}

const CHANGES =
  'has a value that pack may take back changed, such as a date, bytes, NaN or a key with no declared type. ' +
  'To keep such values, dump with --module and --exact';

/** Makes the lines, and warns of the first record that its line may not give back. */
function liner(): (record: number, print: () => Printed) => string {
  let hasWarned = false;
  return (record, print) => {
    try {
      const { text, mayChange } = print();
      if (mayChange && !hasWarned) warn(`warning: record ${record} ${CHANGES}`);
      hasWarned ||= mayChange;
      return `${printable(text)}\n`;
    } catch (error) {
      throw inRecord(error, record);
    }
  };
}

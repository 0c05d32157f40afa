import { Command, InvalidArgumentError } from 'commander';
import { MessagePackError } from '../../core/errors';
import type { TypeRef } from '../../core/model/types';
import { attempt, isPlainObject } from '../../core/values';
import { encodeArchive } from '../archive/encode';
import type { WriteArchiveOptions } from '../archive/options';
import type { ArchiveSource } from '../archive/source';
import { deserialize, fromJson, type MessagePackSerializer } from '../index';
import type { JsonValue } from '../json/split';
import { snapshotSchema } from '../schema/check';
import { definitionOf, nonNil, rootOf } from '../schema/schema';
import { conversionOf, type ConversionOptions, withConversionOptions } from './conversion';
import { describeFailure, warn } from './failure';
import { withInput } from './input';
import { recordReader, spellingOption } from './json/records';
import type { Spelling } from './json/respell';
import { jsonValues, placeOf } from './json/values';
import { blockSizeOption, compressionOption } from './options';
import { writeOutput } from './output';
import { warnOfHooks } from './reading';

interface PackOptions extends ConversionOptions, Pick<WriteArchiveOptions, 'compression' | 'blockSize' | 'metadata'> {
  readonly array?: boolean;
  readonly validate: boolean;
  readonly spelling: Spelling;
}

export function packCommand(): Command {
  return withConversionOptions(new Command('pack'))
    .description('make an archive from JSON Lines or a JSON array, such as dump prints')
    .option('--array', 'the input is one array of all the records (default: if it cannot be a record itself)')
    .option('--no-validate', "store records that break their class's rules")
    .option('--metadata <json>', 'an object to keep in the header', parseMetadata)
    .addOption(spellingOption())
    .addOption(compressionOption('deflate'))
    .addOption(blockSizeOption())
    .action(async (path: string | undefined, options: PackOptions, command: Command) => {
      if (options.module === undefined) command.error('pack needs --module, for the class of the records');
      const { type, serializer } = await conversionOf(options);
      warnOfHooks(type!, serializer);
      const { compression, blockSize, metadata, validate } = options;
      let last: JsonValue | undefined;
      async function* chunks(source: ArchiveSource): AsyncGenerator<Uint8Array> {
        const records = recordsIn(source, type!, serializer, options, (json) => (last = json));
        try {
          yield* encodeArchive(type!, records, { serializer, compression, blockSize, metadata, validate });
        } catch (error) {
          // An error in writing has the record's number, and the user has a file with lines.
          if (!last || !(error instanceof MessagePackError) || error.record === undefined) throw error;
          throw new Error(`${describeFailure(error)} (line ${placeOf(last).line})`, { cause: error });
        }
      }
      await withInput(path, (source) => writeOutput(options, chunks(source), { isBinary: true }));
      if (!last) warn('the input holds no records, so the archive is empty');
    });
}

async function* recordsIn(
  source: ArchiveSource,
  type: TypeRef,
  serializer: MessagePackSerializer,
  { array, spelling }: PackOptions,
  onValue: (json: JsonValue) => void,
): AsyncGenerator<unknown> {
  const read = recordReader(type, serializer, spelling);
  const isList = (afterBracket: string): boolean => array ?? cannotBeRecord(afterBracket, type, serializer);
  for await (const values of jsonValues(source, serializer.options, isList)) {
    for (const json of values) {
      onValue(json);
      yield read(json);
    }
  }
}

/** A class with int keys, or a union, may be given as the array that it is stored as, which seldom starts with an object. */
function cannotBeRecord(afterBracket: string, type: TypeRef, serializer: MessagePackSerializer): boolean {
  const schema = snapshotSchema(type, { serializer });
  const root = nonNil(rootOf(schema));
  const definition = definitionOf(schema, root);
  if (definition?.kind === 'union' && definition.untagged)
    return !definition.cases.some(({ tag }) => String(tag).includes('array'));
  if (definition?.kind === 'union' || (definition?.kind === 'object' && definition.layout === 'array'))
    return /^[{\]]/.test(afterBracket);
  if (typeof root === 'string') return !['any', 'typeless', 'raw', 'regexp', 'undeclared'].includes(root);
  return ['ref', 'record', 'map', 'typedArray'].includes(root.kind);
}

function parseMetadata(text: string): Record<string, unknown> {
  const metadata: unknown = attempt(() => deserialize(fromJson(text)));
  if (isPlainObject(metadata)) return metadata;
  throw new InvalidArgumentError('It must be a JSON object.');
}

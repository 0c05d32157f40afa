import { Command } from 'commander';
import type { ArchiveSource } from '../archive/source';
import { convertJson } from '../json/from-json';
import type { JsonValue } from '../json/split';
import { type Conversion, conversionOf, type ConversionOptions, withConversionOptions } from './conversion';
import { warn } from './failure';
import { withInput } from './input';
import { recordReader, spellingOption } from './json/records';
import type { Spelling } from './json/respell';
import { jsonValues } from './json/values';
import { inPieces, writeOutput } from './output';

export function fromJsonCommand(): Command {
  return withConversionOptions(new Command('from-json'))
    .description('convert JSON, JSON Lines or concatenated JSON to MessagePack values')
    .addOption(spellingOption().default('stored'))
    .action(async (path: string | undefined, options: ConversionOptions & { spelling: Spelling }) => {
      const conversion = await conversionOf(options);
      await withInput(path, (source) =>
        writeOutput(options, messages(source, conversion, options.spelling), { isBinary: true }),
      );
    });
}

async function* messages(
  source: ArchiveSource,
  { type, serializer }: Conversion,
  spelling: Spelling,
): AsyncGenerator<Uint8Array> {
  const read = type && recordReader(type, serializer, spelling);
  let isEmpty = true;
  function* convert(values: Iterable<JsonValue>): Generator<Uint8Array> {
    for (const json of values) {
      isEmpty = false;
      yield read ? serializer.engine.serialize(read(json), type) : convertJson(serializer, json.text, type, json.start);
    }
  }
  for await (const values of jsonValues(source, serializer.options)) yield* inPieces(convert(values));
  // No lines are valid JSON Lines, but are also what a failed export leaves.
  if (isEmpty) warn('the input holds no JSON value, so the output is empty');
}

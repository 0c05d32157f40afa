import { Command } from 'commander';
import { Cursor } from '../archive/cursor';
import type { ArchiveSource } from '../archive/source';
import { convertJson } from '../json/from-json';
import { JsonSplitter } from '../json/split';
import { ENCODING_SHOWS_IN } from '../json/text';
import { type Conversion, conversionOf, type ConversionOptions, withConversionOptions } from './conversion';
import { warn } from './failure';
import { withInput } from './input';
import { inPieces, writeOutput } from './output';

export function fromJsonCommand(): Command {
  return withConversionOptions(new Command('from-json'))
    .description('convert JSON, JSON Lines or concatenated JSON to MessagePack values')
    .action(async (path: string | undefined, options: ConversionOptions) => {
      const conversion = await conversionOf(options);
      await withInput(path, (source) => writeOutput(options, messages(source, conversion), { isBinary: true }));
    });
}

async function* messages(source: ArchiveSource, { type, serializer }: Conversion): AsyncGenerator<Uint8Array> {
  const cursor = new Cursor(source);
  const splitter = new JsonSplitter(await cursor.peek(ENCODING_SHOWS_IN), serializer.options);
  let isEmpty = true;
  function* convert(chunk: Uint8Array, isLast: boolean): Generator<Uint8Array> {
    for (const { text, start } of splitter.feed(chunk, isLast)) {
      isEmpty = false;
      yield convertJson(serializer, text, type, start);
    }
  }
  for await (const chunk of cursor.rest()) yield* inPieces(convert(chunk, false));
  yield* convert(new Uint8Array(0), true);
  // No lines are valid JSON Lines, but are also what a failed export leaves.
  if (isEmpty) warn('the input holds no JSON value, so the output is empty');
}

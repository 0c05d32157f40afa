import { Command } from 'commander';
import { hasMagic } from '../archive/frame';
import { type ArchiveSource, chunksOf } from '../archive/source';
import { packedCodeAt } from '../engine/compression';
import { toJson } from '../index';
import { openBytes, StreamInput } from '../streams/input';
import { offsetInStream } from '../streams/messages';
import { type Conversion, conversionOf, type ConversionOptions, withConversionOptions } from './conversion';
import { printable, warn } from './failure';
import { withInput } from './input';
import { inPieces, writeOutput } from './output';

export function toJsonCommand(): Command {
  return withConversionOptions(new Command('to-json'))
    .description('convert MessagePack values to JSON, one a line')
    .action(async (path: string | undefined, options: ConversionOptions) => {
      const conversion = await conversionOf(options);
      await withInput(path, (source) => writeOutput(options, lines(source, conversion)));
    });
}

async function* lines(source: ArchiveSource, { type, serializer }: Conversion): AsyncGenerator<Uint8Array> {
  const { options } = serializer;
  const input = new StreamInput(openBytes(chunksToConvert(source), undefined), options, '$');
  const { inbox } = input;

  function lineOf(message: Uint8Array): string {
    try {
      return `${printable(toJson(message, type, { serializer }))}\n`;
    } catch (error) {
      const isPacked = packedCodeAt(message, 0, message.length, options) !== undefined;
      throw offsetInStream(error, inbox.offset - message.length, isPacked);
    }
  }

  function* linesAtHand(first: Uint8Array): Generator<string> {
    for (let message: Uint8Array | undefined = first; message; message = input.tryValue()) yield lineOf(message);
  }

  while (inbox.length > 0 || (await input.pull())) {
    yield* inPieces(linesAtHand(input.tryValue() ?? (await input.awaitValue())));
  }
}

/** Almost any bytes are MessagePack values, so the two likely mistakes would pass as a stream of small numbers. */
async function* chunksToConvert(source: ArchiveSource): AsyncGenerator<Uint8Array> {
  let isFirst = true;
  for await (const chunk of chunksOf(source)) {
    if (isFirst && hasMagic(chunk)) throw new Error('this is an archive. Use classpack dump');
    if (isFirst && /^[[{]\s*["[{]/.test(new TextDecoder().decode(chunk.subarray(0, 64)))) {
      warn('the input looks like JSON already, and each character is read as a number. Did you mean from-json?');
    }
    isFirst = false;
    yield chunk;
  }
}

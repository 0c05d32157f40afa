import { createWriteStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { Writable } from 'node:stream';
import type { Command } from 'commander';
import { hasCode, ifExists } from '../integrations/node/file-system';
import { asOnlyWriter, replaceFile } from '../integrations/node/replace-file';
import { textBytes } from '../integrations/node/text-bytes';
import { CommandError, describeFailure, printable } from './failure';
import { clearProgress } from './progress';

export interface OutputOptions {
  readonly output?: string;
  readonly force?: boolean;
}

type Pieces = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

export const PIECE_LENGTH = 64 * 1024;

export function withOutputOptions(command: Command): Command {
  return command
    .option('-o, --output <file>', 'write to this file, not to standard output')
    .option('-f, --force', 'overwrite the file if it exists');
}

/** Writes to standard output, or to a file that appears only once it is whole. Give large pieces: each is one write. */
export async function writeOutput(
  { output = '-', force }: OutputOptions,
  pieces: Pieces,
  { isBinary = false } = {},
): Promise<void> {
  if (output === '-' && isBinary && process.stdout.isTTY) {
    throw new CommandError('the output is binary. Use --output, or redirect it');
  }
  let inputFailure: { error: unknown } | undefined;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    try {
      for await (const piece of pieces) yield typeof piece === 'string' ? textBytes(piece) : piece;
    } catch (error) {
      inputFailure = { error };
      throw error;
    }
  }
  try {
    if (output === '-') await send(chunks(), process.stdout);
    else await save(chunks(), output, force);
  } catch (cause) {
    if (inputFailure || cause instanceof CommandError) throw cause;
    // A reader such as `head` has seen enough.
    if (hasCode(cause, 'EPIPE')) return;
    throw new CommandError(`${output === '-' ? 'standard output' : output}: ${describeFailure(cause)}`, { cause });
  }
}

/** Joins small items into pieces that are worth a write. Those before one that fails are given too. */
export function* inPieces(items: Iterable<string | Uint8Array>): Generator<Uint8Array> {
  let parts: Uint8Array[] = [];
  let size = 0;
  try {
    for (const item of items) {
      parts.push(typeof item === 'string' ? textBytes(item) : item);
      if ((size += item.length) < PIECE_LENGTH) continue;
      const piece = Buffer.concat(parts);
      [parts, size] = [[], 0];
      yield piece;
    }
  } finally {
    if (parts.length > 0) yield Buffer.concat(parts);
  }
}

/** Prints lines for people on standard output. */
export function printLines(lines: readonly string[]): Promise<void> {
  return writeOutput({}, [lines.map((line) => `${printable(line)}\n`).join('')]);
}

/** JSON, indented, with nothing in it that a terminal would obey. */
export function prettyJson(value: unknown): string {
  return `${JSON.stringify(value, undefined, 2).split('\n').map(printable).join('\n')}\n`;
}

async function save(chunks: AsyncIterable<Uint8Array>, path: string, force = false): Promise<void> {
  const existing = await ifExists(stat(path));
  if (existing?.isCharacterDevice() || existing?.isFIFO()) {
    const stream = createWriteStream(path);
    return send(chunks, stream).finally(() => stream.destroy());
  }
  await asOnlyWriter(path, (target) => {
    if (target.existing && !force) throw new CommandError(`${path} exists. To overwrite it, add --force`);
    return replaceFile(target, chunks);
  });
}

async function send(chunks: AsyncIterable<Uint8Array>, stream: Writable & { isTTY?: boolean }): Promise<void> {
  // The callback of each write has the error too.
  stream.on('error', () => {});
  for await (const chunk of chunks) {
    if (stream.isTTY) clearProgress();
    await new Promise<void>((resolve, reject) => stream.write(chunk, (error) => (error ? reject(error) : resolve())));
  }
}

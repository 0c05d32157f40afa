// Arguments and options that several commands share.
import { Argument, InvalidArgumentError, Option } from 'commander';
import type { ArchiveOptions } from '../archive/options';
import { MessagePackSerializer } from '../index';

export interface LimitOptions {
  readonly maxBytes?: number | undefined;
}

export function archiveArgument(): Argument {
  return new Argument('[archive]', 'the archive; standard input if it is - or left out');
}

export function maxBytesOption(): Option {
  const description = 'the most bytes that one value or block may unpack to (default: 256 MiB)';
  return new Option('--max-bytes <count>', description).argParser(parseCount);
}

export function compressionOption(byDefault: string): Option {
  const description = `how blocks are packed (default: ${byDefault})`;
  return new Option('--compression <codec>', description).choices(['deflate', 'zstd', 'lz4', 'none']);
}

export function blockSizeOption(): Option {
  return new Option('--block-size <bytes>', 'the most bytes of records in a block').argParser(parseCount);
}

export function limitedBy({ maxBytes }: LimitOptions): ArchiveOptions & { serializer: MessagePackSerializer } {
  return { serializer: new MessagePackSerializer({ maxBytes }) };
}

export function parseCount(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 0 up.');
}

/** `1 record`, `1,200 records`. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

// What to-json and from-json share.
import { type Command, Option } from 'commander';
import type { TypeRef } from '../../core/model/types';
import { MessagePackSerializer } from '../index';
import { loadClasses } from './classes';
import { CommandError } from './failure';
import { type LimitOptions, maxBytesOption, parseCount } from './options';
import { type OutputOptions, withOutputOptions } from './output';

export interface ConversionOptions extends OutputOptions, LimitOptions {
  readonly module?: string;
  readonly type?: string;
  readonly maxDepth?: number;
}

export interface Conversion {
  readonly type: TypeRef | undefined;
  readonly serializer: MessagePackSerializer;
}

export function withConversionOptions(command: Command): Command {
  return withOutputOptions(command)
    .argument('[file]', 'the input; standard input if it is - or left out')
    .option('-m, --module <module>', 'a module that exports the class of the values')
    .option('-t, --type <export>', 'which of its exports that is, if it has several')
    .addOption(maxBytesOption())
    .addOption(new Option('--max-depth <count>', 'the deepest nesting (default: 500)').argParser(parseCount))
    .hook('preAction', () => {
      const { module, type } = command.opts<ConversionOptions>();
      if (type !== undefined && module === undefined) command.error('--type names an export, so it needs --module');
    });
}

export async function conversionOf({ module, type, maxBytes, maxDepth }: ConversionOptions): Promise<Conversion> {
  const loaded = module === undefined ? undefined : await loadClasses(module, type ? { type: [type] } : {});
  const names = Object.keys(loaded?.types ?? {});
  if (names.length > 1) throw new CommandError(`${module} exports ${names.join(', ')}. Pick one with --type`);
  const serializer = loaded?.serializer ?? new MessagePackSerializer();
  return {
    type: loaded?.types[names[0]!],
    serializer: serializer.with({
      maxBytes: maxBytes ?? serializer.options.maxBytes,
      maxDepth: maxDepth ?? serializer.options.maxDepth,
    }),
  };
}

import { basename } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { resolveType } from '../../../core/model/resolve-type';
import type { ResolvedOptions } from '../../../core/model/options';
import { attempt, isObject } from '../../../core/values';
import { serializerOf } from '../../serializer/serializer-option';
import { type ClassOptions, importModule, loadClasses, typeOption } from '../classes';
import { CommandError, printable, warn } from '../failure';
import { counted } from '../options';
import { type OutputOptions, withOutputOptions, writeOutput } from '../output';
import { SUPPORT } from './support';
import { Translator } from './translator';

interface Options extends OutputOptions, ClassOptions {
  readonly namespace: string;
}

const USINGS = [
  'System',
  'System.Buffers',
  'System.Buffers.Binary',
  'System.Collections.Generic',
  'System.Numerics',
  'System.Runtime.Serialization',
  'MessagePack',
  'MessagePack.Formatters',
];

const FOREIGN_OPTIONS: Partial<Record<keyof ResolvedOptions, string>> = {
  preserveReferences: 'MessagePack-CSharp has no references',
  omitDefaults: 'C# would not know the values that are left out',
  oldSpec: 'C# would take bytes for text',
};

export function toCSharpCommand(): Command {
  return withOutputOptions(new Command('to-csharp'))
    .description("write C# types that MessagePack-CSharp stores in the bytes of a module's classes")
    .argument('<module>', 'a JavaScript module that exports classes')
    .addOption(typeOption("take this export, not all of the module's decorated classes"))
    .option('-n, --namespace <name>', 'the namespace of the types', parseNamespace, 'Models')
    .action(async (path: string, options: Options) => writeOutput(options, [await translate(path, options)]));
}

async function translate(path: string, options: Options): Promise<string> {
  const classes = await loadClasses(path, options);
  // These two wrap formatters, and change no byte.
  const serializer = serializerOf(classes).with({ strict: false, internStrings: false });
  const { linker, roots } = serializer.engine;
  const file = new Translator(linker, exportNames(await importModule(path)), options.namespace);
  for (const [option, reason] of Object.entries(FOREIGN_OPTIONS)) {
    if (serializer.options[option as keyof ResolvedOptions])
      file.problems.push(`serializer: ${reason}. Turn ${option} off`);
  }
  const remarks = Object.entries(classes.types).flatMap(([name, type]) => {
    const found = file.nested(linker.getFormatter(roots.ofType(type).type), { path: name, name }).name;
    return found === name ? [] : `${name} is ${found}.`;
  });
  if (file.problems.length > 0) {
    file.problems.forEach(warn);
    throw new CommandError(`nothing was written: ${counted(file.problems.length, 'thing')} had no C# form`);
  }
  file.notes.forEach(warn);
  if (serializer.options.compression !== 'none') remarks.push('The data may be packed: use options.WithCompression.');

  const types = file.declarations.map((declaration) => declaration.print().join('\n'));
  const code = types.join('\n');
  const support = Object.entries(SUPPORT).flatMap(([name, source]) =>
    new RegExp(`\\b${name}\\b`).test(code + remarks.join()) ? source : [],
  );
  const header = [`Written by classpack to-csharp from ${basename(path)}, for MessagePack-CSharp.`, ...remarks];
  return `${[
    [...header.map((line) => `// ${printable(line)}`), '#nullable enable'].join('\n'),
    USINGS.map((name) => `using ${name};`).join('\n'),
    `namespace ${options.namespace};`,
    ...types,
    ...support,
  ].join('\n\n')}\n`;
}

/** An enum or a descriptor has no name but that of its export. */
function exportNames(exported: Record<string, unknown>): Map<unknown, string> {
  const entries = Object.entries(exported).flatMap(([name, value]): [unknown, string][] => {
    const type = isObject(value) && 'kind' in value ? attempt(() => resolveType(value)) : undefined;
    return [[type ?? value, name]];
  });
  return new Map(entries.reverse());
}

function parseNamespace(text: string): string {
  if (/^[A-Za-z_]\w*(\.[A-Za-z_]\w*)*$/.test(text)) return text;
  throw new InvalidArgumentError('It must be names with dots between them, such as Shop.Models.');
}

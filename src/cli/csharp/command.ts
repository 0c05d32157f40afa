import { Command, InvalidArgumentError, Option } from 'commander';
import { repeated } from '../classes';
import { CommandError, warn } from '../failure';
import { keepCurrent } from '../kept-file';
import { counted } from '../options';
import type { OutputOptions } from '../output';
import type { GenerateOptions } from './generate';
import { LIBRARIES } from './model/context';

type Options = GenerateOptions & OutputOptions & { readonly check?: boolean };

const NATIVE_NAMES = ['Guid', 'Decimal', 'DateTime'];

export function fromCSharpCommand(): Command {
  return new Command('from-csharp')
    .description('generate TypeScript classes from C# models and SignalR hubs')
    .argument('<sources...>', '.cs files, and folders that hold them')
    .option('-o, --output <file>', 'write to this file, not to standard output')
    .option('-f, --force', 'overwrite the file even if this command did not write it')
    .option('--check', 'write nothing, and fail if the file is out of date')
    .option('--map <file>', 'JSON that says what to use for your own formatters, and for types from other packages')
    .option('--type <name>', 'take only this type and those that it uses; may end in *, and may be repeated', repeated)
    .option(
      '--include <name>',
      'take this type too, though it has no attributes; may end in *, and may be repeated',
      repeated,
    )
    .optionsGroup('How the C# program is set up:')
    .addOption(new Option('--library <name>', 'the serializer that it uses').choices(LIBRARIES))
    .option('--define <symbols>', 'symbols that are defined for #if', listed)
    .option('--undefine <symbols>', 'symbols that are not', listed)
    .option('--native <types>', `it has the native resolver for these: any of ${NATIVE_NAMES.join(', ')}`, nativeTypes)
    .option('--allow-private', 'its resolver is an AllowPrivate one')
    .option('--no-allow-private', 'it is not, so members that are not public are left out')
    .option('--typeless <assembly>', 'its resolver is typeless, and the models are in this assembly')
    .option('--camel-case-keys', "it sets Nerdbank's naming policy to camelCase")
    .optionsGroup('More comfortable types:')
    .option('--trust-nullable', 'allow null only where the C# type has a ?')
    .option('--dates', 'make a DateTime a Date, which drops what is below a millisecond')
    .option('--long-as-number', 'make a long a number, and refuse one beyond 2^53')
    .option('--closed-enums', 'refuse an enum value that has no member')
    .option('--keep-names', "keep the members' C# names, and do not start them in lower case")
    .action(run);
}

async function run(paths: string[], options: Options, command: Command): Promise<void> {
  const { output = '-', check } = options;
  if (check && output === '-') command.error('--check needs --output, which names the file to check');
  // The other commands should not wait for the generator to load.
  const { generate, HEADER } = await import('./generate.js');
  const { text, errors, warnings } = await generate(paths, options);
  [...warnings, ...errors].forEach((line) => warn(line));
  if (errors.length > 0)
    throw new CommandError(`${counted(errors.length, 'error')}, so nothing was ${check ? 'checked' : 'written'}`);

  await keepCurrent(output, text, HEADER, options);
}

/** Takes a list as a project file has it, or the option several times. */
function listed(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(/[,;\s]+/).filter(Boolean)];
}

function nativeTypes(text: string, earlier: string[] = []): string[] {
  return listed(text, earlier).map((given) => {
    const name = NATIVE_NAMES.find((each) => each.toLowerCase() === given.toLowerCase());
    if (name) return name;
    throw new InvalidArgumentError(`It takes ${NATIVE_NAMES.join(', ')}.`);
  });
}

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Command, InvalidArgumentError, Option } from 'commander';
import { sourceOf } from '../../../core/function-source';
import { resolveType } from '../../../core/model/resolve-type';
import type { TypeRef } from '../../../core/model/types';
import { attempt, isObject } from '../../../core/values';
import { serializerOptionsIn } from '../../runtime/codecs';
import { isStoredClass } from '../../runtime/stages';
import { importModule, isModule } from '../classes';
import { blamingFile, CommandError } from '../failure';
import { keepCurrent, type KeptOptions } from '../kept-file';
import { HEADER, printFiles } from './print-module';
import { survey } from './survey';

interface Options extends KeptOptions {
  readonly output: string;
  readonly watch?: boolean;
}

export function generateCommand(): Command {
  return new Command('generate')
    .description("write a module that serializes a module's classes at full speed, with no eval")
    .argument('<module>', 'a JavaScript or TypeScript module that exports classes')
    .requiredOption('-o, --output <file>', 'the module to write: a .mjs, .cjs, .js, .ts or .mts file', parseOutput)
    .option('-f, --force', 'overwrite a file that this command did not write')
    .option('--check', 'write nothing, and fail if the output is out of date')
    .addOption(new Option('--watch', 'write it again whenever the classes change').conflicts('check'))
    .action((path: string, options: Options) => (options.watch ? watch(path, options) : generate(path, options)));
}

async function generate(path: string, options: Options): Promise<void> {
  if (!isModule(path)) throw new CommandError(`${path}: expected a .js, .cjs, .mjs or .ts module that exports classes`);
  const exported = await blamingFile(path, () => importModule(path));
  const given = serializerOptionsIn(exported);
  const values = Object.keys(exported)
    .sort()
    .map((name) => exported[name] as TypeRef);
  const types = values.filter((value) => isStoredClass(value) || isDescriptor(value));
  // A serializer's own resolver may handle classes that have no decorator.
  const candidates = given
    ? values.filter((value) => typeof value === 'function' && sourceOf(value).startsWith('class'))
    : [];
  if (types.length + candidates.length === 0)
    throw new CommandError(`${path} exports no class with classpack's decorators`);
  const files = printFiles(path, options.output, survey(types, candidates, given), given !== undefined);
  for (const [file, text] of files) await keepCurrent(file, text, HEADER, options);
}

function isDescriptor(value: unknown): boolean {
  return isObject(value) && 'kind' in value && attempt(() => resolveType(value)) !== undefined;
}

/** A module cannot be loaded anew. The runtime's own watch mode starts a new process, and knows every file that it read. */
async function watch(path: string, { output, force }: Options): Promise<void> {
  const command = [process.argv[1]!, 'generate', path, '--output', output, ...(force ? ['--force'] : [])];
  const child = spawn(process.execPath, ['--watch', '--watch-preserve-output', ...command], { stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill(signal));
  await once(child, 'close');
}

function parseOutput(path: string): string {
  if (/\.([cm]?js|m?ts)$/.test(path)) return path;
  throw new InvalidArgumentError('It must end in .mjs, .cjs, .js, .ts or .mts.');
}

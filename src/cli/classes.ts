// Loads the user's own module, the one place where the command runs code that is not its own.
import { realpath } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { Option } from 'commander';
import { isDeclared } from '../../core/model/declarations';
import type { TypeRef } from '../../core/model/types';
import { isObject, isPlainObject } from '../../core/values';
import type { MessagePackSerializer } from '../index';
import { blamingFile, CommandError, describeFailure } from './failure';
import { importTypeScript, isTypeScript } from './typescript';

export interface ClassOptions {
  /** Names of exports. */
  readonly type?: string[];
}

export interface Classes {
  readonly types: Record<string, TypeRef>;
  /** The module's export of that name. */
  readonly serializer: MessagePackSerializer | undefined;
}

export function typeOption(description: string): Option {
  return new Option('-t, --type <export>', `${description}; may be repeated`).argParser(repeated);
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function isModule(path: string): boolean {
  return /\.[cm]?[jt]s$/.test(path);
}

/** The exports that `--type` names, or else every decorated class. */
export function loadClasses(path: string, { type: names }: ClassOptions): Promise<Classes> {
  return blamingFile(path, async () => {
    if (!isModule(path))
      throw new CommandError(`${path}: expected a .js, .cjs, .mjs or .ts module that exports classes`);
    const exported = await importModule(path);
    const chosen = names ?? Object.keys(exported).filter((name) => isDeclared(exported[name]));
    const absent = chosen.find((name) => !Object.hasOwn(exported, name));
    if (absent !== undefined) throw new CommandError(`${path} has no export named ${absent}`);
    if (chosen.length === 0) throw new CommandError(`${path} exports no class with classpack's decorators`);
    const { serializer } = exported;
    return {
      types: Object.fromEntries([...chosen].sort().map((name) => [name, exported[name] as TypeRef])),
      serializer:
        isObject(serializer) && 'deserializeMany' in serializer ? (serializer as MessagePackSerializer) : undefined,
    };
  });
}

/** A default export counts under its class's name. That of a CommonJS module is all of its exports. */
export async function importModule(path: string): Promise<Record<string, unknown>> {
  const file = await realpath(path);
  try {
    const loading = isTypeScript(file) ? importTypeScript(file) : import(pathToFileURL(file).href);
    const namespace = (await loading) as Record<string, unknown>;
    const inner = isPlainObject(namespace.default) ? namespace.default : {};
    const { default: main, 'module.exports': _, ...named } = { ...namespace, ...inner };
    return typeof main === 'function' ? { [main.name]: main, ...named } : named;
  } catch (cause) {
    throw new CommandError(`${path} could not be loaded: ${describeFailure(cause)}`, { cause });
  }
}

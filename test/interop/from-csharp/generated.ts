// Runs the built command on the C# project's models, and loads what it prints.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import * as classpack from 'classpack';
import * as dotnet from 'classpack/dotnet';
import * as signalr from 'classpack/signalr';
import ts from 'typescript';
import { root } from '../../support/programs';

export const PROJECT = join(root, 'test/interop/csharp');

/** `sources` are relative to the C# project. */
export function generate(sources: string[], ...options: string[]): string {
  const args = [join(root, 'dist/node/cli.js'), 'from-csharp', ...sources, ...options];
  return execFileSync(process.execPath, args, { cwd: PROJECT, encoding: 'utf8', stdio: 'pipe' });
}

/** Language/ has many ways to declare a model. */
export const generateLanguage = (others: string[] = [], ...options: string[]) =>
  generate(['Language', ...others], '--undefine=NOT_LOCAL', ...options);

export function toCommonJs(source: string, options: ts.CompilerOptions = {}): string {
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS, strict: true, ...options };
  return ts.transpileModule(source, { compilerOptions }).outputText;
}

export function load(source: string, options: ts.CompilerOptions = {}, modules: object = {}): Record<string, any> {
  const known = { classpack, 'classpack/dotnet': dotnet, 'classpack/signalr': signalr, ...modules };
  const exported = {};
  new Function('exports', 'require', toCommonJs(source, options))(exported, (name: string) => known[name]);
  return exported;
}

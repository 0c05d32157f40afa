// Runs a TypeScript module with the project's own tsx, in this process, so that it shares the command's classpack.
import { existsSync, readFileSync } from 'node:fs';
import * as nodeModule from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as TypeScript from 'typescript';
import { attempt } from '../../core/values';
import { warn } from './failure';

type Compiler = typeof TypeScript;

interface Project {
  readonly path: string;
  readonly config: TypeScript.ParsedCommandLine;
}

/** Gives an ES module the code that was compiled for it, in place of its source. */
const LOADER = `let compiled;
export const initialize = (data) => { compiled = data; };
export async function load(url, context, next) {
  const loaded = await next(url, context);
  const source = /^module/.test(loaded.format) && compiled.get(url.split('?')[0]);
  return source ? { ...loaded, source } : loaded;
}`;

export function isTypeScript(path: string): boolean {
  return /\.[cm]?ts$/.test(path);
}

/** Gives what `import()` would. `file` is a real path. */
export async function importTypeScript(file: string): Promise<unknown> {
  const url = pathToFileURL(file).href;
  const load = nodeModule.createRequire(file);
  // A loader that the user has set up stays in charge. Those of Bun and Deno are built in.
  if (load.extensions['.ts'] || process.versions.deno) return import(url);
  const tsx = requirerOf('tsx', file)?.resolve('tsx');
  if (!tsx) {
    return import(url).catch((cause: Error) => {
      throw new Error(`${cause.message}. For TypeScript, run npm install --save-dev tsx, or compile it`, { cause });
    });
  }

  const compiled = compileIfNeeded(file);
  if (compiled) {
    const data = new Map([...compiled.code].map(([path, code]) => [pathToFileURL(path).href, code]));
    nodeModule.register(`data:text/javascript,${encodeURIComponent(LOADER)}`, { data });
  }
  await import(pathToFileURL(tsx).href);
  if (compiled) requireCompiled(load, compiled);
  return isEsModule(file) ? import(url) : { default: { ...(load(file) as object) } };
}

interface Compiled {
  readonly ts: Compiler;
  /** As ES modules, by the path of the source. */
  readonly code: ReadonlyMap<string, string>;
}

/**
 * Points tsx at the module's tsconfig, since it would take that of the working folder. It emits no decorator metadata,
 * and ignores the settings for a file that the tsconfig does not include. In those cases the project's compiler runs.
 */
function compileIfNeeded(file: string): Compiled | undefined {
  const nearest = process.env.TSX_TSCONFIG_PATH ?? findAbove(file, 'tsconfig.json');
  if (nearest === undefined) return undefined;
  const ts = requirerOf('typescript', file)?.('typescript') as Compiler | undefined;
  const project = ts?.createProgram && (projectOf(ts, resolve(nearest), file) ?? parse(ts, resolve(nearest)));
  process.env.TSX_TSCONFIG_PATH = project?.path ?? nearest;
  if (!ts || !project) {
    if (/^[^/\n]*"emitDecoratorMetadata"\s*:\s*true/m.test(readFileSync(nearest, 'utf8')))
      warn('emitDecoratorMetadata needs the package typescript, before 7. If members rely on it, compile the module');
    return undefined;
  }
  if (includes(project, file) && !project.config.options.emitDecoratorMetadata) return undefined;
  return { ts, code: compile(ts, file, project.config.options) };
}

/** A tsconfig may only list others, as those of Vite and Nx do. */
function projectOf(ts: Compiler, path: string, file: string, seen = new Set<string>()): Project | undefined {
  const project = seen.has(path) ? undefined : parse(ts, path);
  seen.add(path);
  if (!project || includes(project, file)) return project;
  return project.config.projectReferences
    ?.map((reference) => projectOf(ts, ts.resolveProjectReferencePath(reference), file, seen))
    .find(Boolean);
}

function parse(ts: Compiler, path: string): Project | undefined {
  const config = ts.getParsedCommandLineOfConfigFile(path, {}, { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} });
  return config && { path, config };
}

function includes({ config }: Project, file: string): boolean {
  return config.fileNames.some((name) => resolve(name) === file);
}

function compile(ts: Compiler, file: string, options: TypeScript.CompilerOptions): Map<string, string> {
  const code = new Map<string, string>();
  const program = ts.createProgram([file], {
    ...options,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    // A later target would leave standard decorators in the code.
    ...(options.target! > ts.ScriptTarget.ES2022 && { target: ts.ScriptTarget.ES2022 }),
    noEmit: false,
    noEmitOnError: false,
    emitDeclarationOnly: false,
    rewriteRelativeImportExtensions: false,
    composite: false,
    declaration: false,
    sourceMap: false,
    allowJs: false,
  });
  program.emit(undefined, (name, text, _mark, _onError, sources) => {
    if (/js$/.test(name) && sources?.[0]) code.set(resolve(sources[0].fileName), text);
  });
  return code;
}

function requireCompiled({ extensions }: NodeJS.Require, { ts, code }: Compiled): void {
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022, esModuleInterop: true };
  for (const extension of ['.ts', '.cts']) {
    const byTsx = extensions[extension] ?? extensions['.js'];
    extensions[extension] = (module, path): unknown => {
      if (!code.has(path)) return byTsx(module, path);
      const { outputText } = ts.transpileModule(code.get(path)!, { compilerOptions });
      return (module as unknown as { _compile(code: string, path: string): unknown })._compile(outputText, path);
    };
  }
}

/** The `require` that finds a package: that of the module, or else of the working folder. */
function requirerOf(name: string, file: string): NodeJS.Require | undefined {
  const requirers = [file, resolve('package.json')].map((from) => nodeModule.createRequire(from));
  return requirers.find((each) => attempt(() => each.resolve(name)));
}

function isEsModule(file: string): boolean {
  return file.endsWith('.ts') ? isInEsPackage(file) : file.endsWith('.mts');
}

/** Whether the nearest package.json has the type `module`. The path must be absolute. */
export function isInEsPackage(file: string): boolean {
  const manifest = findAbove(file, 'package.json');
  return manifest !== undefined && /"type"\s*:\s*"module"/.test(readFileSync(manifest, 'utf8'));
}

function findAbove(path: string, name: string): string | undefined {
  const folder = dirname(path);
  if (folder === path) return undefined;
  return existsSync(join(folder, name)) ? join(folder, name) : findAbove(folder, name);
}

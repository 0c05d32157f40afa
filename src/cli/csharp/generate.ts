// From C# files to a TypeScript module: read/ parses, model/ applies the rules of C# and its libraries, write/ prints.
import { CommandError } from '../failure';
import { Constants } from './model/constants';
import type { Context, Settings } from './model/context';
import { isLibraryType } from './model/library-types';
import { Mapping } from './model/mapping';
import { type CsType, Program, showType } from './model/program';
import { hubBaseOf, isOpen, modelsOf, typesNamed } from './model/roots';
import { readFile, readTypeName } from './read/declarations';
import { loadParser } from './read/parser';
import { readSources, readText, type Source } from './read/sources';
import { attributeOf, type Condition, type Place, SourceError, type SourceFile } from './read/syntax';
import { Classes } from './write/classes';
import { Entities } from './write/entities';
import { enumDeclaration } from './write/enums';
import { hubDeclaration } from './write/hubs';
import { Ports } from './write/ports';
import { printModule } from './write/print';

export { HEADER } from './write/print';

export interface GenerateOptions extends Settings {
  readonly map?: string;
  readonly type?: readonly string[];
  readonly include?: readonly string[];
  readonly define?: readonly string[];
  readonly undefine?: readonly string[];
}

export interface Generated {
  /** Empty if there are errors. */
  readonly text: string;
  /** Each starts with its file and line. */
  readonly errors: readonly string[];
  readonly warnings: readonly string[];
}

export async function generate(paths: readonly string[], options: GenerateOptions): Promise<Generated> {
  const [errors, warnings] = [new Set<string>(), new Set<string>()];
  const fail = (place: Place, message: string): void => void errors.add(located(place, message));
  const warn = (place: Place, message: string): void => void warnings.add(located(place, `warning: ${message}`));
  const attempt: Context['attempt'] = (work) => {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      return void fail(error.place, error.message);
    }
  };
  const result = (text = ''): Generated => ({ text, errors: [...errors], warnings: [...warnings] });

  const sources = await readSources(paths);
  const parse = await loadParser();
  const { define = [], undefine = [], map = '' } = options;
  const symbols = new Map([...define, ...undefine].map((symbol) => [symbol, define.includes(symbol)]));
  const files = sources.flatMap(({ path, text }) => attempt(() => readFile(parse, path, text, symbols)) ?? []);
  const json = map ? parseJson(await readText(map), map) : {};
  const mapping = attempt(() => new Mapping(json, map, (text) => readTypeName(parse, text, map)));
  if (!mapping) return result();

  const program = new Program(files, isLibraryType);
  const settings = { ...options, library: options.library ?? evidentLibrary(sources, program) };
  const context = { program, constants: new Constants(program), mapping, settings, warn, attempt };
  const named = (names: readonly string[] = []): CsType[] =>
    names.flatMap((name) => attempt(() => typesNamed(name, readTypeName(parse, name, ''), context)) ?? []);
  const namedFiles = new Set(sources.filter(({ isNamed }) => isNamed).map(({ path }) => path));
  const roots = [...(options.type ? named(options.type) : modelsOf(context, namedFiles)), ...named(options.include)];

  const entities = declareAll(roots, context);
  const used = entities.all.flatMap(({ type }) => program.supertypesOf(type)).flatMap((type) => type.declaration ?? []);
  const doubtful: Pick<SourceFile, 'faults' | 'conditions'>[] = [...(options.type ? [] : files), ...used];
  for (const { place, message } of doubtful.flatMap(({ faults }) => faults)) fail(place, message);
  warnOfConditions(
    doubtful.flatMap(({ conditions }) => conditions),
    context,
  );
  if (errors.size === 0 && entities.all.length === 0) {
    fail({ file: '', line: 0 }, "found no class to generate. To take those without attributes, add --include '*'");
  }
  return result(errors.size === 0 ? printModule(entities.all) : '');
}

/** Declares the roots, and all that they reach. */
function declareAll(roots: readonly CsType[], context: Context): Entities {
  const entities = new Entities(context);
  const ports = new Ports(context, entities);
  const classes = new Classes(context, entities, ports);
  for (const root of roots.filter((type) => !isOpen(type))) {
    context.attempt(() => (ports.isDeclared(root) ? entities.of(root) : ports.bare(root, root.declaration!.site)));
  }
  for (const entity of entities.all) {
    const { type } = entity;
    const hubBase = hubBaseOf(type, context);
    const declare = (): string => {
      if (hubBase) return hubDeclaration(type, hubBase, entities.refer(type), context, ports);
      return type.declaration!.kind === 'enum' ? enumDeclaration(type, context, entities) : classes.declare(entity);
    };
    entity.code = context.attempt(declare) ?? '';
  }
  for (const root of roots.filter(
    (type) => isOpen(type) && !entities.all.some((entity) => entity.type.id === type.id),
  )) {
    const { site, name } = root.declaration!;
    const example = `${name}<${root.args.map(() => 'int').join(', ')}>`;
    context.warn(
      site,
      `nothing gives ${showType(root)} its arguments, so it is left out. To get it, add --include '${example}' or the like`,
    );
  }
  return entities;
}

function warnOfConditions(conditions: readonly Condition[], context: Context): void {
  for (const condition of conditions.filter(
    ({ symbol }, at) => conditions.findIndex((each) => each.symbol === symbol) === at,
  )) {
    const { symbol } = condition;
    context.warn(condition, `${symbol} is taken as not defined. Add --define ${symbol} or --undefine ${symbol}`);
  }
}

function evidentLibrary(sources: readonly Source[], { declarations }: Program): Settings['library'] {
  const usesNerdbank = sources.some(({ text }) => /\busing\s+(Nerdbank\.MessagePack|PolyType)\s*;/.test(text));
  const usesOther = [...declarations.values()].some((each) => attributeOf(each, 'MessagePackObject', 'Union'));
  return usesNerdbank && !usesOther ? 'nerdbank' : undefined;
}

function located({ file, line }: Place, message: string): string {
  return `${file}${line > 0 ? `:${line}` : ''}${file && ': '}${message}`;
}

function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new CommandError(`${file}: this is not JSON: ${(cause as Error).message}`, { cause });
  }
}

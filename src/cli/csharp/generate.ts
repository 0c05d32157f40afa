// From C# files to a TypeScript module: read/ parses, model/ applies the rules of C# and its libraries, write/ prints.
import { CommandError } from '../failure';
import { Constants } from './model/constants';
import type { Context, Settings } from './model/context';
import { isLibraryType } from './model/library-types';
import { Mapping } from './model/mapping';
import { type CsType, Program, showType } from './model/program';
import { hubBaseOf, isOpen, modelsOf, typesNamed } from './model/roots';
import { readFile, readTypeName } from './read/declarations';
import { loadParser, type Parse } from './read/parser';
import { readSources, readText, type Source } from './read/sources';
import { attributeOf, type SourceFile } from './read/syntax';
import { type Generated, Report } from './report';
import { checkSymbols, type Symbols, withDefined } from './symbols';
import { Classes } from './write/classes';
import { Entities, type Entity } from './write/entities';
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

interface Job {
  readonly sources: readonly Source[];
  readonly parse: Parse;
  readonly mapping: Mapping;
  readonly options: GenerateOptions;
}

export async function generate(paths: readonly string[], options: GenerateOptions): Promise<Generated> {
  const sources = await readSources(paths);
  const parse = await loadParser();
  const { define = [], undefine = [], map = '' } = options;
  const json = map ? parseJson(await readText(map), map) : {};
  const given = new Map([...define, ...undefine].map((symbol) => [symbol, define.includes(symbol)]));
  const report = new Report();
  const mapping = report.attempt(() => new Mapping(json, map, (text) => readTypeName(parse, text, map)));
  if (!mapping) return report.result();

  const read = ({ path, text }: Source, symbols: Symbols, to: Report): SourceFile | undefined =>
    to.attempt(() => readFile(parse, path, text, symbols));
  const files = sources.map((source) => read(source, given, report));
  const job = { sources, parse, mapping, options };
  const entities = translate(files, job, report);
  checkSymbols(sources, given, entities, report, (defined) => {
    const [symbols, unheard] = [withDefined(given, defined), new Report()];
    const reread = sources.map((source, at) =>
      defined.some((symbol) => source.text.includes(symbol)) ? read(source, symbols, unheard) : files[at],
    );
    return translate(reread, job, unheard);
  });
  if (!report.hasErrors && entities.length === 0) {
    const message = "found no class to generate. To take those without attributes, add --include '*'";
    report.fail({ file: '', line: 0 }, message);
  }
  return report.result(report.hasErrors ? '' : printModule(entities));
}

/** A file that could not be read is undefined. */
function translate(read: readonly (SourceFile | undefined)[], job: Job, report: Report): Entity[] {
  const { sources, parse, mapping, options } = job;
  const { fail, warn, attempt } = report;
  const files = read.filter((file) => file !== undefined);
  const program = new Program(files, isLibraryType);
  const settings = { ...options, library: options.library ?? evidentLibrary(sources, program) };
  const context = { program, constants: new Constants(program), mapping, settings, fail, warn, attempt };
  const named = (names: readonly string[] = []): CsType[] =>
    names.flatMap((name) => attempt(() => typesNamed(name, readTypeName(parse, name, ''), context)) ?? []);
  const namedFiles = new Set(sources.filter(({ isNamed }) => isNamed).map(({ path }) => path));
  const roots = [...(options.type ? named(options.type) : modelsOf(context, namedFiles)), ...named(options.include)];

  const entities = declareAll(roots, context).all;
  const used = entities.flatMap(({ type }) => program.supertypesOf(type)).flatMap((type) => type.declaration ?? []);
  const faults = [...(options.type ? [] : files), ...used].flatMap((each) => each.faults);
  for (const { place, message } of faults) fail(place, message);
  return entities;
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

function evidentLibrary(sources: readonly Source[], { declarations }: Program): Settings['library'] {
  const usesNerdbank = sources.some(({ text }) => /\busing\s+(Nerdbank\.MessagePack|PolyType)\s*;/.test(text));
  const usesOther = [...declarations.values()].some((each) => attributeOf(each, 'MessagePackObject', 'Union'));
  return usesNerdbank && !usesOther ? 'nerdbank' : undefined;
}

function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new CommandError(`${file}: this is not JSON: ${(cause as Error).message}`, { cause });
  }
}

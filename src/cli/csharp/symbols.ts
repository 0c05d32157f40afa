// Only the C# build knows which symbols it defines. To learn whether one matters, the output is made both ways.
import { type CsType, identityOf, showType } from './model/program';
import { preprocess } from './read/preprocess';
import type { Source } from './read/sources';
import type { Condition } from './read/syntax';
import { Report } from './report';
import { fillMarks } from './write/code';
import type { Entity } from './write/entities';

export type Symbols = ReadonlyMap<string, boolean>;

/** Symbols whose definition changes the text of a file. */
interface Trial {
  readonly defined: readonly string[];
  /** The conditions on the line at which the last of them is asked for. */
  readonly line: readonly Condition[];
}

const MOST_SYMBOLS_AT_ONCE = 6;

export function withDefined(given: Symbols, defined: readonly string[]): Symbols {
  return new Map([...given, ...defined.map((symbol) => [symbol, true] as const)]);
}

/** A symbol that was not given is an error if it changes a type, and a warning if it only adds or removes one. */
export function checkSymbols(
  sources: readonly Source[],
  given: Symbols,
  entities: readonly Entity[],
  report: Report,
  translateWith: (defined: readonly string[]) => readonly Entity[],
): void {
  const plain = codeByType(entities);
  const trials = sources.flatMap((source) => new Report().attempt(() => trialsOf(source, given)) ?? []);
  const blamed = new Set<string>();
  for (const key of new Set(trials.map(({ defined }) => defined.join()))) {
    const alike = trials.filter(({ defined }) => defined.join() === key);
    const { defined } = alike[0]!;
    if (defined.some((symbol) => blamed.has(symbol))) continue;
    const other = codeByType(translateWith(defined));
    const changed = [...plain].find(([id, { code }]) => code !== (other.get(id)?.code ?? code));
    const found = changed ?? [...other, ...plain].find(([id]) => plain.has(id) !== other.has(id));
    if (!found) continue;

    const { type } = found[1];
    const { line } = alike.find((trial) => trial.line[0]!.file === type.declaration!.site.file) ?? alike[0]!;
    const symbols = [...new Set([...defined, ...line.map(({ symbol }) => symbol)])];
    const cure = `Add --define ${symbols.join()} or --undefine ${symbols.join()}, as the C# build has it`;
    if (changed) {
      for (const symbol of symbols) blamed.add(symbol);
      report.fail(line[0]!, `${showType(type)} depends on ${symbols.join(' and ')}. ${cure}`);
    } else {
      report.warn(line[0]!, `whether ${showType(type)} exists depends on ${symbols.join(' and ')}. ${cure}`);
    }
  }
}

/** Tries each symbol alone, and then with those beside it on its line or in the branch that it opens. */
function trialsOf({ path, text: source }: Source, given: Symbols): Trial[] {
  if (!/#\s*if/.test(source)) return [];
  const plain = preprocess(path, source, given);
  const trialOf = (earlier: readonly string[], { symbol, line }: Condition, all: readonly Condition[]): Trial => ({
    defined: [...earlier, symbol].sort(),
    line: all.filter((each) => each.line === line),
  });
  const pending = plain.conditions.map((condition) => trialOf([], condition, plain.conditions));
  const [tried, texts, trials] = [new Set<string>(), new Set([plain.text]), [] as Trial[]];
  for (const trial of pending) {
    const { defined } = trial;
    const { line } = trial.line[0]!;
    if (defined.length > MOST_SYMBOLS_AT_ONCE || tried.size === tried.add(`${line} ${defined.join()}`).size) continue;
    const { text, conditions } = preprocess(path, source, withDefined(given, defined));
    if (texts.size < texts.add(text).size) trials.push(trial);
    const isRevealed = (condition: Condition): boolean => !plain.conditions.some((old) => old.line === condition.line);
    const next = conditions.filter((condition) => condition.line === line || isRevealed(condition));
    pending.push(...next.map((condition) => trialOf(defined, condition, conditions)));
  }
  return trials;
}

/** The code names other types by their number, which differs between two runs. */
function codeByType(entities: readonly Entity[]): Map<string, { type: CsType; code: string }> {
  const entries = entities.map(({ type, code }) => {
    const named = fillMarks(code, (mark) => ('entity' in mark ? identityOf(entities[mark.entity]!.type) : mark.name));
    return [identityOf(type), { type, code: named }] as const;
  });
  return new Map(entries);
}

// C#'s preprocessor. The grammar takes an #if only around whole declarations, and C# allows it between any two lines.
import { type Condition, SourceError } from './syntax';

export interface Preprocessed {
  /** The source with its directives and inactive lines emptied, so that line numbers stay. */
  readonly text: string;
  readonly obliviousLines: ReadonlySet<number>;
  readonly conditions: readonly Condition[];
}

interface Branch {
  readonly line: number;
  isActive: boolean;
  /** No later branch of this `#if` can be taken. */
  isSettled: boolean;
}

const DIRECTIVE = /^\s*#\s*(\w*)(.*)/;
/** A line that starts with # inside one of these is no directive. Short tokens are matched only to be passed over. */
const TOKEN = /\/\/.*|\/\*[^]*?\*\/|("{3,})[^]*?\1|@\$?"(?:[^"]|"")*"|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\n/g;

export function preprocess(file: string, source: string, given: ReadonlyMap<string, boolean>): Preprocessed {
  const symbols = new Map([...given, ['true', true], ['false', false]]);
  const branches: Branch[] = [];
  const conditions: Condition[] = [];
  const obliviousLines = new Set<number>();
  const text = source.replace(/\r\n?/g, '\n');
  let [isOblivious, offset, tokensEnd] = [false, 0, 0];

  function obey(name: string, rest: string, line: number): void {
    const isActive = branches.every((branch) => branch.isActive);
    if (name === 'if') branches.push({ line, isActive: false, isSettled: !isActive });
    if (['if', 'elif', 'else', 'endif'].includes(name)) {
      const branch = name === 'endif' ? branches.pop() : branches.at(-1);
      if (!branch) throw new SourceError({ file, line }, `this #${name} has no #if`);
      if (name === 'endif') return;
      const valueOf = (symbol: string): boolean => {
        if (!symbols.has(symbol)) conditions.push({ file, line, symbol });
        return symbols.get(symbol) ?? false;
      };
      const holds = !branch.isSettled && (name === 'else' || evaluate(rest, valueOf));
      if (holds === undefined) throw new SourceError({ file, line }, `cannot read the condition ${rest}`);
      branch.isActive = holds;
      branch.isSettled ||= holds;
    } else if (isActive && (name === 'define' || name === 'undef')) {
      symbols.set(rest, name === 'define');
    } else if (isActive && name === 'nullable' && !rest.endsWith('warnings')) {
      isOblivious = rest.startsWith('disable');
    }
  }

  const lines = text.split('\n').map((content, index) => {
    const start = offset;
    offset += content.length + 1;
    const directive = start < tokensEnd ? null : DIRECTIVE.exec(content);
    if (directive) obey(directive[1]!, directive[2]!.replace(/\/\/.*/, '').trim(), index + 1);
    if (isOblivious) obliviousLines.add(index + 1);
    if (directive || branches.some((branch) => !branch.isActive)) return '';
    if (start >= tokensEnd) tokensEnd = endOfLine(text, start);
    return content;
  });
  if (branches[0]) throw new SourceError({ file, line: branches[0].line }, 'this #if has no #endif');
  return { text: lines.join('\n'), obliviousLines, conditions };
}

/** The end of the first line from here on that does not end inside a comment or a string. */
function endOfLine(text: string, start: number): number {
  TOKEN.lastIndex = start;
  for (let token = TOKEN.exec(text); token; token = TOKEN.exec(text)) if (token[0] === '\n') return TOKEN.lastIndex;
  return text.length;
}

/** Gives undefined for text that is no condition. */
function evaluate(condition: string, valueOf: (symbol: string) => boolean): boolean | undefined {
  const tokens: string[] = condition.match(/\w+|&&|\|\||[=!]=|\S/g) ?? [];
  const take = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined;
  let isValid = true;

  function operand(): boolean {
    if (take('!')) return !operand();
    if (take('(')) {
      const value = either();
      isValid &&= take(')');
      return value;
    }
    const symbol = tokens.shift() ?? '';
    isValid &&= /^\w/.test(symbol);
    return valueOf(symbol);
  }
  function comparison(): boolean {
    let value = operand();
    while (tokens[0] === '==' || tokens[0] === '!=') value = (tokens.shift() === '==') === (value === operand());
    return value;
  }
  function both(): boolean {
    let value = comparison();
    while (take('&&')) value = comparison() && value;
    return value;
  }
  function either(): boolean {
    let value = both();
    while (take('||')) value = both() || value;
    return value;
  }

  const value = either();
  return isValid && tokens.length === 0 ? value : undefined;
}

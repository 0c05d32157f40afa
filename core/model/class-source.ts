// What only a class's source shows. A minifier renames parameters and leaves properties alone, so this survives it.
import { lineageOf } from './declarations';
import type { Class } from './types';

/** Strings, comments, names and operators. A regular expression is taken for its characters. */
const TOKEN =
  /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`(?:\\[^]|[^`\\])*`|\/\/.*|\/\*[^]*?\*\/|(?:[\p{ID_Continue}$#]|\\u\w{4})+|=[=>]*|\S/gu;

const NAME = /^[\p{ID_Start}$_]/u;

class ClassSource {
  readonly tokens: string[];
  /** The number of brackets around each token. */
  readonly depths: number[];
  /** Where the constructor's parameters open, or -1. */
  readonly open: number;

  constructor(target: Class) {
    const unescaped = (token: string): string =>
      token.replace(/\\u(\w{4})/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
    const all = Function.prototype.toString.call(target).match(TOKEN) ?? [];
    const tokens = (this.tokens = all.filter((token) => !/^\/[/*]/.test(token)).map(unescaped));
    let depth = 0;
    this.depths = tokens.map((token) => ('([{'.includes(token) ? depth++ : ')]}'.includes(token) ? --depth : depth));
    this.open = tokens.findIndex(
      (token, at) =>
        token === '(' && (tokens[0] === 'function' || (tokens[at - 1] === 'constructor' && this.depths[at] === 1)),
    );
  }

  /** Where the bracket at `start` closes. */
  endOf(start: number): number {
    return this.depths.indexOf(this.depths[start]!, start + 1);
  }

  /** The places of the names in the constructor's `this.name = …`. */
  assignments(): number[] {
    const { tokens, open } = this;
    const body = this.endOf(open) + 1;
    const end = open < 0 ? 0 : this.endOf(body);
    return [...tokens.keys()].filter(
      (at) => at > body && at < end && tokens[at - 2] === 'this' && tokens[at - 1] === '.' && tokens[at + 1] === '=',
    );
  }

  /** The places of the names of class fields, also where a compiler has made them `helper(this, 'name', …)`. */
  fields(): number[] {
    const { tokens, depths } = this;
    const isNative = (at: number): boolean =>
      depths[at] === 1 && '{;}'.includes(tokens[at - 1]!) && '=;}'.includes(tokens[at + 1]!);
    const isLowered = (at: number): boolean =>
      /^["']/.test(tokens[at]!) &&
      tokens.slice(at - 3, at).join('') === '(this,' &&
      /[fF]ield$|Property$/.test(tokens[at - 4]!);
    return [...tokens.keys()].filter((at) => (tokens[0] === 'class' && isNative(at)) || isLowered(at));
  }

  startsFunction(at: number): boolean {
    const first = this.tokens[at];
    return first === 'function' || first === 'async' || this.tokens[(first === '(' ? this.endOf(at) : at) + 1] === '=>';
  }
}

/** The property that a constructor's parameter is first assigned to, if the constructor plainly does that. */
export function propertyOfParameter(target: Class, position: number): string | undefined {
  const source = new ClassSource(target);
  const { tokens, depths, open } = source;
  const close = source.endOf(open);
  const isParameter = (at: number): boolean =>
    at === open + 1 || (at > open && at < close && tokens[at - 1] === ',' && depths[at - 1] === depths[open]! + 1);
  const parameter = tokens.filter((_, at) => isParameter(at))[position];
  const found = source.assignments().find((at) => tokens[at + 2] === parameter && ';,})'.includes(tokens[at + 3]!));
  return found === undefined ? undefined : tokens[found];
}

/** What an instance would look like if its constructor were called: each field is undefined, or else a function. */
export function sketchOf(target: Class, isFieldsOnly = false): Record<string, unknown> {
  const entries = lineageOf(target).flatMap((base) => {
    const source = new ClassSource(base);
    return [...source.fields(), ...(isFieldsOnly ? [] : source.assignments())].map((at): [string, unknown] => [
      source.tokens[at]!.replace(/["']/g, ''),
      '=,'.includes(source.tokens[at + 1]!) && source.startsFunction(at + 2) ? Function : undefined,
    ]);
  });
  return Object.fromEntries(entries.filter(([name]) => NAME.test(name) && !(name in target.prototype)));
}

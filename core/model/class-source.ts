// What only a class's source shows. A minifier renames parameters and leaves properties alone, so this survives it.
import { sourceOf } from '../function-source';
import { lineageOf } from './declarations';
import type { Class } from './types';

const STRING = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`(?:\\[^]|[^`\\])*`/;
const COMMENT = /\/\/.*|\/\*[^]*?\*\//;
/** A slash starts one only where a value is due. Elsewhere it divides. */
const REGEXP = /(?<=(?:[-+(,=:[!&|?{};>]|\breturn)\s*)\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\//;
const WORD = /(?:[\p{ID_Continue}$#]|\\u\w{4})+/u;
const TOKEN = /* @__PURE__ */ new RegExp(
  [STRING, COMMENT, REGEXP, WORD, /=[=>]*|\S/].map(({ source }) => source).join('|'),
  'gu',
);

/** The words before a `(…) {` that is no function. */
const STATEMENTS = ['if', 'for', 'while', 'switch', 'catch', 'await'];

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
    const all = sourceOf(target).match(TOKEN) ?? [];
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

  /** The places in the constructor's body, without those in a function that has a `this` of its own. */
  body(): number[] {
    const { tokens, open } = this;
    const start = this.endOf(open) + 1;
    const end = open < 0 ? 0 : this.endOf(start);
    const places: number[] = [];
    for (let at = start + 1; at < end; at++) {
      const isMethod =
        tokens[at] === '(' && tokens[this.endOf(at) + 1] === '{' && !STATEMENTS.includes(tokens[at - 1]!);
      if (isMethod) at = Math.max(at, this.endOf(this.endOf(at) + 1));
      else places.push(at);
    }
    return places;
  }

  /** The places of the names in the constructor's `this.name = …`. */
  assignments(): number[] {
    const { tokens } = this;
    return this.body().filter((at) => tokens[at - 2] === 'this' && tokens[at - 1] === '.' && tokens[at + 1] === '=');
  }

  /** The places of the names of class fields, also where a compiler has made them `helper(this, 'name', …)`. */
  fields(): number[] {
    const { tokens, depths } = this;
    const isNative = (at: number): boolean =>
      tokens[0] === 'class' && depths[at] === 1 && '{;}'.includes(tokens[at - 1]!) && '=;}'.includes(tokens[at + 1]!);
    // A minifier gives the helper a short name.
    const isLowered = (at: number): boolean =>
      /^["']/.test(tokens[at]!) &&
      tokens.slice(at - 3, at).join('') === '(this,' &&
      (/[fF]ield\d*$|defineProperty\d*$/.test(tokens[at - 4]!) ||
        (tokens[at - 4]!.length <= 3 && tokens[at - 5] !== '.'));
    return [...[...tokens.keys()].filter(isNative), ...this.body().filter(isLowered)];
  }

  /** Whether the field or property whose name is at that place starts as a function. */
  holdsFunction(name: number): boolean {
    const { tokens } = this;
    if (!'=,'.includes(tokens[name + 1]!)) return false;
    // TypeScript gives `Object.defineProperty` a descriptor.
    const at = tokens[name + 3] === 'enumerable' ? tokens.indexOf('value', name + 3) + 2 : name + 2;
    const first = tokens[at];
    return first === 'function' || first === 'async' || tokens[(first === '(' ? this.endOf(at) : at) + 1] === '=>';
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
      source.holdsFunction(at) ? Function : undefined,
    ]);
  });
  return Object.fromEntries(entries.filter(([name]) => NAME.test(name) && !(name in target.prototype)));
}

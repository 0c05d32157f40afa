// A parameter decorator is told only its parameter's place. The property shows in the constructor's source, since a
// minifier renames parameters and leaves properties alone.
import type { Class } from '../core/model/types';

/** Strings, comments, names and single characters. A regular expression is taken for its characters. */
const TOKEN = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`(?:\\[^]|[^`\\])*`|\/\/.*|\/\*[^]*?\*\/|[\p{ID_Continue}$#]+|\S/gu;

/** @internal The property that a constructor's parameter is assigned to, or undefined if that is not certain. */
export function propertyOfParameter(target: Class, position: number): string | undefined {
  const source = Function.prototype.toString.call(target);
  const tokens = (source.match(TOKEN) ?? []).filter((token) => !/^\/[/*]/.test(token));
  let depth = 0;
  const depths = tokens.map((token) => ('([{'.includes(token) ? depth++ : ')]}'.includes(token) ? --depth : depth));
  const isConstructor = (token: string, at: number): boolean =>
    token === '(' && (tokens[0] === 'function' || (tokens[at - 1] === 'constructor' && depths[at] === 1));
  const open = tokens.findIndex(isConstructor);
  const endOf = (start: number): number => depths.indexOf(depths[start]!, start + 1);
  const close = endOf(open);
  const isInside = (at: number, start: number): boolean =>
    at > start && at < endOf(start) && depths[at] === depths[start]! + 1;
  const parameter = tokens.filter(
    (_, at) =>
      '(,'.includes(tokens[at - 1]!) && at < close && isInside(at, open) && (at === open + 1 || isInside(at - 1, open)),
  )[position];
  const bodyEnd = endOf(close + 1);
  const properties = tokens.filter(
    (_, at) =>
      at > close &&
      at < bodyEnd &&
      tokens[at - 2] === 'this' &&
      tokens[at - 1] === '.' &&
      tokens[at + 1] === '=' &&
      tokens[at + 2] === parameter &&
      ';,})'.includes(tokens[at + 3]!),
  );
  if (open < 0 || parameter === undefined) return undefined;
  return properties.includes(parameter) ? parameter : new Set(properties).size === 1 ? properties[0] : undefined;
}

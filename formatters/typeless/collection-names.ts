// The names of .NET's arrays and generic collections, which hold the names of their elements:
//   Shop.Cart[], Shop
//   System.Collections.Generic.Dictionary`2[[System.String, System.Private.CoreLib],[Shop.Cart, Shop]], System.Private.CoreLib
import { arrayPlan } from '../array';
import { keyedPlan } from '../keyed';
import { MAP, SET } from '../keyed-collections';
import { nullablePlan } from '../nullable';
import type { Plan } from '../plan';

/** What the names in typeless data stand for. */
export interface Vocabulary {
  /** The formatter of a name that is known as a whole. */
  named(name: string): Plan | undefined;
  /** The formatter of an array, such as `[]` or `[,]`, or of a generic type, such as ``System.Nullable`1``. */
  generic(definition: string, args: Plan[]): Plan | undefined;
}

const ARRAY = /^(.+)(\[,{0,3}])(,[^[\]]*)?$/;
const GENERIC = /^([^[]+)\[\[(.+)]](?:,[^[\]]*)?$/;
const LISTS = /^System\.Collections\..*(List|Collection|Enumerable|Queue|Array)`1$/;
const SETS = /^System\.Collections\..*Set`1$/;
const DICTIONARIES = /^System\.Collections\..*(Dictionary|SortedList)`2$/;
/** Each level reads the rest of the name again, so this keeps the work linear. */
const MAX_NESTING = 12;

/**
 * Undefined if any part of the name is unknown. The formatters are made here and not by the resolver,
 * which would keep one for every name that the data came up with.
 */
export function formatterNamed(name: string, vocabulary: Vocabulary, depth = 0): Plan | undefined {
  const known = vocabulary.named(name);
  if (known || depth === MAX_NESTING) return known;
  const [definition, names] = split(name);
  const args = names.map((inner) => formatterNamed(inner, vocabulary, depth + 1));
  return args.length > 0 && !args.includes(undefined) ? vocabulary.generic(definition, args as Plan[]) : undefined;
}

/** Lists and queues are arrays, sets are Sets, and dictionaries are Maps. */
export function collectionFormatter(definition: string, args: Plan[]): Plan | undefined {
  const [first, second] = args as [Plan, Plan?];
  let formatter: Plan | undefined;
  if (args.length === 2 && DICTIONARIES.test(definition)) formatter = keyedPlan(MAP, first, second);
  else if (args.length > 1) return undefined;
  else if (definition === 'System.Nullable`1') formatter = first;
  else if (definition === '[]' || LISTS.test(definition)) formatter = arrayPlan(first);
  else if (SETS.test(definition)) formatter = keyedPlan(SET, first);
  return formatter && nullablePlan(formatter, null);
}

function split(name: string): [definition: string, args: string[]] {
  const [, element, brackets, assembly = ''] = ARRAY.exec(name) ?? [];
  if (brackets) return [brackets, [element + assembly]];
  const [, definition = '', list = ''] = GENERIC.exec(name) ?? [];
  const args: string[] = [];
  let start = 0;
  for (let at = 0, open = 0; at < list.length; at++) {
    if (list[at] === '[') open++;
    else if (list[at] === ']' && --open < 0) {
      // The "],[" between two arguments.
      args.push(list.slice(start, at));
      start = at + 3;
    }
  }
  return [definition, list ? [...args, list.slice(start)] : []];
}

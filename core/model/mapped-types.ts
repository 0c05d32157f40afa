// Learns what Nest's PartialType, PickType, OmitType and IntersectionType make of a declared class.
//
// They leave no link to their source, but they do copy class-transformer's lists of transforms, property by property,
// and only they read those through `entries`. So `entries` adds a marker for each of our members, and the markers that
// arrive are taken out again as the copy is stored. A marker that stayed would hide a real `@Transform` in an
// intersection, and a class-validator rule in its place would change the whitelist.
//
// They always go to the store of class-transformer's CommonJS build, which in a bundle may be one that nobody else uses.
// `adoptMappedBase` makes up for that when a class is first used.
import { ContractError } from '../errors';
import { entryOf } from '../values';
import { carryOver, namesToCarry } from './carried';
import { declarationsOf, lineageOf, ownDeclaration } from './declarations';
import { looksMapped, sourcesOf } from './mapped-sources';
import { hide } from './spy';
import { copyMissedRecords, transformerStores } from './transformer-stores';
import type { Class } from './types';

/** The registered symbols let several copies of classpack share one watch. */
const SOURCE = Symbol.for('classpack.mapped.source');
const WATCHED = Symbol.for('classpack.mapped.watched');
const REACHED = Symbol.for('classpack.mapped.reached');

type Lists = Map<string, { readonly [SOURCE]?: Class }[]>;
type ListsByClass = Map<Class, Lists> & { [WATCHED]?: true; [REACHED]?: true };

const adopted = new WeakSet<Class>();

/** @internal From now on, a mapped type gets the declarations of its sources. */
export function watchMappedTypes(): void {
  for (const byClass of transformTables()) if (!byClass[WATCHED]) watch(byClass);
}

/** @internal If the class is or extends a mapped type that went to an unknown store, gives that type what it missed. */
export function adoptMappedBase(target: Class): void {
  const mapped = lineageOf(target)[0]!;
  if (adopted.has(mapped)) return;
  const tables = transformTables();
  if (looksMapped(mapped) && !tables.every((byClass) => byClass[REACHED])) {
    const sources = sourcesOf(mapped);
    const isUnwatched = tables.some((byClass) => byClass[WATCHED]) && !tables.some((byClass) => byClass[REACHED]);
    if (sources.length === 0 && isUnwatched && /^(Partial|Intersection)|(Omit|Pick)\w*Type/.test(mapped.name))
      throw unknownSource(target);
    const wasCarried = ownDeclaration(mapped)?.origins !== undefined;
    for (const { source, takes } of sources) {
      adoptMappedBase(source);
      copyMissedRecords(source, mapped, takes);
      if (wasCarried || declarationsOf(source).length === 0) continue;
      const names = [...namesToCarry(source)].filter((name) => takes(name));
      if (names.length > 0) carryOver(source, mapped, names);
    }
  }
  adopted.add(mapped);
}

function unknownSource(target: Class): ContractError {
  const cure =
    "Let its source's constructor run with no arguments, or leave Nest and class-transformer out of the bundle";
  return new ContractError(`is a mapped type whose decorators were lost in bundling. ${cure}`, { path: target.name });
}

function transformTables(): ListsByClass[] {
  return transformerStores().map((store) => store._transformMetadatas as unknown as ListsByClass);
}

function watch(byClass: ListsByClass): void {
  // Not bound, since `storeBehind` knows a table by its calls of whatever this method is then.
  const has = (source: Class): boolean => Map.prototype.has.call(byClass, source);
  const set = byClass.set.bind(byClass);
  hide(byClass, WATCHED, true);
  hide(byClass, 'has', (source: Class): boolean => {
    // Only a mapped type's walk up from its source ends here.
    if ((source as unknown) === Function.prototype) hide(byClass, REACHED, true);
    if (declarationsOf(source).length === 0) return has(source);
    const lists = entryOf({ has, set, get: () => byClass.get(source) }, source, (): Lists => new Map());
    hide(lists, 'entries', () => withMarkers(lists, source).entries());
    return true;
  });
  hide(byClass, 'set', (target: Class, lists: Lists): unknown => {
    const namesBySource = takeMarkers(lists, byClass.get(target));
    for (const [source, names] of namesBySource) if (source !== target) carryOver(source, target, names);
    return set(target, lists);
  });
}

function withMarkers(lists: Lists, source: Class): Lists {
  const marked: Lists = new Map();
  lists.forEach((list, name) => marked.set(name, list));
  for (const name of namesToCarry(source)) marked.set(name, [...(lists.get(name) ?? []), { [SOURCE]: source }]);
  return marked;
}

/** Leaves `lists` as they would be had there been no markers. */
function takeMarkers(lists: Lists, before: Lists | undefined): Map<Class, string[]> {
  const namesBySource = new Map<Class, string[]>();
  for (const [name, list] of lists) {
    for (const { [SOURCE]: source } of list) if (source) entryOf(namesBySource, source, () => []).push(name);
    const real = list.filter((item) => !item[SOURCE]);
    const kept = real.length > 0 ? real : before?.get(name);
    if (kept) lists.set(name, kept);
    else lists.delete(name);
  }
  return namesBySource;
}

// Learns what Nest's PartialType, PickType, OmitType and IntersectionType make of a declared class.
//
// They leave no link to their source, but they do copy class-transformer's lists of transforms, property by property,
// and only they read those through `entries`. So `entries` adds a marker for each of our members, and the markers that
// arrive are taken out again as the copy is stored. A marker that stayed would hide a real `@Transform` in an
// intersection, and a class-validator rule in its place would change the whitelist.
import { entryOf } from '../values';
import { carryOver, namesToCarry } from './carried';
import { declarationsOf } from './declarations';
import { transformerStores } from './peers';
import type { Class } from './types';

/** The registered symbols let several copies of classpack share one watch. */
const SOURCE = Symbol.for('classpack.mapped.source');
const WATCHED = Symbol.for('classpack.mapped.watched');

type Lists = Map<string, { readonly [SOURCE]?: Class }[]>;
type ListsByClass = Map<Class, Lists> & { [WATCHED]?: true };

/** @internal From now on, a mapped type gets the declarations of its sources. */
export function watchMappedTypes(): void {
  for (const store of transformerStores) {
    const byClass = (store as unknown as { _transformMetadatas: ListsByClass })._transformMetadatas;
    if (!byClass[WATCHED]) watch(byClass);
  }
}

function watch(byClass: ListsByClass): void {
  const [has, set] = [byClass.has.bind(byClass), byClass.set.bind(byClass)];
  hide(byClass, WATCHED, true);
  hide(byClass, 'has', (source: Class): boolean => {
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

function hide(owner: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(owner, key, { value, configurable: true, writable: true });
}

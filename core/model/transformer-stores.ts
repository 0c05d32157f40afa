// What class-transformer's decorators recorded, in every copy of that package that is known.
import { ContractError } from '../errors';
import { once } from '../values';
import { lineageOf } from './declarations';
import { findTransformerStores } from './peers';
import { type Records, storeBehind, type TransformerDecorators, type TransformerStore } from './store-behind';
import type { Class } from './types';

const TABLES = ['_excludeMetadatas', '_exposeMetadatas', '_transformMetadatas', '_typeMetadatas'] as const;

/** The classes whose decorators were read. Contracts are cached, so a store that comes later is too late for them. */
const alreadyRead = new WeakSet<object>();

/** What `copyMissedRecords` gave to mapped types. Kept apart, so that class-transformer itself behaves as before. */
const copies = /* @__PURE__ */ once(
  () => Object.fromEntries(TABLES.map((table) => [table, new Map()])) as unknown as TransformerStore,
);

const addOwnStores = /* @__PURE__ */ once(() => findTransformerStores()?.forEach(add));

/** On the global object, so that every copy of classpack in a process knows the stores that any of them found. */
function knownStores(): TransformerStore[] {
  const shared = globalThis as Record<symbol, TransformerStore[] | undefined>;
  return (shared[Symbol.for('classpack.transformerStores.1')] ??= []);
}

/** False if the store was known already. */
function add(store: TransformerStore): boolean {
  const isNew = !knownStores().some((known) => known._typeMetadatas === store._typeMetadatas);
  if (isNew) knownStores().push(store);
  return isNew;
}

/** @internal Empty if none could be found. */
export function transformerStores(): readonly TransformerStore[] {
  addOwnStores();
  return knownStores();
}

/**
 * Shows classpack the copy of class-transformer that your classes use. Call it once at start if a bundle holds one of the
 * two packages and leaves the other out: `import * as classTransformer from 'class-transformer'`, and pass that.
 *
 * @throws ContractError if a class was already used without the decorators of this copy.
 */
export function useClassTransformer(
  classTransformer: Record<'Exclude' | 'Expose' | 'Transform' | 'Type', (...options: never[]) => unknown>,
): void {
  const store = storeBehind(classTransformer as TransformerDecorators);
  if (!store) throw storeNotFound();
  const decorated = add(store) ? TABLES.flatMap((table) => [...store[table].keys()] as Class[]) : [];
  const missed = decorated.find((target) => alreadyRead.has(target));
  if (missed) {
    const reason = "was used without class-transformer's decorators. Call useClassTransformer before its first use";
    throw new ContractError(reason, { path: missed.name });
  }
}

function storeNotFound(): ContractError {
  return new ContractError(
    "class-transformer's decorators cannot be read. Pass all of class-transformer 0.5 to useClassTransformer, " +
      'before anything freezes Map.prototype',
  );
}

/** @internal What one kind of decorator recorded on the class itself, without its bases. */
export function ownRecords<Table extends keyof Records>(
  table: Table,
  owner: Class,
): Map<string | undefined, Records[Table]> {
  const stores = transformerStores();
  if (stores.length === 0) throw storeNotFound();
  alreadyRead.add(owner);
  const all = new Map<string | undefined, Records[Table]>();
  for (const store of stores) store[table].get(owner)?.forEach((record, name) => join(all, name, record));
  const copied = copies()[table].get(owner);
  copied?.forEach((record, name) => all.has(name) || all.set(name, record));
  return all;
}

/** @internal True if the class itself has any of class-transformer's decorators. */
export function hasRecords(owner: Class): boolean {
  return TABLES.some((table) => ownRecords(table, owner).size > 0);
}

/** Transforms add up. Of any other decorator, the first counts. */
function join<R>(records: Map<string | undefined, R>, name: string | undefined, record: R): void {
  const first = records.get(name);
  records.set(name, Array.isArray(first) ? (first.concat(record) as R) : (first ?? record));
}

/** @internal The record of a member from each class that has one, the nearest first. */
export function recordsOf<Table extends keyof Records>(table: Table, target: Class, member: string): Records[Table][] {
  return lineageOf(target)
    .toReversed()
    .map((owner) => ownRecords(table, owner).get(member))
    .filter((record) => record !== undefined);
}

/** @internal Gives a mapped type the records that Nest would have copied, had it looked in the right store. */
export function copyMissedRecords(source: Class, mapped: Class, takes: (name: string | undefined) => boolean): void {
  for (const table of TABLES) {
    const taken = new Map<string | undefined, unknown>();
    for (const owner of lineageOf(source).toReversed()) {
      for (const [name, record] of ownRecords(table, owner)) if (takes(name)) join(taken, name, record);
    }
    const byClass = copies()[table] as Map<unknown, typeof taken>;
    byClass.set(mapped, new Map([...(byClass.get(mapped) ?? []), ...taken]));
  }
}

// V8 hashes numbers and bigints with no secret, and long strings by their length alone, so a sender can pick keys
// that all collide. Its tables cannot be given another hash. What colliding keys cost is therefore counted
// beside them, against one allowance for each message. Keys that spread as usual cost nothing.
import { LimitError } from '../core/errors';
import type { FormatterContext } from '../core/model/formatter';
import { entryOf } from '../core/values';
import { hashOfNumeric, LONGEST_HASHED } from './v8-hash';

type Collection = Set<unknown> | Map<unknown, unknown>;

/** A message may take one comparison of colliding keys for this many of `maxBytes`. */
const BYTES_PER_COMPARISON = 128;
/** Keys are looked at in batches, which keeps the work out of the loop that reads them. */
const BATCH = 128;
/** A bucket holds two keys on average, and by chance next to never this many. */
const FREE_CHAIN = 16;
/** Comparing this many characters counts as one comparison. */
const CHARACTERS_EACH = 64;

/** Call after adding a key to a Map or Set. @throws LimitError once the message's keys collide too often. */
export function admitKey(collection: Collection, key: unknown, offset: number, context: FormatterContext): void {
  if (!canAffordText(collection, key, context)) throw tooManyCollisions(offset);
  if (collection.size % BATCH === 0 && !context.perMessage(KeyCosts).affordsNumbers(collection, context)) {
    throw tooManyCollisions(offset);
  }
}

/** Call before using text as the name of a property or symbol. All of those share one table. */
export function admitName(name: string, offset: number, context: FormatterContext): void {
  if (!canAffordText(Object, name, context)) throw tooManyCollisions(offset);
}

/** Counts a look-up of the key in `table`, and says whether the message can afford it. */
export function canAffordText(table: object, key: unknown, context: FormatterContext): boolean {
  return (
    typeof key !== 'string' ||
    key.length <= LONGEST_HASHED ||
    context.perMessage(KeyCosts).affordsText(table, key, context)
  );
}

function tooManyCollisions(offset: number): LimitError {
  const reason = 'too many keys have the same hash, which would make reading slow. Raise maxBytes if the data is sound';
  return new LimitError(reason, { offset });
}

/** A copy of one collection's buckets, with only the number of keys in each. */
class Buckets {
  private loads = new Uint32Array(0);
  private readonly hashes: number[] = [];
  /** Stays live as the collection grows. */
  private readonly keys: Iterator<unknown, unknown>;
  private counted = 0;

  constructor(private readonly collection: Collection) {
    this.keys = collection.keys();
  }

  /** What the keys added since the last call have cost. */
  catchUp(): number {
    const { hashes, keys } = this;
    const { size } = this.collection;
    // V8 has room for a power of two of keys, in half as many buckets.
    const mask = (1 << (31 - Math.clz32(size - 1))) - 1;
    if (mask >= this.loads.length) {
      this.loads = new Uint32Array(mask + 1);
      for (const hash of hashes) this.loads[hash & mask]!++;
    }
    let comparisons = 0;
    for (; this.counted < size; this.counted++) {
      const key = keys.next().value;
      if (typeof key !== 'number' && typeof key !== 'bigint') continue;
      const hash = hashOfNumeric(key);
      hashes.push(hash);
      comparisons += Math.max(this.loads[hash & mask]!++ - FREE_CHAIN, 0);
    }
    return comparisons;
  }
}

/** A table's long strings: by length, and then by how they start. */
type LongTexts = Map<string, { count: number; readonly byStart: Map<string, string[]> }>;

class KeyCosts {
  private comparisons = 0;
  private readonly buckets = new Map<Collection, Buckets>();
  private readonly texts = new Map<object, LongTexts>();

  affordsNumbers(collection: Collection, context: FormatterContext): boolean {
    this.comparisons += entryOf(this.buckets, collection, () => new Buckets(collection)).catchUp();
    return this.isAffordable(context);
  }

  /** Strings of one length are all compared, but at little cost unless they start alike. */
  affordsText(table: object, text: string, context: FormatterContext): boolean {
    if (!this.isAffordable(context)) return false;
    const byLength = entryOf(this.texts, table, (): LongTexts => new Map());
    const sameLength = entryOf(byLength, `#${text.length}`, () => ({ count: 0, byStart: new Map<string, string[]>() }));
    const alike = entryOf(sameLength.byStart, text.slice(0, CHARACTERS_EACH), () => []);
    if (!alike.includes(text)) {
      alike.push(text);
      sameLength.count++;
    }
    const costly = Math.max(alike.length - 1 - FREE_CHAIN, 0);
    this.comparisons += sameLength.count - 1 + (costly * text.length) / CHARACTERS_EACH;
    return this.isAffordable(context);
  }

  private isAffordable({ options }: FormatterContext): boolean {
    return this.comparisons * BYTES_PER_COMPARISON <= options.maxBytes;
  }
}

import { LONGEST_HASHED } from '../../formatters/v8-hash';

const PIECE_LENGTH = LONGEST_HASHED - 1;

/**
 * The keys of one object. V8 hashes a long string by its length alone, and an index by its value, so a sender
 * could pick keys that all collide. Here neither is ever hashed as it is.
 */
export class KeySet {
  private readonly short = new Set<string>();
  /** The rests of the long keys, by their first piece. */
  private long: Map<string, KeySet> | undefined;

  /** Says whether the key is new. */
  add(key: string): boolean {
    if (key.length >= PIECE_LENGTH)
      return KeySet.holderOfEnd(this, key).add(key.slice(key.length - (key.length % PIECE_LENGTH)));
    const { short } = this;
    // `#` is below the digits too, so no other key can be taken for one that is marked.
    return short.size < short.add(key.charCodeAt(0) <= 0x39 ? `#${key}` : key).size;
  }

  private static holderOfEnd(root: KeySet, key: string): KeySet {
    let set = root;
    for (let at = 0; at + PIECE_LENGTH <= key.length; at += PIECE_LENGTH) {
      const long = (set.long ??= new Map<string, KeySet>());
      const piece = key.slice(at, at + PIECE_LENGTH);
      long.set(piece, (set = long.get(piece) ?? new KeySet()));
    }
    return set;
  }
}

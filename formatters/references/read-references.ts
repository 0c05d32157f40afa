import { FormatError } from '../../core/errors';
import { tooLarge } from '../../core/limits';
import type { Type } from '../../core/model/types';
import type { ReadWatcher, Successor } from '../../core/wire/reader';
import type { WireType } from '../../core/wire/tokens';
import { unfinished } from '../object/construction';

interface Entry {
  readonly type: Type;
  /** Undefined until the value exists. */
  value: unknown;
  isReferredTo: boolean;
  isRead?: true;
  successor: Successor | undefined;
}

const MAY_HOLD_IDS: readonly WireType[] = ['str', 'bin', 'array', 'map', 'ext'];

/** The values of one message that have been read, by id. */
export class ReadReferences implements ReadWatcher {
  private readonly entries: Entry[] = [];
  /** The entry that the next container to be created belongs to. */
  private pending: Entry | undefined;
  /** Ids from here on are in doubt, since the writer may have given some to a value that was skipped. */
  private certainBelow = Infinity;
  /** Each use of a string may be checked or copied anew, so a reference to one counts as the text it stands for. */
  private repeatedText = 0;
  private hasReadClass = false;
  private hasReadUntyped = false;

  /** Gives a function that forgets the ids given out since. */
  checkpoint(): () => void {
    const { entries, pending, certainBelow } = this;
    const { length } = entries;
    return () => {
      entries.length = length;
      Object.assign(this, { pending, certainBelow });
    };
  }

  /** Refuses every reference, for data whose types have changed in a way that shifts ids. */
  distrustIds(): void {
    this.certainBelow = 0;
  }

  /** @throws FormatError if the instances before this reference may have been read as plain data. */
  requireTypes(offset: number): void {
    if (this.hasReadClass && !this.hasReadUntyped) return;
    throw new FormatError('this reference counts instances by their classes. Read the value with its type', { offset });
  }

  open(type: Type): Entry {
    this.hasReadClass ||= type.kind === 'class';
    this.hasReadUntyped ||= type.kind === 'untyped';
    this.pending = { type, value: undefined, isReferredTo: false, successor: undefined };
    this.entries.push(this.pending);
    return this.pending;
  }

  created(container: object): void {
    if (this.pending) this.pending.value = container;
    this.pending = undefined;
  }

  expect(successor: Successor): void {
    if (this.pending) this.pending.successor = successor;
  }

  skipping(type: WireType): void {
    if (MAY_HOLD_IDS.includes(type)) this.certainBelow = Math.min(this.certainBelow, this.entries.length);
  }

  close(entry: Entry, value: unknown, offset: number): unknown {
    const { successor } = entry;
    if ((successor ?? entry).isReferredTo && (successor?.instance ?? entry.value) !== value) {
      throw new FormatError('a cycle leads to a value that was then replaced, as by a migration', { offset });
    }
    this.pending = undefined;
    if (entry.isReferredTo) unfinished.delete(entry.value as object);
    entry.isRead = true;
    entry.value = value;
    entry.successor = undefined;
    return value;
  }

  resolve(id: number, offset: number, maxBytes: number): Entry {
    const entry = this.entries[id];
    if (id >= this.certainBelow) {
      throw new FormatError(
        `reference ${id} cannot be followed, since a member before it was skipped or has another type now`,
        {
          offset,
        },
      );
    }
    if (entry?.value === undefined) throw new FormatError(`reference ${id} is to no value that exists yet`, { offset });
    if (typeof entry.value === 'string') this.repeatedText += entry.value.length;
    if (this.repeatedText > maxBytes) throw tooLarge(maxBytes, offset);
    entry.isReferredTo = true;
    if (!entry.isRead) unfinished.add(entry.value as object);
    return entry;
  }
}

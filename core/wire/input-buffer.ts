import { FormatError, TruncatedError } from '../errors';
import { viewOf } from './input';
import { latin1Slice } from './native-text';
import { decodeShortAscii, SHORT_TEXT_BYTES } from './short-ascii';
import { NEVER_USED } from './tokens';
import { decodeUtf8, isAscii } from './utf8-decode';

/** Copying an input up to this size costs less than making a DataView for it. */
const SCRATCH_BYTES = 1024;
/** A string that is sliced from the window keeps all of it alive, so the window is small. */
const WINDOW_BYTES = 4096;

/** With less input left than this, too few strings follow a short one to pay for a window. */
const WINDOW_PAYS_FROM = 48;

const NO_BYTES = new Uint8Array(0);
const NO_VIEW = viewOf(NO_BYTES);

/** The memory under a reader: its bounds, and the text in it. */
export abstract class InputBuffer {
  /** @internal `bytes[end]` is undefined or c1, so a match on a head byte needs no bounds check. */
  bytes: Uint8Array = NO_BYTES;
  /** @internal */
  view: DataView = NO_VIEW;
  /** @internal */
  position = 0;
  /** @internal */
  end = 0;
  /** @internal Each item takes a byte, so all the counts in a valid input add up to less than its size. */
  itemsLeft = 0;
  /** @internal Bytes passed over to look ahead. */
  lookedAhead = 0;
  /** @internal The end of each container by its start, once looking ahead has become costly. */
  valueEnds: Uint32Array | undefined = undefined;
  /** @internal Bins are views of the input. */
  zeroCopy = false;

  private scratch = NO_BYTES;
  private scratchView = NO_VIEW;
  private window = '';
  private windowStart = 0;
  private windowEnd = 0;

  /** The position of the next value in the input. */
  get offset(): number {
    return this.position;
  }

  /** The number of bytes not yet read. */
  get remaining(): number {
    return this.end - this.position;
  }

  /** @internal Starts on a new input. The reader must be new or closed. */
  open(input: Uint8Array): void {
    const { length } = input;
    const { scratch } = this;
    if (length < scratch.length && length > 0 && !this.zeroCopy) {
      scratch.set(input);
      scratch[length] = NEVER_USED;
    } else {
      this.bytes = input;
      this.view = length > 0 ? viewOf(input) : NO_VIEW;
    }
    this.position = 0;
    this.end = this.itemsLeft = length;
  }

  /** @internal Prepares a reader that will see many small inputs. */
  keepScratch(): void {
    this.bytes = this.scratch = new Uint8Array(SCRATCH_BYTES);
    this.view = this.scratchView = viewOf(this.scratch);
  }

  /** @internal Lets go of the input. */
  close(): void {
    // Most small inputs leave nothing to undo, and a load costs less than a store.
    if (this.bytes === this.scratch && this.windowEnd === 0 && this.lookedAhead === 0) return;
    this.bytes = this.scratch;
    this.view = this.scratchView;
    this.window = '';
    this.windowEnd = this.lookedAhead = 0;
    this.valueEnds = undefined;
  }

  /** @internal Moves past `size` bytes, and returns where they start. */
  take(size: number): number {
    const at = this.position;
    if (size > this.end - at) throw this.truncated();
    this.position = at + size;
    return at;
  }

  /** @internal */
  truncated(offset = this.position): TruncatedError {
    return new TruncatedError(`the input ends after ${this.end} bytes, inside a value`, { offset });
  }

  /** @internal The `length` bytes of text that follow a str header, which starts at `headAt`. */
  textAt(headAt: number, start: number, length: number): string {
    const end = start + length;
    const { view, windowStart } = this;
    if (end > this.windowEnd || start < windowStart || end < 4) return this.textOutsideWindow(headAt, start, end);
    // `isAscii`, spelled out: V8 would inline this method and then have no budget left for that one.
    let bits = view.getInt32((end - 4) | 0) & (length < 4 ? ~(-1 << (length * 8)) : -1);
    for (let at = start; at < ((end - 4) | 0); at = (at + 4) | 0) bits |= view.getInt32(at, true);
    if ((bits & 0x80808080) !== 0) return this.unicodeText(headAt, start, end);
    return this.window.slice((start - windowStart) | 0, (end - windowStart) | 0);
  }

  /** One native call decodes a window of the input, and the ASCII strings in it are then cheap slices. */
  private textOutsideWindow(headAt: number, start: number, end: number): string {
    const length = end - start;
    if (end > this.end) throw this.truncated(headAt);
    if (length <= SHORT_TEXT_BYTES && (!latin1Slice || length === 0 || this.end - end < WINDOW_PAYS_FROM)) {
      return decodeShortAscii(this.bytes, start, length) ?? this.unicodeText(headAt, start, end);
    }
    if (!latin1Slice || length > WINDOW_BYTES || !isAscii(this.view, start, end))
      return this.unicodeText(headAt, start, end);
    this.windowStart = start;
    this.windowEnd = Math.min(start + WINDOW_BYTES, this.end);
    this.window = latin1Slice.call(this.bytes, start, this.windowEnd);
    return this.window.slice(0, length);
  }

  private unicodeText(headAt: number, start: number, end: number): string {
    const text = decodeUtf8(this.bytes, start, end, this.view);
    if (text === undefined) throw new FormatError('a str is not valid UTF-8', { offset: headAt });
    return text;
  }
}

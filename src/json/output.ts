import { tooLarge } from '../../core/limits';

/** Joining this many pieces at a time keeps the memory near the size of the text. */
const PIECES_PER_CHUNK = 4096;

/** A text that grows by small pieces, up to a limit. */
export class TextOutput {
  private chunks = '';
  private readonly pieces: string[] = [];
  private length = 0;

  constructor(private readonly maxLength: number) {}

  add(piece: string): void {
    if ((this.length += piece.length) > this.maxLength) throw tooLarge(this.maxLength);
    if (this.pieces.push(piece) === PIECES_PER_CHUNK) this.chunks += this.pieces.splice(0).join('');
  }

  text(): string {
    return this.chunks + this.pieces.join('');
  }
}

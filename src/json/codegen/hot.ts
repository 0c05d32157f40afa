import type { ResolvedOptions } from '../../../core/model/options';

/** The plain path converts the text too, so each 2^7 bytes of it count as one more use. */
const USE_BYTES_LOG2 = 7;

/** Counts the uses of one root type in one direction, and has its code generated once it is hot. */
export class Hot<T> {
  private usesLeft: number;
  private generated: T | undefined;

  /** `generate` is left out where the options leave all to the plain path. */
  constructor(
    { codegen, codegenAfter }: ResolvedOptions,
    private readonly generate: (() => T) | undefined,
  ) {
    this.usesLeft = codegen && generate ? codegenAfter : Infinity;
  }

  /** Undefined until then. */
  get code(): T | undefined {
    return this.usesLeft > 0 ? undefined : (this.generated ??= this.generate!());
  }

  count(size: number): void {
    this.usesLeft -= 1 + (size >> USE_BYTES_LOG2);
  }
}

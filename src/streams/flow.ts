import { type Source, STOPPED } from './source';

type Step<V> = IteratorResult<V, undefined>;

/**
 * What a generator makes of a source. However it ends, the source is let go. A `finally` in the
 * generator would not do: it runs neither before the first step nor while a step is pending.
 */
export class Flow<V> implements AsyncIterableIterator<V> {
  constructor(
    private readonly source: Source<unknown>,
    private readonly steps: AsyncGenerator<V, undefined>,
  ) {}

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<Step<V>> {
    return this.steps.next().then(this.passOn, this.fail);
  }

  return(): Promise<Step<V>> {
    return this.throw(STOPPED);
  }

  async throw(reason: unknown): Promise<Step<V>> {
    await this.source.close(reason);
    const last = await this.steps.return(undefined);
    if (reason !== STOPPED) throw reason;
    return last;
  }

  private readonly passOn = (step: Step<V>): Step<V> | Promise<Step<V>> => (step.done ? this.return() : step);
  private readonly fail = (error: unknown): Promise<Step<V>> => this.throw(error);
}

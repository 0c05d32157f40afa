// Generating code takes as long as hundreds of plain calls, so a formatter starts plain and switches once it is hot.
import type { Formatter } from '../core/model/formatter';
import type { ResolvedOptions } from '../core/model/options';
import type { SubjectOf } from './subject';

export type Direction = 'serialize' | 'deserialize';

/** Either function of a formatter. `hurry` makes it switch at its next call. */
export type Run = ((cursor: Cursor, second: unknown, third?: unknown) => unknown) & { hurry?: () => void };
type Cursor = { readonly position: number };
type Holder = Partial<Record<Direction, Run>> | undefined;

/** Where a serializer's fast code comes from: it is made at run time, or `classpack generate` has printed it. */
export interface Generator {
  /** Is told of each subject as it is linked. */
  notice?(subject: SubjectOf): void;
  /** Gives undefined where the plain function is to stay. */
  generate(subject: SubjectOf, direction: Direction): Run | undefined;
}

const generators = new WeakMap<ResolvedOptions, Generator>();

export function supplyGenerator(options: ResolvedOptions, generator: Generator): void {
  generators.set(options, generator);
}

/** V8 inlines only where a call has always gone to one function, so what new code calls must not switch later. */
export function hurried<T>(value: T, direction: Direction): T {
  (value as Holder)?.[direction]?.hurry?.();
  return value;
}

/** A large value counts as one more use for each 2^10 bytes. */
const USE_BYTES_LOG2 = 10;

/** A formatter that does what `plain` does, by generated code after `codegenAfter` uses. */
export function whenHot(plain: Formatter, options: ResolvedOptions, subject: SubjectOf): Formatter {
  const generator = generators.get(options);
  if (!generator) return plain;
  generator.notice?.(subject);
  const inDirection = (direction: Direction): Run =>
    switching(plain[direction] as Run, direction, options.codegenAfter, () => generator.generate(subject, direction));
  return { serialize: inDirection('serialize'), deserialize: inDirection('deserialize') };
}

function switching(slow: Run, direction: Direction, usesLeft: number, generate: () => Run | undefined): Run {
  let fast: Run | undefined;

  function run(this: Holder, cursor: Cursor, second: unknown, third?: unknown): unknown {
    if (usesLeft > 0) {
      const from = cursor.position;
      const result = slow(cursor, second, third);
      usesLeft -= 1 + (Math.abs(cursor.position - from) >> USE_BYTES_LOG2);
      return result;
    }
    fast ??= generate() ?? slow;
    // Plans are copied as they are linked. Each copy that is called gets the new function, and no longer comes here.
    if (this?.[direction] === run) Reflect.set(this, direction, fast);
    return fast(cursor, second, third);
  }
  run.hurry = (): void => void (usesLeft = 0);
  return run;
}
